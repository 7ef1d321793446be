"""Pipelines of records, and many jobs at once."""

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
    "parallel.sld": "sh-parallel",
    "workers.py": """
        %make-worker %worker-start! %worker-status %worker-print! %worker-failure %workers-wait %workers-end!
        %progress-line %cores %stops-at-failure?
    """,
    "posix/jobs.py": "sh->posix",
}

LIBRARIES = {"consh data": ROW_PROCEDURES, "consh parallel": "sh-parallel sh->posix"}

COMMANDS = {
    "commands.sld": """
        dir proc disk jobs-rows history-rows parse from to where each select sort-by group-by first skip last
        count get0 args
    """,
}
