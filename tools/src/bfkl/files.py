"""Files as the user names them, and as outputs name them in turn."""

import os
from collections import Counter
from collections.abc import Iterable
from pathlib import Path
from typing import TypeAlias

from .errors import FileError

PathLike: TypeAlias = str | os.PathLike[str]


def expanded(name: PathLike) -> Path:
    """A shell leaves ~ alone in --output=~/x and in quotes, and so does Python."""
    return Path(os.path.expanduser(name))


def input_path(name: PathLike) -> Path:
    return Path("/dev/stdin") if os.fspath(name) == "-" else expanded(name)


def read_input(name: PathLike) -> bytes:
    try:
        return input_path(name).read_bytes()
    except OSError as error:
        raise FileError(f"{name}: {error.strerror}") from error


def short_names(paths: Iterable[str]) -> dict[str, str]:
    """Each file's name, with only as many folders as tell it from the others. Outputs get passed on."""
    parts = {path: path.strip("/").split("/") for path in paths}
    endings = {path: ["/".join(found[start:]) for start in reversed(range(len(found)))]
               for path, found in parts.items()}
    uses = Counter(ending for found in endings.values() for ending in found)
    return {path: next((one for one in found if uses[one] == 1), found[-1]) for path, found in endings.items()}
