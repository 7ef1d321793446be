"""Builds Python syntax trees from snippets of Python with holes in them.

Every node is built with a line number, which is the index of a site: see `lisp.runtime.unit`.
"""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    import ast as ast
    from types import CodeType
    from typing import Any

    from lisp.runtime.unit import Unit

    Hole = ast.expr | list[ast.stmt]
else:
    import _ast as ast  # The same classes, without ten milliseconds of imports.

LOAD = ast.Load()
_parsed: dict[str, list[ast.stmt]] = {}


def name(identifier: str, line: int) -> ast.Name:
    return ast.Name(identifier, LOAD, lineno=line, col_offset=0)


def statements(template: str, line: int, **holes: Hole) -> list[ast.stmt]:
    """Copy `template`, with an expression for each name in `holes`, or a block if it stands as a statement."""
    if template not in _parsed:
        module: Any = compile(template, "<template>", "exec", ast.PyCF_ONLY_AST, dont_inherit=True)
        _parsed[template] = module.body
    return _copy_all(_parsed[template], line, holes)


def expression(template: str, line: int, **holes: Hole) -> ast.expr:
    (statement,) = statements(template, line, **holes)
    assert isinstance(statement, ast.Expr)
    return statement.value


def call_of(function: ast.expr, arguments: list[ast.expr], line: int) -> ast.Call:
    return ast.Call(_veiled(function), arguments, [], lineno=line, col_offset=0)


def tuple_of(items: list[ast.expr], line: int) -> ast.Tuple:
    return ast.Tuple(items, LOAD, lineno=line, col_offset=0)


def function_def(
    label: str, parameters: list[str], variadic: bool, body: list[ast.stmt], line: int
) -> ast.stmt:
    arguments = [ast.arg(parameter, lineno=line, col_offset=0) for parameter in parameters]
    rest = arguments.pop() if variadic else None
    definition: Any = statements("def f(): body", line, body=body)[0]
    definition.name, definition.args = label, ast.arguments([], arguments, rest, [], [], None, [])
    return definition  # type: ignore[no-any-return]


def execute(unit: Unit, block: list[ast.stmt]) -> CodeType:
    code = compile(ast.Module(block, []), "<scheme>", "exec", dont_inherit=True)
    unit.load(code)
    return code


def _copy_all(nodes: list[Any], line: int, holes: dict[str, Any]) -> list[Any]:
    copies = []
    for node in nodes:
        if type(node) is ast.Expr and type(block := holes.get(getattr(node.value, "id", ""))) is list:
            copies += block
        else:
            copies.append(_copy(node, line, holes))
    return copies


def _copy(node: Any, line: int, holes: dict[str, Any]) -> Any:
    kind = type(node)
    if kind is ast.Name:
        filler = holes.get(node.id)
        if filler is None:
            return ast.Name(node.id, node.ctx, lineno=line, col_offset=0)
        return filler if type(node.ctx) is ast.Load else _as_target(filler, node.ctx)
    if kind is list:
        return _copy_all(node, line, holes)
    if not getattr(node, "_fields", None) and not isinstance(node, ast.stmt):
        return node
    copy = kind(*[_copy(getattr(node, field), line, holes) for field in node._fields])
    copy.lineno, copy.col_offset = line, 0
    if kind is ast.Subscript:
        copy.value = _veiled(copy.value)
    elif kind is ast.Compare and type(copy.ops[0]) in (ast.Is, ast.IsNot):
        copy.left = _veiled(copy.left)
        if type(node.comparators[0]) is ast.Name:  # Not the template's own `False`.
            copy.comparators[0] = _veiled(copy.comparators[0])
    return copy


def _veiled(value: ast.expr) -> ast.expr:
    """Python warns of `5 is x`, `5[x]` and `5(x)`, unless the 5 is in a choice, which it then drops."""
    if type(value) not in (ast.Constant, ast.BinOp, ast.UnaryOp):
        return value
    return expression("value if True else None", value.lineno, value=value)


def _as_target(node: Any, context: ast.expr_context) -> ast.expr:
    if type(node) is ast.Tuple:
        return ast.Tuple(
            [_as_target(item, context) for item in node.elts], context, lineno=node.lineno, col_offset=0
        )
    return ast.Name(node.id, context, lineno=node.lineno, col_offset=0)
