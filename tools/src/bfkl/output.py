"""Writing files, and showing text that came from the user."""

import os
import secrets
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO, Any

from .errors import BfklError


def visible(text: str, can_show: Callable[[str], bool] = str.isprintable) -> str:
    """Spells out control characters and bytes that are not UTF-8, as in \\n."""
    return "".join(c if can_show(c) else c.encode("unicode_escape").decode() for c in text)


def require_extension(path: Path, extensions: Sequence[str]) -> str:
    """This also keeps a slip of the hand from replacing a result file."""
    if path.suffix.lower() not in extensions:
        raise BfklError(f"{path}: the output's name must end in {' or '.join(extensions)}")
    return path.suffix.lower()


@contextmanager
def replacing(path: Path, binary: bool = False) -> Iterator[IO[Any]]:
    """A new file that takes the place of `path` only once it is whole. Missing folders are made."""
    target = Path(os.path.realpath(path))
    temporary = target.with_name(f".bfkl-{secrets.token_hex(6)}.part")
    mode, encoding, newline = ("xb", None, None) if binary else ("x", "utf-8", "")
    try:
        with suppress(FileExistsError):  # opening the file then gives the clearer "Not a directory"
            target.parent.mkdir(parents=True, exist_ok=True)
        with temporary.open(mode, encoding=encoding, newline=newline) as file:
            yield file
        temporary.replace(target)
    except OSError as error:
        raise OSError(f"cannot write {path}: {error.strerror or error}") from error
    finally:
        with suppress(OSError):
            temporary.unlink()
