"""`define-record-type`."""

from __future__ import annotations

from lisp.expand.core import Const
from lisp.expand.environment import is_identifier
from lisp.expand.expander import form_of
from lisp.expand.exports import Exports
from lisp.runtime.arguments import expected
from lisp.values.data import Pair, Record, RecordType
from lisp.values.labels import label

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lisp.expand.environment import Environment
    from lisp.expand.expander import Expander
    from lisp.values.data import Procedure, Value

exports = Exports()


def make_type(name: str, *field_names: str) -> RecordType:
    return RecordType(name.removeprefix("<").removesuffix(">"), list(field_names))


def make_constructor(kind: RecordType, name: str, *positions: int) -> Procedure:
    """Python checks the number of arguments fastest, so the constructor is spelled out for it."""
    fields = ", ".join(f"field{i}" if i in positions else "None" for i in range(len(kind.field_names)))
    scope: dict[str, Value] = {"Record": Record, "kind": kind}
    exec(
        f"def construct({', '.join(f'field{i}' for i in positions)}):\n"
        f" record = Record(); record.kind = kind; record.fields = [{fields}]; return record",
        scope,
    )
    constructor: Procedure = label(scope["construct"], name)
    return constructor


def make_predicate(kind: RecordType, name: str) -> Procedure:
    return label(lambda value: type(value) is Record and value.kind is kind, name)


def make_accessor(kind: RecordType, name: str, position: int) -> Procedure:
    def access(record: Value) -> Value:
        if type(record) is Record and record.kind is kind:
            return record.fields[position]
        raise expected(f"a record of type {kind.name}", record)

    return label(access, name)


def make_modifier(kind: RecordType, name: str, position: int) -> Procedure:
    def modify(record: Value, value: Value) -> None:
        if type(record) is not Record or record.kind is not kind:
            raise expected(f"a record of type {kind.name}", record)
        record.fields[position] = value

    return label(modify, name)


@exports.macro("define-record-type")
def define_record_type(expander: Expander, form: Pair, env: Environment) -> Value:
    """(define-record-type name (constructor field ...) predicate (field accessor [modifier]) ...)
    Define a new type, with procedures to make, recognise, read and change its values."""
    kind, constructor, predicate, *specs = expander.operands(form, env, 3)
    fields = [[spec] if is_identifier(spec) else expander.parts(spec, form, env, 1, 3) for spec in specs]
    names = [expander.identifier(field[0]) for field in fields]

    def define(name: Value, maker: Procedure, *arguments: Value) -> Value:
        value = form_of(
            Const(maker), *([] if maker is make_type else [kind]), expander.identifier(name).name, *arguments
        )
        return form_of(expander.rename("define"), name, value)

    definitions = [define(kind, make_type, *[name.name for name in names])]
    if constructor is not False:
        name, *given = (
            expander.parts(constructor, form, env, 1) if type(constructor) is Pair else [constructor, *names]
        )
        for field in given:
            if expander.identifier(field) not in names or given.count(field) > 1:
                raise expander.error(f"{field.name} must be a field, and be given once", constructor)
        definitions.append(define(name, make_constructor, *map(names.index, given)))
    if predicate is not False:
        definitions.append(define(predicate, make_predicate))
    for position, (_, *procedures) in enumerate(fields):
        makers = zip(procedures, (make_accessor, make_modifier), strict=False)
        definitions += [define(name, maker, position) for name, maker in makers]
    return form_of(expander.rename("begin"), *definitions)
