"""Redirections as sh text."""

from __future__ import annotations

from stdlib.parallel.posix.expansions import in_quotes, is_constant
from stdlib.parallel.posix.words import Literal, Spliced, arguments, literal
from stdlib.shell.jobs.redirections import COPIES, DOCUMENTS, called
from stdlib.shell.state.variables import joined
from stdlib.shell.words.base import Quoted, expand_value
from stdlib.shell.words.expressions import value_words

TYPE_CHECKING = False
if TYPE_CHECKING:
    from stdlib.parallel.posix.script import Script
    from stdlib.shell.jobs.redirections import Redirection

LAST_DESCRIPTOR = 9


class Redirections:
    def __init__(self, script: Script) -> None:
        self.script = script
        self.operators: list[str] = []
        self.documents: list[str] = []

    def add(self, redirection: Redirection) -> list[str]:
        """An expression before the operator that gives no integer is an argument, and is returned."""
        shell, operator, number = self.script.shell, redirection.operator, redirection.number
        usual, words = 0 if operator[0] == "<" else 1, []
        if not isinstance(number, int):
            value = called(shell, number.evaluate(shell))
            words = [] if type(value) is int else value_words(value, shell, number.span)
            number = value if type(value) is int else usual
        prefix = "" if number == usual else self.descriptor(str(number), redirection)
        if operator in DOCUMENTS:
            self.operators.append(prefix + self.document(redirection))
        elif operator in COPIES:
            self.operators.append(prefix + operator + self.source(redirection))
        else:
            both = " 2>&1" if operator[0] == "&" else ""
            self.operators.append(f"{prefix}{operator.removeprefix('&')} {self.target(redirection)}{both}")
        return [literal(word) for word in words]

    def descriptor(self, text: str, redirection: Redirection) -> str:
        if not (text.isascii() and text.isdigit() and int(text) <= LAST_DESCRIPTOR):
            raise self.script.refuse(f"sh has only the descriptors 0 to 9, and not {text}", redirection.span)
        return text

    def source(self, redirection: Redirection) -> str:
        text = self.target(redirection)
        if not isinstance(text, Literal):
            return text
        return "-" if text in ("-", "-1") else self.descriptor(text, redirection)

    def target(self, redirection: Redirection) -> str:
        word = redirection.target
        texts = [literal(str(word))] if isinstance(word, int) else arguments(self.script, word)
        if len(texts) != 1 or isinstance(texts[0], Spliced) or getattr(word, "globs", False):
            raise self.script.refuse(
                "in sh, a redirection must be to one word, with no glob", redirection.span
            )
        return texts[0]

    def document(self, redirection: Redirection) -> str:
        script, body = self.script, redirection.target
        assert not isinstance(body, int)
        if is_constant(script, body):
            body = joined(expand_value(body, script.shell))
        if redirection.operator == "<<":
            *parts, last = body.parts if isinstance(body, Quoted) else [body]
            if body == "":
                return "< /dev/null"
            if not (isinstance(last, str) and last.endswith("\n")):
                raise script.refuse("in sh, a here-document must end with a newline", redirection.span)
            body = Quoted(redirection.span, *parts, last[:-1])
        end = f"_end_of_{script.new_name()}"
        self.documents.append(f"{in_quotes(script, body)}\n{end}\n")
        return f"<< {end}"

    def around(self, command: str) -> str:
        text = " ".join(filter(None, [command, *self.operators]))
        return f"{{ {text}\n{''.join(self.documents)}}}" if self.documents else text
