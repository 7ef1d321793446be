"""`read`."""

from __future__ import annotations

import time

from lisp.values.data import decode
from stdlib.descriptors import is_ready_within
from stdlib.shell.builtins.arguments import natural, parse_options, variable_name
from stdlib.shell.state.commands import Builtins
from stdlib.shell.system import signal
from stdlib.shell.system.status import USAGE, CommandError
from stdlib.shell.words.base import field_separators

TYPE_CHECKING = False
if TYPE_CHECKING:
    from stdlib.shell.shell import Shell
    from stdlib.shell.system.streams import Stream

builtins = Builtins()

ENDED, TIMED_OUT = 1, 128 + signal.SIGALRM
ESCAPED = "\ud800"  # No text holds this, so it is never a separator.
MAX_CACHED = 200
LONGEST_WAIT = 2_000_000  # In seconds. `poll` takes no more.

requests: dict[tuple[str, ...], Request] = {}  # A loop has the same arguments each round.


@builtins.command("read", contained=True, is_scopeless=True)
def read(shell: Shell, arguments: list[str]) -> int:
    """read [-rs] [-a LIST] [-d END] [-n COUNT | -N COUNT] [-p PROMPT] [-t SECONDS] [-u DESCRIPTOR] [NAME ...]
    Read one line of input, split it on $IFS, and set the variables. The last one gets all that is left.
    With no name, $REPLY gets the whole line. It fails at the end of the input.
      -r  a backslash is an ordinary character      -a  set LIST to all the fields
      -d  the line ends at END ('' is NUL)          -u  read from that descriptor
      -n  stop after COUNT characters at most       -N  take just COUNT characters, and do not split them
      -p  show a prompt, on a terminal              -s  do not show what is typed
      -t  give up after that long, with status 142. -t 0 reads nothing, and says whether input is waiting"""
    request = requests.get(key := tuple(arguments)) or parse(key)
    line = InputLine(shell.stream(request.descriptor), request)
    if request.seconds == 0:
        return 0 if line.port.is_ready() else ENDED
    try:
        status = line.read() if request.is_plain else line.read_typed(shell)
    except OSError as error:
        raise CommandError(f"{line.stream.name}: {error.strerror}") from None

    names, scope = request.names, shell.scope
    shell.job.refuse_if_hidden(shell, *names)
    separators = field_separators(shell) if request.splits else ""
    if request.is_list:
        scope.set(names[0], line.fields(separators, None))
    else:
        scope.set_each(names, line.fields(separators, len(names)))
    return status


class Request:
    """What the arguments of `read` ask for."""

    def __init__(self, arguments: list[str]) -> None:
        options, names = parse_options(arguments, "rsa:d:n:N:p:t:u:")
        self.is_list = "a" in options
        self.names = [
            variable_name(name) for name in ([options["a"]] if self.is_list else names or ["REPLY"])
        ]
        self.splits = "N" not in options and (self.is_list or bool(names))
        self.descriptor = natural(options.get("u", "0"))
        self.is_raw = "r" in options
        self.end = None if "N" in options else options.get("d", "\n")[:1] or "\0"
        count = options.get("N", options.get("n"))
        self.count = None if count is None else natural(count)
        self.seconds = duration(options["t"]) if "t" in options else None
        self.prompt, self.echoes = options.get("p", ""), "s" not in options
        self.is_plain = options.keys() <= {"r"}
        # With this, a whole line can be taken at once.
        self.end_byte = (
            self.end.encode() if self.end and self.end.isascii() and not options.keys() & {"n", "t"} else None
        )


def parse(arguments: tuple[str, ...]) -> Request:
    if len(requests) >= MAX_CACHED:
        requests.clear()
    return requests.setdefault(arguments, Request(list(arguments)))


def duration(text: str) -> float:
    if not (text.isascii() and text.replace(".", "", 1).isdigit()):
        raise CommandError(f"expected a number of seconds, got {text or 'nothing'}", USAGE)
    return min(float(text), LONGEST_WAIT)


