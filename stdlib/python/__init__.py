"""The bridge to Python and Hy."""

PROVIDES = {
    "procedures.py": """py-import py-ref py-set! py-has? py-call py-item py-item-set! py-item-delete! py-object
        py-object? py-hold py->scheme py->string py->list py-generator py-for-each py-with py-error?
        py-error-exception""",
}

IMPORTERS = {"python": "modules.py", "hy": "hy_libraries.py"}
