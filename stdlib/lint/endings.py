"""Which forms give jobs, as far as their text tells."""

from __future__ import annotations

from typing import TYPE_CHECKING

from lisp.expand.core import Call, Const, GlobalRef, Lambda, Let, LocalRef, Marked, Native, leaves
from lisp.runtime.uses import FINAL
from stdlib.lint.commands import plan_of
from stdlib.lint.program import Unknown
from stdlib.lint.sites import chosen, standard_operator
from stdlib.scheme.extents import guarded, with_parameters
from stdlib.shell.braces.lookups import may_be_false
from stdlib.shell.syntax.plans import Braces

if TYPE_CHECKING:
    from lisp.expand.core import Node
    from stdlib.lint.variables import Variables

ACCESSORS = ("car", "cdr", "cadr", "list-ref", "vector-ref", "hash-table-ref", "hash-table-ref/default")
CONTAINERS = ("list", "vector", "cons", "append", "reverse", "assoc", "assq", "assv", "alist->hash-table")


class Endings:
    """The forms that can give the value of a form, through the calls of the program's own procedures."""

    def __init__(self, variables: Variables) -> None:
        self.variables = variables
        self.known: dict[Lambda, list[Node]] = {}
        self.tables = {  # The values of the variables that are tables of jobs.
            variables.value_of(call.operands[0])
            for site in variables.sites
            if type(call := site.node) is Call
            and standard_operator(variables.program, call) in ("hash-table-set!", "vector-set!")
            and len(call.operands) == 3
            and self.is_job(call.operands[2])
        }

    def own(self, node: Node) -> list[Node]:
        """Those in its own text."""
        found: list[Node] = []
        pending = [node]
        while pending:
            match node := chosen(self.variables.program, pending.pop()):
                case Marked() if node.use[-1:] not in FINAL and not node.is_relative:
                    pending.append(node.node)
                # Its variable is given only if it is true.
                case Let(inits=[Marked(use=("or",), node=first)]):
                    pending += [
                        end
                        for end in leaves(node.body)
                        if getattr(end, "variable", None) is not node.variables[0]
                    ]
                    found += [end for end in self.own(first) if isinstance(end, Braces | Call)]
                case Let(inits=[Marked(use=("operand",))]):  # These braces run, whatever is done with them.
                    found.append(Unknown())
                case Native(operands=[Lambda(body=body), *_]) if node.function in (guarded, with_parameters):
                    pending.append(body)
                case _ if node.tails():
                    pending += node.tails()
                case _:
                    found.append(node)
        return found

    def procedure_called(self, node: Node) -> Lambda | None:
        procedure = self.variables.value_of(node.operator) if type(node) is Call else None
        return procedure if type(procedure) is Lambda else None

    def of_procedure(self, procedure: Lambda) -> list[Node]:
        if procedure not in self.known:
            self.known[procedure] = self.own(procedure.body)
        return self.known[procedure]

    def of(self, node: Node) -> list[Node]:
        found, seen, pending = [], set(), self.own(node)
        while pending:
            procedure = self.procedure_called(end := pending.pop())
            if procedure is None:
                found.append(end)
            elif procedure not in seen:
                seen.add(procedure)
                pending += self.of_procedure(procedure)
        return found

    def is_job(self, node: Node | None) -> bool:
        ends = self.of(node) if node else []
        return bool(ends) and all(isinstance(end, Braces) for end in ends)

    def maps_to_jobs(self, node: Node) -> bool:
        if type(node) is not Call or standard_operator(self.variables.program, node) != "map":
            return False
        calls = [Call(procedure, [], None) for procedure in node.operands[:1]]
        return any(isinstance(end, Braces) for call in calls for end in self.of(call))

    def holds_jobs(self, node: Node) -> bool:
        """Whether `node` gives a job, or a list or table with one in it."""
        seen, pending = set(), [node]
        while pending:
            value = self.variables.value_of(pending.pop())
            if value in self.tables or self.is_job(value) or self.maps_to_jobs(value):
                return True
            is_quasiquote = type(value) is Native and not plan_of(value)
            is_data = (
                is_quasiquote or standard_operator(self.variables.program, value) in ACCESSORS + CONTAINERS
            )
            if is_data and value not in seen and isinstance(value, Call | Native):
                seen.add(value)
                pending += value.operands
        return False

    def fetches_job(self, node: Node) -> bool:
        return standard_operator(self.variables.program, node) in ACCESSORS and self.holds_jobs(node)

    def may_be_false(self, end: Node) -> bool:
        match end:
            case Const():
                return end.value is False
            case Call(operator=GlobalRef(variable=variable)) if variable.origin and variable.origin.primitive:
                return may_be_false(self.variables.standard_value(variable.origin))
        return isinstance(end, LocalRef | GlobalRef)

    def look_up_behind(self, call: Call) -> str | None:
        """The name of a look-up whose braces give the value of `call`. The procedure nearest to them decides."""
        seen: set[tuple[Lambda, str | None]] = set()
        pending: list[tuple[Node, str | None]] = [(call, None)]
        while pending:
            end, look_up = pending.pop()
            if isinstance(end, Braces) and look_up:
                return look_up
            if (procedure := self.procedure_called(end)) and (procedure, look_up) not in seen:
                seen.add((procedure, look_up))
                if procedure.name and procedure.name.endswith("?"):
                    look_up = None
                elif procedure.name and any(map(self.may_be_false, self.of(procedure.body))):
                    look_up = procedure.name
                pending += [(each, look_up) for each in self.of_procedure(procedure)]
        return None
