"""Pipelines of records."""

ROW_PROCEDURES = """
    field row-fields make-row row-with read-row read-rows for-each-row write-row write-rows sh-run/rows
"""

PROVIDES = {
    "procedures.py": ROW_PROCEDURES,
    "stage.sld": "%define-stage",
    "stages.py": """
        %run-stage %misused %stage-words %read-rows %read-files %write-rows %argument-room
    """,
    "filters.py": """
        %rows-where %rows-filter %rows-map %rows-select %rows-slice %rows-last %rows-count %rows-sort
        %rows-group %rows-words
    """,
    "sources.py": "%dir-rows %proc-rows %disk-rows %job-rows %history-rows",
}

LIBRARIES = {"consh data": ROW_PROCEDURES}

COMMANDS = {
    "commands.sld": """
        dir proc disk jobs-rows history-rows parse from to where each select sort-by group-by first skip last
        count get0 args
    """,
}
