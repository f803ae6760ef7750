"""The one way to find every input, and the names of outputs."""

import os
import selectors
import stat
from pathlib import Path
from typing import BinaryIO, TypeAlias

from .errors import BfklError, FileError

PathLike: TypeAlias = str | os.PathLike[str]

_WAIT_FOR_WRITER = 3.0  # seconds


def expanded(name: PathLike) -> Path:
    """A shell leaves ~ alone in --output=~/x and in quotes, and so does Python."""
    path = Path(os.path.expanduser(name))
    if str(path).startswith("~") and len(path.parts) > 1 and not os.path.isdir(path.parts[0]):
        raise BfklError(f"{path}: there is no home folder {path.parts[0]}")
    return path


def find_input(name: PathLike) -> Path:
    """The path of a file or pipe that can be read, or else FileError with the cause. - is standard input."""
    path = Path("/dev/stdin") if os.fspath(name) == "-" else expanded(name)
    try:
        mode = path.stat().st_mode
        if stat.S_ISDIR(mode):
            raise FileError(f"{path}: a folder, not a file")
        if stat.S_ISREG(mode):
            path.open("rb").close()
    except OSError as error:
        link = f" (it links to {os.readlink(path)})" if os.path.islink(path) else ""
        raise FileError(f"{path}: {error.strerror}{link}") from error
    return path


def open_input(path: Path) -> BinaryIO:
    """A named pipe that nothing writes to is an error, where `open` would wait for ever."""
    try:
        file = open(path, "rb", opener=lambda name, flags: os.open(name, flags | os.O_NONBLOCK))
    except OSError as error:
        raise FileError(f"{path}: {error.strerror}") from error
    if path.is_fifo():
        with selectors.PollSelector() as selector:
            selector.register(file, selectors.EVENT_READ)
            selector.select(_WAIT_FOR_WRITER)
    os.set_blocking(file.fileno(), True)  # now a read waits for a writer that is there, and for no other
    if path.is_fifo() and not file.peek(1):
        file.close()
        raise FileError(f"{path}: not a regular file, but a pipe into which nothing was written")
    return file


def read_input(name: PathLike) -> tuple[Path, bytes]:
    with open_input(path := find_input(name)) as file:
        return path, file.read()
