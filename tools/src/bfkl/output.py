"""The one way to write every output, and to tell the user something."""

import os
import secrets
import shutil
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO, Any

import h5py

from .errors import BfklError

STANDARD_OUTPUT = Path("-")


def visible(text: str, can_show: Callable[[str], bool] = str.isprintable) -> str:
    """Spells out control characters and bytes that are not UTF-8, as in \\n."""
    return "".join(c if can_show(c) else c.encode("unicode_escape").decode() for c in text)


def tell(stream: IO[str] | None, line: str) -> None:
    """A remark that nobody can read does not stop the work."""
    if stream is not None:
        try:
            print(visible(line), file=stream, flush=True)
        except OSError:
            _silence(stream)


def remark(message: str) -> None:
    tell(sys.stderr, f"bfkl: {message}")


def is_stream(path: Path) -> bool:
    named = path in (STANDARD_OUTPUT, Path("/dev/stdout")) or path.parent == Path("/dev/fd")
    return named or path.is_fifo() or path.is_char_device()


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
    kind, options = ("b", {}) if binary else ("", dict[str, Any](encoding="utf-8", newline=""))
    try:
        if path == STANDARD_OUTPUT:
            with suppress(BrokenPipeError), _standard_output() as file:
                yield file
        elif is_stream(path):
            with suppress(BrokenPipeError), open(path, "a" + kind, **options) as file:
                yield file
        else:
            with _draft_of(path) as draft, open(draft, "w" + kind, **options) as file:
                yield file
    except OSError as error:
        name = "to standard output" if path == STANDARD_OUTPUT else path
        raise OSError(f"cannot write {name}: {error.strerror or error}") from error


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
def _draft_of(path: Path) -> Iterator[Path]:
    target = Path(os.path.realpath(path))
    with suppress(FileNotFoundError):
        if not target.stat().st_mode & 0o222:
            raise BfklError(f"{path} is write-protected, so it was not replaced")
    if h5py.is_hdf5(target):
        raise BfklError(f"{path} is an HDF5 file, or links to one, so it was not replaced")
    target.parent.mkdir(parents=True, exist_ok=True)
    draft = target.with_name(f".bfkl-{secrets.token_hex(6)}.part")
    draft.touch(exist_ok=False)
    try:
        if target.is_file():
            shutil.copymode(target, draft)
        yield draft
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)


def _silence(stream: IO[str]) -> None:
    """Or Python would try again at exit to write what is left, and fail with a status of its own."""
    with suppress(OSError), open(os.devnull, "w") as nowhere:
        os.dup2(nowhere.fileno(), stream.fileno())
