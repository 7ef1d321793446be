"""Completes the options, formats and fields of row stages.

The fields are those of a sample of the rows. It is taken only if consh's own stages, with literal words, are all
that leads here, so no program, closure or query of the user's runs.
"""

from __future__ import annotations

import json
import os
import re
from collections.abc import Iterator

from lisp.values.data import decode
from shellsyntax.quoting import always_quoted
from stdlib.data.formats.choice import READERS, WRITERS
from stdlib.data.stages.stage import Stage
from stdlib.editor.completion.builtins import OPTION, option_texts
from stdlib.editor.completion.choices import Choice, among, under
from stdlib.editor.completion.place import UNKNOWN, Place, values_of
from stdlib.editor.completion.programs import any_paths, is_option, option_choices
from stdlib.shell.shell import Shell
from stdlib.shell.toplevel.scripts import run_text

SAMPLE = 100  # Rows.
# Left out, as they could empty the sample.
KEEP_FIELDS = (
    "where",
    "first",
    "skip",
    "last",
    "sort-by",
    "distinct",
)
STARTS_OF_TESTS = ("where", "-not", "-and", "-or")
LISTED_FIELDS = re.compile(r"as rows: ([^.]*)")


def stage_arguments(shell: Shell, stage: Stage, place: Place) -> list[Choice]:
    usage = stage.doc.partition("\n")[0]
    known, previous = (stage.options or "").split(), place.earlier[-1]
    option, equals, value = place.prefix.partition("=")
    if equals and f"{option}=" in known:
        return under(option + equals, option_values(shell, option, place._replace(prefix=value)))
    if f"{previous}=" in known:
        return option_values(shell, previous, place)
    if is_option(place) or (stage.name == "where" and follows_field(place.earlier)):
        names = (
            [name.rstrip("=") for name in known] if stage.options is not None else OPTION.findall(stage.doc)
        )
        texts = option_texts(stage)
        return option_choices(place, {name: texts.get(name, "") for name in names})
    operands = [
        word
        for before, word in zip(place.earlier, place.earlier[1:], strict=False)
        if not word.startswith("-") and f"{before}=" not in known
    ]
    if re.match(r"\S+ \[?FORMAT", usage):
        return [] if operands else among(place.prefix, READERS if stage.gives_rows else WRITERS)
    if summaries := re.findall(r"(\w+:)FIELD", usage):
        kind, colon, start = place.prefix.partition(":")
        if colon:
            return under(kind + colon, among(start, fields(shell, place)))
        return [
            choice._replace(ends_word=choice.word == "count") for choice in among(kind, [*summaries, "count"])
        ]
    if not re.search(r"\b(FIELD|OLD|NAME)\b", usage) or (operands and "FILE" in usage):
        return any_paths(shell, place)
    return (
        among(place.prefix, fields(shell, place))
        if stage.name != "where" or previous in STARTS_OF_TESTS
        else []
    )


def follows_field(words: tuple[str, ...]) -> bool:
    return len(words) > 1 and words[-2] in STARTS_OF_TESTS and words[-1] not in STARTS_OF_TESTS


def option_values(shell: Shell, option: str, place: Place) -> list[Choice]:
    return among(
        place.prefix, READERS if option == "--format" else fields(shell, place) if option == "--by" else []
    )


def own_stage(shell: Shell, name: str) -> Stage | None:
    """One that gives rows, and runs nothing that the user wrote."""
    stage = shell.commands.find(name) if name not in shell.commands.aliases else None
    if not isinstance(stage, Stage) or stage.is_displaced(shell):
        return None
    return stage if stage.gives_rows and "SQL" not in stage.doc.partition("\n")[0] else None


def is_safe_to_read(word: str) -> bool:
    """Reading a FIFO or a device would take away what it holds."""
    return word != UNKNOWN and (not os.path.exists(word) or os.path.isfile(word) or os.path.isdir(word))


def fields(shell: Shell, place: Place) -> list[str]:
    *earlier, own = place.pipeline
    first = earlier[0] if earlier else own
    files = values_of(shell, [word.text for word in first.words if word.redirection == "<"])
    commands = [values_of(shell, command.plain_words()) for command in earlier]
    if not all(commands) or any(command.has_input() for command in place.pipeline[1:]):
        return []
    if commands and commands[0][0] == "cat" and len(commands[0]) == 2:
        files = commands.pop(0)[1:]
    elif commands and commands[0] in (("jobs",), ("history",)):
        commands[0] = (f"{commands[0][0]}-rows",)
    stages = [own_stage(shell, words[0]) for words in commands]
    commands = [words for words in commands if words[0] not in KEEP_FIELDS]
    if not all(stages) or not all(is_safe_to_read(word) for words in (files, *commands) for word in words):
        return []
    source = stages[0] if stages and stages[0] and not stages[0].takes_rows else None
    found = sampled_fields(
        shell, commands if source else [("parse",), *commands], files[-1] if files else os.devnull
    )
    return found or (listed_fields(source) if source and len(commands) == 1 else [])


def listed_fields(source: Stage) -> list[str]:
    """Those that its help names, for when it has no rows."""
    listed = LISTED_FIELDS.search(source.doc)
    return re.findall(r"(?:^|, | and )(\w+)", listed[1]) if listed else []


def sampled_fields(shell: Shell, commands: list[tuple[str, ...]], stdin: str) -> list[str]:
    source, *others = commands
    stages = [source, ("first", str(SAMPLE)), *others, ("to", "json")]
    if not all(isinstance(shell.commands.find(name), Stage) for name, *_ in stages):
        return []
    pipeline = " | ".join(" ".join(map(always_quoted, words)) for words in stages)
    text = f"{{[{pipeline}] < {always_quoted(stdin)}}} 2> {os.devnull} || builtin true"
    output = decode(shell.capture(lambda: run_text(shell, text, "completion")))
    return list({name for line in output.split("\n")[:-1] for name in names_in(json.loads(line))})


def names_in(row: object) -> Iterator[str]:
    """With those inside nested records, such as user.name."""
    for name, value in row.items() if isinstance(row, dict) else ():
        yield name
        yield from (f"{name}.{inner}" for inner in names_in(value))
