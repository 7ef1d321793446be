"""Files and directories as a whole."""

from __future__ import annotations

import os
import stat

from lisp.expand.exports import Exports
from lisp.runtime.arguments import items_of, text_of
from lisp.values.data import decode, encode, make_list, new_string, symbol
from stdlib.scheme.checks import natural_of
from stdlib.scheme.io.files import APPEND, OVERWRITE, FileInput, FileOutput, TextFileInput, from_path, path_of
from stdlib.scheme.textual.text import string_lines

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lisp.values.data import Value

exports = Exports()
FILE_TYPES = {
    stat.S_IFREG: "file",
    stat.S_IFDIR: "dir",
    stat.S_IFLNK: "symlink",
    stat.S_IFIFO: "fifo",
    stat.S_IFSOCK: "socket",
    stat.S_IFCHR: "char-device",
    stat.S_IFBLK: "block-device",
}


@exports.procedure("directory-list")
def directory_list(directory: Value = ".") -> Value:
    """The names in DIRECTORY, sorted, without . and .. and without the directory before them."""
    names = sorted([decode(os.fsencode(name)) for name in os.listdir(path_of(directory))])
    return make_list([new_string(name) for name in names])


@exports.procedure("directory-walk")
def directory_walk(directory: Value = ".") -> Value:
    """The sorted paths of all that is under DIRECTORY, at any depth. Symbolic links are not followed."""
    paths, pending = [], [path_of(directory)]
    while pending:
        with os.scandir(pending.pop()) as entries:
            for entry in entries:
                paths.append(entry.path)
                if entry.is_dir(follow_symlinks=False):
                    pending.append(entry.path)
    return make_list([from_path(path) for path in sorted(paths)])


@exports.procedure("file-type")
def file_type(path: Value, follow: Value = True) -> Value:
    """One of the symbols file, dir, fifo, socket, char-device and block-device, or #f if PATH does not exist.
    If FOLLOW is #f, a symbolic link gives symlink."""
    try:
        mode = os.stat(path_of(path), follow_symlinks=follow is not False).st_mode
    except (FileNotFoundError, NotADirectoryError):
        return False
    return symbol(FILE_TYPES.get(stat.S_IFMT(mode), "unknown"))


@exports.procedure("file-regular?")
def is_regular(path: Value) -> bool:
    """Whether PATH is an ordinary file, or a link to one."""
    return os.path.isfile(path_of(path))


@exports.procedure("file-directory?")
def is_directory(path: Value) -> bool:
    """Whether PATH is a directory, or a link to one."""
    return os.path.isdir(path_of(path))


@exports.procedure("file-symlink?")
def is_symlink(path: Value) -> bool:
    """Whether PATH is a symbolic link."""
    return os.path.islink(path_of(path))


@exports.procedure("file-readable?")
def is_readable(path: Value) -> bool:
    """Whether we may read PATH."""
    return os.access(path_of(path), os.R_OK)


@exports.procedure("file-writable?")
def is_writable(path: Value) -> bool:
    """Whether we may write PATH."""
    return os.access(path_of(path), os.W_OK)


@exports.procedure("file-executable?")
def is_executable(path: Value) -> bool:
    """Whether we may run PATH, or enter it."""
    return os.access(path_of(path), os.X_OK)


@exports.procedure("file-size")
def file_size(path: Value) -> int:
    """The number of bytes in the file PATH."""
    return os.stat(path_of(path)).st_size


@exports.procedure("file-modification-time")
def file_modification_time(path: Value) -> float:
    """When PATH was last changed, in seconds since the start of 1970."""
    return os.stat(path_of(path)).st_mtime


@exports.procedure("file-mode")
def file_mode(path: Value) -> int:
    """The permissions of PATH, such as #o644."""
    return stat.S_IMODE(os.stat(path_of(path)).st_mode)


@exports.procedure("file-mode-set!")
def file_mode_set(path: Value, mode: Value) -> None:
    """Make MODE, such as #o755, the permissions of PATH."""
    os.chmod(path_of(path), natural_of(mode))