class InputLine:
    """`shape` is `text` with a mark in place of each character that had a backslash before it."""

    __slots__ = ("stream", "port", "request", "text", "shape")

    def __init__(self, stream: Stream, request: Request) -> None:
        self.stream = stream
        self.port = stream.input()
        self.request = request

    def read_typed(self, shell: Shell) -> int:
        """As `read`, but a terminal gets its prompt and modes first."""
        if not self.stream.is_terminal():
            return self.read()
        from stdlib.shell.system.keyboard import typing_modes

        request = self.request
        with typing_modes(
            self.stream.descriptor, request.echoes, request.end == "\n" and request.count is None
        ):
            shell.tell(request.prompt)
            return self.read()

    def read(self) -> int:
        if end := self.request.end_byte:
            data = self.port.read_through(end)
            if self.request.is_raw or b"\\" not in data:
                self.text = self.shape = data.removesuffix(end).decode("utf-8", "surrogateescape")
                return 0 if data.endswith(end) else ENDED
            # A terminal would not say twice that its input has ended.
            return self.read_characters(list(decode(data)) + ([] if data.endswith(end) else [""]))
        return self.read_characters([])

    def read_characters(self, taken: list[str]) -> int:
        """Go through the characters that are `taken` already, and then through as many more as are needed."""
        deadline = None if self.request.seconds is None else time.monotonic() + self.request.seconds
        ahead, text, shape, is_escaped, status = taken[::-1], list[str](), [], False, 0
        while len(text) != self.request.count:
            if deadline is not None and not self.is_ready_by(deadline):
                status = TIMED_OUT
                break
            character = ahead.pop() if ahead else self.port.read_char()
            if not character or (character == self.request.end and not is_escaped):
                status = 0 if character else ENDED
                break
            escapes = character == "\\" and not (self.request.is_raw or is_escaped)
            if not escapes and not (is_escaped and character == "\n"):
                text.append(character)
                shape.append(ESCAPED if is_escaped else character)
            is_escaped = escapes
        self.text, self.shape = "".join(text), "".join(shape)
        return status

    def is_ready_by(self, deadline: float) -> bool:
        if self.port.position < len(self.port.buffer):
            return True
        streams, left = self.stream.streams, deadline - time.monotonic()
        streams.settle()
        return left > 0 and bool(streams.signals.interruptible(is_ready_within, self.stream.descriptor, left))

    def fields(self, separators: str, most: int | None) -> list[str]:
        """Blanks among the separators are dropped at both ends, and around any other separator."""
        text = self.text
        if self.shape is text:  # Nothing is escaped, so in the usual cases Python can split it.
            if not separators:
                return [text] if text else []
            if separators == " \t\n" and text.isprintable():
                return text.rstrip(" ").split(None, (most or 0) - 1)
            if len(separators) == 1 and separators not in " \t\n" and text and not text.endswith(separators):
                return text.split(separators, (most or 0) - 1)
        return self.scan_fields(separators, most)

    def scan_fields(self, separators: str, most: int | None) -> list[str]:
        blanks = "".join([blank for blank in " \t\n" if blank in separators])
        shape, first = self.shape.rstrip(blanks), separators[:1] or "\ud801"
        start, end = len(shape) - len(shape.lstrip(blanks)), len(shape)
        if most == 1 and len(blanks) == len(separators):
            return [self.text[start:end]]
        marked, fields = shape.translate(dict.fromkeys(map(ord, separators), first)) + first, list[str]()
        while start < end:
            following = stop = marked.index(first, start)
            while following < end and shape[following] in blanks:
                following += 1
            following += following < end and shape[following] in separators
            while following < end and shape[following] in blanks:
                following += 1
            if len(fields) + 1 == most and following < end:
                stop = following = end
            fields.append(self.text[start:stop])
            start = following
        return fields
