"""Text to values and back: the reader, the printer and error reports."""
