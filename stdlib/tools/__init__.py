"""What scripts are made with: pattern matching, command lines, time limits, retries, locks and tests."""

PROVIDES = {
    "assertion.py": "assert %source-place",
    "keywords.sld": "%let-keywords",
    "limits/attempts.sld": "sh-timeout sh-retry sh-timeout/proc sh-retry/proc",
    "limits/flock.py": "%make-file-lock %file-lock-take! %file-lock-release!",
    "limits/locks.sld": "call-with-file-lock",
    "limits/supervisor.py": "%time-limited",
    "matching/match.py": "match match-lambda match-lambda* match-let match-let*",
    "options/options.sld": "define-options define-command/options",
    "testing/failures.py": "%fail-at-exit! %heed-failed-tests!",
    "session.py": "%interactive? %running-name %leave",
    "testing/parameters.py": "%test-runner %test-runner-factory",
}

LIBRARIES = {"schemesh": "schemesh.sld", "srfi 64": "testing/testing.sld"}

ADDED = {"names": " ".join(PROVIDES.values()), "libraries": "schemesh srfi/64"}
