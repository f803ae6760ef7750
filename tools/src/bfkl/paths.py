"""The one way to find every input, and the names of outputs."""

import os
import stat
from pathlib import Path
from typing import TypeAlias

from .errors import BfklError, FileError

PathLike: TypeAlias = str | os.PathLike[str]


def expanded(name: PathLike) -> Path:
    """A shell leaves ~ alone in --output=~/x and in quotes, and so does Python."""
    path = Path(os.path.expanduser(name))
    if str(path).startswith("~") and len(path.parts) > 1 and not os.path.isdir(path.parts[0]):
        raise BfklError(f"{path}: there is no home folder {path.parts[0]}")
    return path


def find_input(name: PathLike, may_be_pipe: bool = False) -> Path:
    """The path of a file that can be read, or else FileError with the cause."""
    path = expanded(name)
    try:
        mode = path.stat().st_mode
        if stat.S_ISDIR(mode):
            raise FileError(f"{path}: a folder, not a file")
        if stat.S_ISREG(mode):
            path.open("rb").close()
        elif not may_be_pipe:
            raise FileError(f"{path}: not a regular file, which HDF5 needs")
    except OSError as error:
        link = f" (it links to {os.readlink(path)})" if os.path.islink(path) else ""
        raise FileError(f"{path}: {error.strerror}{link}") from error
    return path
