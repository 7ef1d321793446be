"""The Lisp variables that the input itself binds, told from the shapes of the standard binding forms."""

from __future__ import annotations

from collections.abc import Iterator

from stdlib.editor.syntax.expressions import Expression

# Every name in the first operand is bound.
WITH_FORMALS = ("lambda", "define", "define-command", "define-values", "receive", "sh-for")
# The first operand is a list of clauses, and each binds the names that it starts with.
WITH_BINDINGS = (
    "let",
    "let*",
    "letrec",
    "letrec*",
    "let-values",
    "let*-values",
    "do",
    "and-let*",
    "match-let",
)
# The heads of their clauses are formals or patterns. With each, the index of the first clause.
WITH_CLAUSES = {"case-lambda": 1, "match-lambda": 1, "match": 2}
DEFINITIONS = ("define", "define-syntax")
PATTERN_SYNTAX = ("_", "...", "?", "=", "and", "or", "not")


def local_names(path: list[Expression], cursor: int) -> set[str]:
    """`path` is the brackets around the cursor. The name that is being typed there does not count."""
    return {
        name.text
        for level in path
        for binder in (*binders(level, cursor), *definitions(level))
        for name in names_in(binder)
        if not name.start < cursor <= name.end and name.text not in PATTERN_SYNTAX
    }


def binders(form: Expression, cursor: int) -> list[Expression]:
    """The parts of `form` that hold the names which it binds."""
    operands = form.items[1:]
    if form.head in WITH_FORMALS:
        return operands[:1]
    if form.head == "guard":
        return [name for clauses in operands[:1] for name in clauses.items[:1]]
    if form.head in WITH_BINDINGS and operands:
        loop = [operands.pop(0)] if operands[0].kind == "symbol" else []
        return loop + [
            name for clauses in operands[:1] for clause in clauses.items for name in clause.items[:1]
        ]
    clauses = form.items[WITH_CLAUSES.get(form.head, len(form.items)) :]
    return [pattern for clause in clauses if cursor in clause.inside for pattern in clause.items[:1]]


def definitions(body: Expression) -> Iterator[Expression]:
    for form in body.items:
        if form.head == "define-values":
            yield from form.items[1:2]
        elif form.head in DEFINITIONS and len(form.items) > 1:
            target = form.items[1]
            while target.items:
                target = target.items[0]
            yield target


def names_in(expression: Expression) -> Iterator[Expression]:
    if expression.kind in ("head", "symbol") and not expression.is_quoted:
        yield expression
    for item in expression.items:
        yield from names_in(item)