@exports.procedure("file-rename", "rename-file")
def file_rename(old: Value, new: Value) -> None:
    """Give the file OLD the name NEW on the same file system, in place of any file of that name."""
    os.replace(path_of(old), path_of(new))


@exports.procedure("file-copy", "copy-file")
def file_copy(source: Value, target: Value) -> None:
    """Copy the contents and permissions of the file SOURCE to TARGET, or into it if it is a directory."""
    import shutil

    shutil.copy(path_of(source), path_of(target))


@exports.procedure("make-symlink")
def make_symlink(target: Value, path: Value) -> None:
    """Make PATH a symbolic link to TARGET."""
    os.symlink(path_of(target), path_of(path))


@exports.procedure("read-symlink")
def read_symlink(path: Value) -> Value:
    """What the symbolic link PATH points to."""
    return from_path(os.readlink(path_of(path)))


@exports.procedure("make-directory")
def make_directory(path: Value) -> None:
    """Make the directory PATH. It is an error if it exists, or if its parent does not."""
    os.mkdir(path_of(path))


@exports.procedure("make-directories")
def make_directories(path: Value) -> None:
    """Make the directory PATH and its parents, as far as they are missing."""
    os.makedirs(path_of(path), exist_ok=True)


@exports.procedure("delete-directory")
def delete_directory(path: Value) -> None:
    """Remove the empty directory PATH."""
    os.rmdir(path_of(path))


@exports.procedure("delete-tree")
def delete_tree(path: Value) -> None:
    """Remove PATH and all that is under it, if it exists. A symbolic link is removed, never followed."""
    import shutil

    kind = file_type(path, follow=False)
    if kind is symbol("dir") and not os.path.islink(path_of(path).rstrip("/")):
        shutil.rmtree(path_of(path))
    elif kind:
        os.unlink(path_of(path).rstrip("/"))


@exports.procedure("%make-temporary")
def make_temporary(folder: Value, prefix: Value, is_directory: Value) -> Value:
    """A new file or directory in FOLDER that only we can use."""
    import tempfile

    if is_directory:
        return from_path(tempfile.mkdtemp(prefix=path_of(prefix), dir=os.path.abspath(path_of(folder))))
    descriptor, path = tempfile.mkstemp(prefix=path_of(prefix), dir=path_of(folder))
    os.close(descriptor)
    return from_path(path)


def contents(port: FileInput) -> bytes:
    try:
        return port.read_all()
    finally:
        port.close()


def store(path: Value, data: bytes | bytearray, append: Value) -> None:
    port = FileOutput(path, OVERWRITE if append is False else APPEND)
    try:
        port.write_bytes(data)
    finally:
        port.close()


@exports.procedure("file->string", "read-file")
def file_to_string(path: Value) -> Value:
    """All of the file PATH as a string that keeps every byte: a byte-order mark and CRLF too.
    For text that was saved as UTF-16, use file->lines or open-input-file."""
    return new_string(decode(contents(FileInput(path))))


@exports.procedure("file->lines")
def file_to_lines(path: Value) -> Value:
    """A list of the lines of the file PATH. A byte-order mark is left out, and UTF-16 and UTF-32 are decoded."""
    return string_lines(decode(contents(TextFileInput(path))))


@exports.procedure("file->bytevector")
def file_to_bytevector(path: Value) -> bytearray:
    """All the bytes of the file PATH."""
    return bytearray(contents(FileInput(path)))


@exports.procedure("write-file")
def write_file(path: Value, content: Value, append: Value = False) -> None:
    """Make a string or bytevector the whole of the file PATH, or if APPEND is true add it to the end."""
    store(path, content if type(content) is bytearray else encode(text_of(content)), append)


@exports.procedure("write-file-lines")
def write_file_lines(path: Value, lines: Value, append: Value = False) -> None:
    """Like write-file, for a list of strings, with a newline after each."""
    store(path, encode("".join([text_of(line) + "\n" for line in items_of(lines)])), append)
