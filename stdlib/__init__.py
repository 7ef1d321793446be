"""All that a program can import.

Nothing here is loaded until it is used, so each subject's `__init__.py` is an index:

    PROVIDES   {file: names} for each Python module or `.sld` library that defines standard names
    LIBRARIES  {library name: names} for each importable selection of those names
    COMMANDS   {file: names} for each file that defines commands

Names are separated by blanks. tests/test_index.py keeps the indexes true.
"""

VERSION = "0.1.0"
