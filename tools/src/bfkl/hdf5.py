"""Opens a result file, or says in one line why it cannot be used."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import h5py
import numpy as np

from .errors import FileError

FORMAT_VERSION = 1


def journal_of(path: Path) -> Path:
    """Where a run keeps its work until the file is complete."""
    return Path(f"{path}.journal")


def unfinished(path: Path) -> FileError:
    return FileError(f"{path}: the run is unfinished; wait for it, or repeat its command to resume it")


@contextmanager
def reading(path: Path) -> Iterator[None]:
    """Blames the file for what h5py and the parsers raise on contents that break the format."""
    try:
        yield
    except (OSError, LookupError, ValueError, TypeError, AttributeError, RuntimeError) as error:
        raise FileError(f"{path}: the file is damaged or cut short ({error})") from error


def open_file(path: Path) -> h5py.File:
    _require_hdf5(path)
    with reading(path):
        # HDF5 refuses to open a file twice with different settings, so the user's own h5py.File needs the
        # default here. Some cluster file systems have no locks, and a finished file needs none.
        try:
            file = h5py.File(path, "r")
        except OSError:
            file = h5py.File(path, "r", locking=False)
        try:
            _require_format(file, path)
        except BaseException:
            file.close()
            raise
    return file


def _require_hdf5(path: Path) -> None:
    if os.path.isdir(path):
        raise unfinished(path) if path.suffix == ".journal" else FileError(f"{path}: a folder, not a file")
    if not os.path.exists(path) and os.path.isdir(journal_of(path)):
        raise unfinished(path)
    try:
        if os.path.exists(path) and not os.path.isfile(path):
            raise FileError(f"{path}: not a regular file, which HDF5 needs")
        path.open("rb").close()
    except OSError as error:
        raise FileError(f"{path}: {error.strerror}") from error
    with reading(path):
        if not h5py.is_hdf5(path):
            raise FileError(f"{path}: not an HDF5 file; give the .h5 file that bfklmpi wrote")


def _require_format(file: h5py.File, path: Path) -> None:
    name, version = file.attrs.get("format"), file.attrs.get("version")
    if not isinstance(name, (str, bytes)) or name not in ("bfklmpi", b"bfklmpi"):
        raise FileError(f"{path}: an HDF5 file, but not one from bfklmpi")
    if not isinstance(version, np.integer) or version < 1:
        raise ValueError("it has no format version")
    if version > FORMAT_VERSION:
        raise FileError(
            f"{path}: format version {version} is newer than these tools, which read version "
            f"{FORMAT_VERSION}; update them"
        )
