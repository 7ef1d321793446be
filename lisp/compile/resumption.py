"""Entry points into the middle of a compiled procedure, for continuations that are re-entered."""

from __future__ import annotations

from lisp.compile.compiler import recover_tree
from lisp.compile.templates import ast, execute, function_def, name, statements

TYPE_CHECKING = False
if TYPE_CHECKING:
    from types import CodeType

    from lisp.runtime.unit import Unit
    from lisp.values.data import Procedure


def compile_entry_point(unit: Unit, line: int, code: CodeType) -> Procedure:
    """A function of a value and a copy of the variables of `code`, which goes on after the call at `line`."""
    recover_tree(unit)
    for definition in definitions(unit.tree):
        if rest := remainder(definition.body, line):
            break
    else:
        raise AssertionError(f"no call at line {line}")
    prologue = []
    for variable in {*code.co_varnames, *code.co_freevars} - {"value", "saved"}:
        key = ast.Constant(variable, lineno=line, col_offset=0)
        prologue += statements("variable = saved.get(key)", line, variable=name(variable, line), key=key)
    body = [*prologue, *statements("saved = None", line), *rest]
    entry_name = f"{definition.name} from {line}"
    execute(unit, [function_def(entry_name, ["value", "saved"], False, body, line)])
    entry_point: Procedure = unit.globals[entry_name]
    return entry_point


def definitions(block: list[ast.stmt]) -> list[ast.FunctionDef]:
    outer = [statement for statement in block if isinstance(statement, ast.FunctionDef)]
    return outer + [inner for definition in outer for inner in definitions(definition.body)]


def remainder(block: list[ast.stmt], line: int) -> list[ast.stmt] | None:
    """What is left to do in `block` once the call at `line` has given `value`."""
    for index, statement in enumerate(block):
        rest: list[ast.stmt] | None = None
        if isinstance(statement, ast.Assign) and statement.lineno == line:
            rest = statements("target = value", line, target=statement.targets[0])
        elif isinstance(statement, ast.If):
            rest = remainder(statement.body, line) or remainder(statement.orelse, line)
        elif isinstance(statement, ast.While) and (this_round := remainder(statement.body, line)):
            first = name(f"first round {statement.lineno}", line)
            template = "first = True\nwhile True:\n if first:\n  first = False\n  this_round\n else:\n  body"
            rest = statements(template, line, first=first, this_round=this_round, body=statement.body)
        if rest:
            return rest + block[index + 1 :]
    return None
