"""Pipelines of records. In reading order:

values.py fields.py batches.py cells.py    what a row is, and how rows move
comparing/                                 numbers, sizes and times
text.py layout/ formats/                   bytes to rows, and back
sources.py operations/                     rows of this machine, and rows from rows
stages/ procedures.py                      the commands, and what Lisp sees
"""

ROW_PROCEDURES = """
    field row-fields make-row row-with read-row read-rows for-each-row write-row write-rows sh-run/rows
"""

PROVIDES = {"procedures.py": ROW_PROCEDURES}

LIBRARIES = {"consh data": ROW_PROCEDURES}

COMMANDS = {
    "stages/commands.py": """
        dir proc disk jobs-rows history-rows parse from to where each select sort-by group-by first skip last
        count get0 args summarize join-on drop-fields rename-field set-field flatten distinct histogram query
    """,
}
