"""Fuzzes the reader, the expander and the compiler. Nothing that it makes is run.

`./dev fuzz [SECONDS]` drives it with atheris, starting from the test transcripts.
"""

import sys
import tempfile
import warnings
from pathlib import Path

# These would run code, or read files, while a form is being expanded.
WITH_EFFECTS = ("import", "define-library", "er-macro-transformer", "include", "include-ci", "cond-expand")


def make_checker():
    import repl
    from lisp.expand.environment import Module
    from lisp.load.interpreter import Interpreter
    from lisp.runtime.limits import lift_python_limits
    from lisp.text.printer import written
    from lisp.text.report import render
    from lisp.values.errors import LispError
    from lisp.values.source import Source, decode_source
    from shellsyntax import READ_TABLE, ProgramReader
    from shellsyntax.check import differences
    from stdlib.shell.syntax.direct import direct_job

    lift_python_limits()
    lisp = Interpreter(repl.INDEXES, READ_TABLE, list, lambda: None)
    lisp.provide("shell", object())
    harmless = [
        name for name, home in lisp.standard.homes.items() if "editor" not in home and "python" not in home
    ]
    imports = {name: name for name in harmless if name not in WITH_EFFECTS}

    def check(data):
        source = Source("fuzz", decode_source(data))
        for lisp_mode in (False, True):
            module = Module("fuzz", lisp.standard.binding)
            module.imports = imports
            try:
                for form, span in iter(ProgramReader(source, lisp_mode, marks=[]).read, None):
                    written(form)
                    if job := direct_job(form, module):
                        job.text()
                    lisp.start(form, module, span)  # It gives the call that would run the form.
                differences(source, lisp_mode)
            except LispError as error:
                render(error, "fuzz")

    return check


def seeds():
    for path in (Path(__file__).parent / "cases").rglob("*.cases"):
        for case in path.read_text().split("\n=== ")[1:]:
            yield case.partition("\n")[2].partition("\n--- ")[0].encode()


def main():
    import atheris

    warnings.simplefilter("error", SyntaxWarning)
    with atheris.instrument_imports(include=["lisp", "shellsyntax", "stdlib"]):
        check = make_checker()
        for seed in seeds():  # This also loads, and so instruments, what is imported lazily.
            check(seed)
    with tempfile.TemporaryDirectory() as corpus:
        for number, seed in enumerate(seeds()):
            Path(corpus, str(number)).write_bytes(seed)
        seconds = sys.argv[1] if sys.argv[1:] else "600"
        atheris.Setup(
            [sys.argv[0], corpus, f"-max_total_time={seconds}", "-max_len=600", "-timeout=30"], check
        )
        atheris.Fuzz()


if __name__ == "__main__":
    main()
