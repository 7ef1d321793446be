"""The commands of a pipeline of rows."""
