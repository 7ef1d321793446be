"""The formats. Each module has `read(text, options)`, `write(rows, output, options)` or both."""
