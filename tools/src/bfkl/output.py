"""The one way to write every output, and to tell the user something."""

import io
import os
import re
import secrets
import stat
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO, Any

import h5py

from .errors import BfklError

STANDARD_OUTPUT = Path("-")
_MOST_LINKS = 40


def visible(text: str, can_show: Callable[[str], bool] = str.isprintable) -> str:
    """Spells out control characters and bytes that are not UTF-8, as in \\n."""
    return "".join(c if can_show(c) else c.encode("unicode_escape").decode() for c in text)


def prepare_standard_streams() -> None:
    """The number of a closed stream would go to the next file opened, and a library's messages into that."""
    while (descriptor := os.open(os.devnull, os.O_RDWR)) <= 2:
        pass
    os.close(descriptor)
    if sys.stderr is None:  # or print and argparse would fall back on standard output
        sys.stderr = open(os.devnull, "w")
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8")


def tell(stream: IO[str] | None, line: str) -> None:
    """A remark that nobody can read does not stop the work."""
    if stream is not None:
        try:
            print(visible(line), file=stream, flush=True)
        except OSError:
            _silence(stream)


def require_extension(path: Path, extensions: Sequence[str]) -> str:
    """This also keeps a slip of the hand from replacing an input. A stream gets the first kind by default."""
    if path.suffix.lower() in extensions:
        return path.suffix.lower()
    if is_stream(path):
        return extensions[0]
    raise BfklError(f"{path}: the output's name must end in {' or '.join(extensions)}")


@contextmanager
def replacing(path: Path, binary: bool = False) -> Iterator[IO[Any]]:
    """A file that takes the place of `path` only once it is whole. Missing folders are made.

    Standard output, a pipe or a device is written as it goes, until its reader has all that it wants.
    """
    options: dict[str, Any] = dict(mode="wb") if binary else dict(mode="w", encoding="utf-8", newline="")
    try:
        if path == STANDARD_OUTPUT:
            opened = _standard_output()
        else:
            opened = _stream(path, options) if is_stream(path) else _whole_file(path, options)
        with suppress(BrokenPipeError), opened as file:
            yield file
    except OSError as error:
        name = "to standard output" if path == STANDARD_OUTPUT else path
        raise OSError(f"cannot write {name}: {error.strerror or error}") from error


def _descriptor(path: Path) -> int | None:
    """The open file that a name such as /dev/stdout or /dev/fd/63 stands for."""
    for _ in range(_MOST_LINKS):
        name = os.path.join(os.path.realpath(path.parent), path.name)
        if found := re.fullmatch(rf"(?:/dev|/proc/{os.getpid()})/fd/(\d+)", name):
            return int(found[1])
        if not os.path.islink(path):
            break
        path = path.parent / os.readlink(path)
    return None


def is_stream(path: Path) -> bool:
    special = os.path.exists(path) and not os.path.isfile(path) and not os.path.isdir(path)
    return path == STANDARD_OUTPUT or special or _descriptor(path) is not None


@contextmanager
def _standard_output() -> Iterator[IO[Any]]:
    if sys.stdout is None:
        raise OSError("it is closed")
    try:
        yield sys.stdout
        sys.stdout.flush()
    except OSError:
        _silence(sys.stdout)
        raise


@contextmanager
def _stream(path: Path, options: dict[str, Any]) -> Iterator[IO[Any]]:
    descriptor = _descriptor(path)
    if descriptor in (1, 2) and (sys.__stdout__ if descriptor == 1 else sys.__stderr__) is None:
        raise OSError("it is closed")
    # A copy of the descriptor keeps its place in a file that the shell opened, as with >>.
    with open(path if descriptor is None else os.dup(descriptor), **options) as file:
        yield file


@contextmanager
def _whole_file(path: Path, options: dict[str, Any]) -> Iterator[IO[Any]]:
    target = Path(os.path.realpath(path))
    earlier = _replaceable(path)
    temporary = target.with_name(f".bfkl-{secrets.token_hex(6)}.part")
    target.parent.mkdir(parents=True, exist_ok=True)
    try:
        descriptor = os.open(temporary, os.O_WRONLY | os.O_CREAT | os.O_EXCL, 0o600 if earlier else 0o666)
        with open(descriptor, **options) as file:
            yield file
            file.flush()
            if earlier:
                _inherit(descriptor, earlier)
            os.fsync(descriptor)
        temporary.replace(target)
    finally:
        with suppress(OSError):
            temporary.unlink()


def _replaceable(path: Path) -> os.stat_result | None:
    """What stands there now, if anything."""
    try:
        earlier = path.stat()
    except FileNotFoundError:
        return None
    if stat.S_ISDIR(earlier.st_mode):
        raise OSError("Is a directory")
    if not earlier.st_mode & 0o222 or not os.access(path, os.W_OK):  # the first test is for root
        raise BfklError(f"{path} is write-protected, so it was not replaced")
    if os.access(path, os.R_OK) and h5py.is_hdf5(path):
        raise BfklError(f"{path} is an HDF5 file, or links to one, so it was not replaced")
    return earlier


def _inherit(descriptor: int, earlier: os.stat_result) -> None:
    """Only root may keep the owner, and some file systems have no modes."""
    for owner in (-1, earlier.st_uid):
        with suppress(OSError):
            os.fchown(descriptor, owner, earlier.st_gid)
    with suppress(PermissionError):
        os.fchmod(descriptor, stat.S_IMODE(earlier.st_mode))


def _silence(stream: IO[str]) -> None:
    """Or Python would try again at exit to write what is left, and fail with a status of its own."""
    with suppress(OSError), open(os.devnull, "w") as nowhere:
        os.dup2(nowhere.fileno(), stream.fileno())
