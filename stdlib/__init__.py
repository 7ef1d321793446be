"""All that a program can import.

Nothing here is loaded until it is used, so each subject's `__init__.py` is an index:

    PROVIDES   {file: names} for each Python module or `.sld` library that defines standard names
    LIBRARIES  {library name: names} for each importable selection of those names,
               or {library name: file} for a `.sld` file that is imported whole
    BUILTINS   {file: names} for each Python module whose `builtins` are builtin commands
    COMMANDS   {file: names} for each file that defines commands as a user's library would
    SIGILS     {character: name} for each macro that is given the unbound names that start so
    ADDED      {"names": names, "libraries": paths} for what is newer than the first release, and so
               gives way to a program's own. tests/test_promises.py keeps it whole
    IMPORTERS  {word: file} for each Python module that loads the libraries whose names start with
               that word. Its `exists` and `load` take the interpreter, the parts of the name and
               the folders of the search path, and `load` gives {name: value}

Names are separated by blanks. tests/test_layout.py keeps the indexes true.
"""

VERSION = "0.1.0"
