"""`eval` and its environments."""

from __future__ import annotations

from lisp.expand.environment import Module, strip
from lisp.expand.exports import Exports, Macro, Special
from lisp.load.library import read_source
from lisp.runtime.arguments import expected, text_of
from lisp.runtime.extents import Extent, enter
from lisp.runtime.uses import DROPPED
from lisp.values.data import MISSING, Opaque, make_list, span_of, symbol

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lisp.expand.environment import Imports
    from lisp.load.interpreter import Interpreter
    from lisp.values.data import Value

exports = Exports()


class EvalEnvironment(Opaque):
    made = 0

    def __init__(self, module: Module) -> None:
        self.module = module

    def __repr__(self) -> str:
        return "#<environment>"


def new_environment(lisp: Interpreter, imports: Imports) -> EvalEnvironment:
    EvalEnvironment.made += 1
    module = Module(f"environment {EvalEnvironment.made}", lisp.standard.binding, is_growing=True)
    module.imports |= imports
    return EvalEnvironment(module)


def module_of(lisp: Interpreter, environment: Value) -> Module:
    if environment is MISSING:
        return lisp.program
    if type(environment) is not EvalEnvironment:
        raise expected("an environment", environment)
    return environment.module


@exports.procedure("eval", needs="lisp", tail_calls=True)
def eval_(lisp: Interpreter, expression: Value, environment: Value = MISSING) -> Value:
    """The value of EXPRESSION in ENVIRONMENT, which is the program's unless given."""
    return lisp.start(expression, module_of(lisp, environment), span_of(expression))


@exports.procedure("environment", needs="lisp")
def environment(lisp: Interpreter, *import_sets: Value) -> EvalEnvironment:
    """An environment for eval that holds just these imports."""
    imports: Imports = {}
    for import_set in import_sets:
        imports |= lisp.libraries.resolve(strip(import_set), None).exports
    return new_environment(lisp, imports)


@exports.procedure("interaction-environment", needs="lisp")
def interaction_environment(lisp: Interpreter) -> EvalEnvironment:
    """The environment of the running program or prompt."""
    return EvalEnvironment(lisp.program)


def older_report(lisp: Interpreter, version: Value) -> Imports:
    if version not in (5, 7):
        raise expected("version 5", version)
    names = [*lisp.libraries.find(["scheme", "r5rs"], None).exports, "else", "=>", "...", "_"]
    return {name: name for name in (*names, "syntax-rules", "unquote", "unquote-splicing")}


@exports.procedure("scheme-report-environment", needs="lisp")
def scheme_report_environment(lisp: Interpreter, version: Value = 5) -> EvalEnvironment:
    """An environment with the names of R5RS."""
    return new_environment(lisp, older_report(lisp, version))


@exports.procedure("null-environment", needs="lisp")
def null_environment(lisp: Interpreter, version: Value = 5) -> EvalEnvironment:
    """An environment with only the syntax of R5RS."""
    names = [
        name
        for name in older_report(lisp, version)
        if isinstance(lisp.standard.binding(name), Macro | Special)
    ]
    return new_environment(lisp, {name: name for name in names})


@exports.procedure("load", needs="lisp")
def load(lisp: Interpreter, file: Value, environment: Value = MISSING) -> None:
    """Read FILE in Lisp mode, and evaluate its forms one by one."""
    module = module_of(lisp, environment)
    source = read_source(text_of(file))
    try:
        for index, form in enumerate(lisp.read_all(source)):
            start = lisp.start, None, form, module, span_of(form), ("load", index)
            enter(Extent(is_barrier=True, use=DROPPED), start)
    finally:
        lisp.save_cache(source)


@exports.procedure("features", needs="lisp")
def features(lisp: Interpreter) -> Value:
    """The list of features that cond-expand knows."""
    return make_list([symbol(feature) for feature in lisp.libraries.features()])


@exports.procedure("expand", needs="lisp")
def expand(lisp: Interpreter, form: Value) -> Value:
    """FORM with its macros expanded, as data. A number marks each variable that would hide another."""
    from stdlib.scheme.expansion import show_expansion

    return show_expansion(lisp, form)
