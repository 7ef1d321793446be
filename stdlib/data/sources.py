"""Rows about this machine and this shell."""

from __future__ import annotations

import os
import stat
import time

from stdlib.data.batches import batched
from stdlib.data.values import DataError, Numeral
from stdlib.scheme.io.filesystem import FILE_TYPES

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterator

    from lisp.values.data import Value
    from stdlib.data.batches import Rows
    from stdlib.shell.shell import Shell

PROCESS_FACTS = [
    "pid",
    "ppid",
    "username",
    "name",
    "status",
    "memory_info",
    "cpu_times",
    "create_time",
    "cmdline",
]


def in_batches(source: Callable[..., Iterator[Value]]) -> Callable[..., Rows]:
    return lambda *arguments: batched(source(*arguments))


def moment(seconds: float | None) -> str | None:
    """Local time in ISO 8601."""
    if seconds is None:
        return None
    text = time.strftime("%Y-%m-%dT%H:%M:%S%z", time.localtime(seconds))
    return f"{text[:-2]}:{text[-2:]}"


@in_batches
def dir_rows(paths: list[str], is_long: bool, shows_all: bool) -> Iterator[Value]:
    """A row for each of `paths` that is a file, and for each entry of those that are directories."""
    problems = []
    for path in paths:
        try:
            names = entries(path, shows_all) if os.path.isdir(path) else None
            if names is None:
                yield file_record(path, is_long)
        except (OSError, ValueError) as error:
            problems.append(f"{path}: {getattr(error, 'strerror', 'a file name cannot contain NUL')}")
            continue
        for name in names or ():
            try:
                yield file_record(name, is_long)
            except FileNotFoundError:
                pass  # It was deleted after it was listed.
            except OSError as error:
                problems.append(f"{name}: {error.strerror}")
    if problems:
        raise DataError("\n".join(problems))


def entries(folder: str, shows_all: bool) -> list[str]:
    """As paths, so that another command can find them."""
    names = sorted(name for name in os.listdir(folder) if shows_all or not name.startswith("."))
    return names if folder == "." else [os.path.join(folder, name) for name in names]


def file_record(path: str, is_long: bool) -> dict[str, Value]:
    facts = os.lstat(path)
    kind = FILE_TYPES.get(stat.S_IFMT(facts.st_mode), "other")
    record = {"name": path, "type": kind, "size": facts.st_size, "modified": moment(facts.st_mtime)}
    if not is_long:
        return record
    import grp
    import pwd

    return record | {
        "mode": stat.filemode(facts.st_mode),
        "user": account_name(pwd.getpwuid, facts.st_uid),
        "group": account_name(grp.getgrgid, facts.st_gid),
        "links": facts.st_nlink,
        "inode": facts.st_ino,
        "target": os.readlink(path) if kind == "symlink" else None,
    }


def account_name(find: Callable[[int], Value], number: int) -> str:
    try:
        return str(find(number)[0])
    except KeyError:
        return str(number)


@in_batches
def proc_rows() -> Iterator[Value]:
    """A row for each process. What may not be looked at is null."""
    import psutil

    for process in psutil.process_iter(PROCESS_FACTS):
        facts = process.info
        memory, times = facts["memory_info"], facts["cpu_times"]
        yield (
            {
                "pid": facts["pid"],
                "ppid": facts["ppid"],
                "user": facts["username"],
                "name": facts["name"],
                "status": facts["status"],
                "memory": memory and memory.rss,
                "cpu": times and Numeral(round(times.user + times.system, 2)),
                "started": moment(facts["create_time"]),
                "command": " ".join(facts["cmdline"] or ()),
            }
        )


@in_batches
def disk_rows(shows_all: bool) -> Iterator[Value]:
    """A row for each mounted file system that has a size, or for all of them."""
    import psutil

    for partition in {
        partition.mountpoint: partition for partition in psutil.disk_partitions(all=True)
    }.values():
        try:
            *sizes, percent = psutil.disk_usage(partition.mountpoint)
            usage: list[Value] = [*sizes, Numeral(percent)]
        except OSError:
            usage = [None] * 4
        if usage[0] or shows_all:
            place = {"mount": partition.mountpoint, "device": partition.device, "type": partition.fstype}
            yield place | dict(zip(("size", "used", "free", "percent"), usage, strict=True))


@in_batches
def job_rows(shell: Shell) -> Iterator[Value]:
    """A row for each job in the job table."""
    with shell.signals.shield():
        shell.waiter.reap()
    for job in shell.jobs.all():
        status, pid = job.current_status(), next(iter(job.pids()), None)
        code = status.exit_code if status.finished else None
        yield {"id": job.id, "pid": pid, "status": status.kind, "code": code, "command": job.title()}


@in_batches
def history_rows(shell: Shell) -> Iterator[Value]:
    """A row for each command in the history, oldest first."""
    from stdlib.editor.history import entries

    for number, entry in enumerate(entries(shell), 1):
        when = {"number": number, "time": moment(entry.time)}
        yield when | {"directory": entry.directory, "status": entry.status, "command": entry.text}


BUILTIN_ROWS: dict[str | None, Callable[[Shell], Rows]] = {"jobs": job_rows, "history": history_rows}
