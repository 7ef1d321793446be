"""Derived syntax. Nearly every script needs some, so it expands straight to core forms."""

PROVIDES = {
    "binding.py": "let let* letrec letrec* let-values let*-values define-values do case-lambda",
    "conditionals.py": "and or when unless cond case",
    "dynamic.py": "parameterize guard",
    "macros.py": """er-macro-transformer identifier? strip-syntax strip-syntactic-closures syntax-error
        cond-expand include include-ci""",
    "quasiquote.py": "quasiquote",
    "records.py": "define-record-type",
    "rules.py": "syntax-rules",
}
