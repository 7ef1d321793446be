"""Many jobs at once, here or on other machines."""

PROVIDES = {
    "parallel.sld": "sh-parallel",
    "workers.py": """
        %make-worker %worker-start! %worker-status %worker-print! %worker-failure %workers-wait %workers-end!
        %progress-line %cores %stops-at-failure?
    """,
    "posix/jobs.py": "sh->posix",
}

LIBRARIES = {"consh parallel": "sh-parallel sh->posix"}
