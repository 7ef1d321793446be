"""The bridge to Python and Hy."""
