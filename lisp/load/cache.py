"""The cache of compiled code, for libraries, scripts and all other files alike.

It keeps a step for each top-level form or library: the code, what its expansion asked of the top level,
and what it did there. The one rule is that a step serves if all those questions still have the same
answers. It then does those things again, so the top level is always as if the form had been expanded.
A step is frozen before its code runs, so nothing that a run does can get into it.
"""

from __future__ import annotations

import marshal

from lisp.expand.environment import is_identifier
from lisp.expand.exports import Macro, Special
from lisp.load.freezing import CannotFreeze, Table, World
from lisp.load.library import read_source
from lisp.load.linker import UNKNOWN
from lisp.load.storage import CacheFile, digest, loaded_modules
from lisp.runtime.unit import Unit
from lisp.values.data import Symbol, encode
from lisp.values.errors import FileError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lisp.expand.environment import Environment, Module
    from lisp.expand.expander import Expander
    from lisp.load.interpreter import Interpreter
    from lisp.values.data import Pair, Procedure, Value
    from lisp.values.source import Source, Span

    Step = dict[str, Value]

QUESTIONS = ("import", "exists", "include")  # The events that end with an answer.
MOST_VARIANTS = 4  # Of one step: a file may be sourced by programs in which its names mean different things.


class Cache:
    def __init__(self, interpreter: Interpreter, folder: str | None) -> None:
        self.interpreter = interpreter
        self.folder = folder
        self.files: dict[Source, CacheFile] = {}
        self.world = World(interpreter.modules, interpreter.standard.load)

    def file(self, source: Source) -> CacheFile:
        if source not in self.files:
            self.files[source] = CacheFile(self.folder, source)
            self.identify(source)
        return self.files[source]

    def identify(self, source: Source) -> bytes:
        """Let steps point into `source`."""
        name = digest(encode(source.path or ""), encode(source.text))
        self.world.sources[name] = source
        return name

    def close(self, source: Source) -> None:
        if file := self.files.pop(source, None):
            file.save(self.own_files)

    def save(self) -> None:
        for file in list(self.files.values()):
            file.save(self.own_files)

    def own_files(self) -> list[str]:
        """Those of the core, the standard names and the host's reader that have been loaded."""
        lisp = self.interpreter
        parts = [index.__name__ for index in lisp.standard.indexes]
        parts += [read.__module__ for read in lisp.read_table.values()]
        return [*lisp.standard.loaded, *loaded_modules({name.partition(".")[0] for name in parts})]

    # Recording

    def record(
        self, file: CacheFile, key: Value, expander: Expander, module: Module, unit: Unit, step: Step
    ) -> bytes | None:
        """Complete `step`, which has what its form met, and keep it. Give its digest, if it could be kept."""
        kinds = [event[0] for event in expander.events]
        questions = [event for event in expander.events if event[0] in QUESTIONS]
        answers = [event[-1] for event in questions]
        # A library that the form defines would run twice, if a later question then failed.
        asks_late = "library" in kinds and not {*kinds[kinds.index("library") :]}.isdisjoint(QUESTIONS)
        if not expander.repeatable or asks_late or None in answers or UNKNOWN in step["met"].values():
            return None
        name = digest(file.text_digest, encode(repr((file.source.path, key, step, answers))))
        table = Table(self.world, name, file.source, module.home, [])
        try:
            actions = [with_recipe(table, event) for event in expander.events]
            step["actions"] = [table.freeze(event) for event in actions if event[0] not in QUESTIONS[1:]]
            step["constants"] = {key: table.freeze(value) for key, value in unit.constants.items()}
            step["questions"] = [table.freeze(event) for event in questions]
            table.end_chunk()
            step["sites"], step["node"] = table.keep_apart(unit.sites), table.keep_apart(unit.node)
            marshal.dumps(step)
        except (CannotFreeze, ValueError):  # The second means that it nests too deep.
            table.disown()
            return None
        step |= {"digest": name, "chunks": table.chunks, "code": unit.code}
        step["needs"] = [part.copy() for part in (unit.facts, unit.relied_on, unit.links, unit.homes)]
        for kind, subject, *_ in expander.events:
            if kind == "syntax" and type(subject) is Symbol and module.tokens.get(subject.name) == UNKNOWN:
                module.tokens[subject.name] = name
        file.content[key] = [step, *file.content.get(key, ())][:MOST_VARIANTS]
        file.has_news = True
        return name

    # Replaying

    def replay(self, file: CacheFile, key: Value, module: Module) -> tuple[Step, Unit] | None:
        """Do to `module` what a step that still holds did, and give its code."""
        tokens = module.tokens
        for step in file.content.get(key, ()):
            if step["hidden"] in (None, module.hidden) and all(
                [tokens.get(name) == token for name, token in step["met"].items()]  # noqa: C419 - it is quicker
            ):
                table = Table(self.world, step["digest"], file.source, module.home, step["chunks"])
                if unit := self.replay_step(step, table, module):
                    return step, unit
        return None

    def replay_step(self, step: Step, table: Table, module: Module) -> Unit | None:
        lisp, linker, imported = self.interpreter, self.interpreter.linker, []
        for kind, subject, span, answer in map(table.thaw, step["questions"]):
            if kind == "import":
                imported.append(lisp.libraries.resolve(subject, span))
            if answer != (imported[-1].digest if kind == "import" else self.ask(kind, subject, span)):
                return None
        self.world.tables[table.digest] = table
        for frozen in step["actions"]:
            match table.thaw(frozen):
                case ("import",):
                    linker.import_names(module, imported.pop(0))
                case "define", name, inherits:
                    linker.define(module, name, inherits)
                case "assign", variable:
                    linker.assign(variable)
                case "syntax", name, source:
                    linker.define_syntax(module, name, self.syntax(table, source, module), table.digest)
                case "library", form:
                    lisp.libraries.define(form, getattr(form, "span", None))
        return self.thaw_unit(step, table)

    def ask(self, kind: str, subject: Value, span: Span | None) -> Value:
        if kind == "exists":
            return self.interpreter.libraries.exists(subject, span)
        try:
            return self.identify(read_source(subject))
        except FileError:
            return None

    def syntax(self, table: Table, source: Value, module: Module) -> Macro | Special:
        """A program uses few of a library's macros, so each is made again only on its first use."""
        if is_identifier(source):
            syntax = module.lookup(source)
            assert isinstance(syntax, Macro | Special)
            return syntax
        maker, number, env, doc = source

        def make_and_rewrite(user: Expander, use: Pair, there: Environment) -> Value:
            made = self.interpreter.make_macro(maker, table.fetch(number), env)
            macro.rewrite = made.rewrite
            return macro.rewrite(user, use, there)

        macro = Macro(make_and_rewrite, doc)
        return macro

    def thaw_unit(self, step: Step, table: Table) -> Unit:
        unit = Unit(self.interpreter.namespace)

        def stand_in(key: str) -> Procedure:
            """Code only ever calls a Python function, so its module need not be loaded until then."""

            def load_and_call(*arguments: Value) -> Value:
                function = unit.globals[key] = unit.constants[key] = table.thaw(step["constants"][key])
                return function(*arguments)

            return load_and_call

        for key, frozen in step["constants"].items():
            unit.constants[key] = stand_in(key) if frozen[0] == "python" else table.thaw(frozen)
        unit.facts, unit.relied_on, unit.links, unit.homes = [part.copy() for part in step["needs"]]
        unit.postponed = {
            "sites": lambda: table.fetch(step["sites"]),
            "node": lambda: table.fetch(step["node"]),
        }
        unit.load(step["code"])
        return unit


def with_recipe(table: Table, event: tuple[Value, ...]) -> tuple[Value, ...]:
    """A macro is kept as the form that made it."""
    match event:
        case "syntax", name, Macro(recipe=(maker, form, env), doc=doc):
            return "syntax", name, (maker, table.keep_apart(form), env, doc)
        case "import", *_:
            return ("import",)
    return event
