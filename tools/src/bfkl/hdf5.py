"""Opens a result file, or says in one line why it cannot be used."""

import hashlib
import os
import shutil
import tempfile
import weakref
from collections import deque
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

import h5py
import numpy as np

from .errors import BfklError, FileError
from .files import PathLike, input_path

FORMAT_VERSION = 2
_MOST_OPEN = 16


def has_journal(path: Path) -> bool:
    """A run keeps its work there until the file is complete, beside the target if the name is a link."""
    return any(os.path.isdir(f"{name}.journal") for name in (path, os.path.realpath(path)))


def unfinished(path: Path) -> FileError:
    return FileError(f"{path}: the run is unfinished; wait for it, or repeat its command to resume it")


@contextmanager
def _blaming(path: Path) -> Iterator[None]:
    """Blames the file for what h5py and the parsers raise on contents that break the format."""
    try:
        yield
    except (OSError, LookupError, ValueError, TypeError, AttributeError, RuntimeError, OverflowError) as error:
        raise FileError(f"{path}: the file is damaged or cut short ({error})") from error


class Source:
    """A result file that need not stay open, so that there may be thousands, and that can be pickled.

    The few that were opened last do stay open, and so can be read even after a later run replaced them.
    """

    _open: deque["weakref.ref[Source]"] = deque()

    def __init__(self, name: PathLike) -> None:
        self.path = _find(name)
        self._place = self.path.absolute()  # the working directory may change
        if self.path.is_fifo():
            self._place = self._spooled()
        self._closed = False
        self._file: h5py.File | None = None
        self.ladders: dict[str, h5py.Dataset] = {}  # kept, since looking one up takes as long as reading a chunk
        self._hold(_open_file(self._place, self.path))
        with self.reading() as file:
            self._identity = _identity(file)

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | dict(_file=None, ladders={}, _closed=False)

    @contextmanager
    def reading(self) -> Iterator[h5py.File]:
        if self._closed:
            raise BfklError(f"{self.path} was closed; ladders are read only while it is open")
        with _blaming(self.path):
            file = self._file
            if file is None:
                file = _open_file(self._place, self.path)
                if _identity(file) != self._identity:
                    raise FileError(f"{self.path} has changed since it was opened; open it again")
                self._hold(file)
            yield file

    def close(self) -> None:
        if self._file is not None:
            self._file.close()
        self._closed, self._file, self.ladders = True, None, {}

    def _spooled(self) -> Path:
        """HDF5 must seek, so a pipe goes into a temporary file, which lasts as long as this object."""
        descriptor, name = tempfile.mkstemp(prefix="bfkl-", suffix=".h5")
        weakref.finalize(self, _remove, name, os.getpid())
        with open(descriptor, "wb") as copy, self.path.open("rb") as pipe:
            shutil.copyfileobj(pipe, copy)
        return Path(name)

    def _hold(self, file: h5py.File) -> None:
        self._file = file
        with _blaming(self.path):
            self.ladders = dict(file.get("ladders", {}))
        self._open.append(weakref.ref(self))
        if len(self._open) > _MOST_OPEN and (oldest := self._open.popleft()()):
            oldest._file, oldest.ladders = None, {}


def _remove(name: str, owner: int) -> None:
    if os.getpid() == owner:  # and not a worker that was forked from it
        with suppress(OSError):
            os.unlink(name)


def _identity(file: h5py.File) -> bytes:
    return hashlib.sha256(file["summary"][()]).digest()


def _find(name: PathLike) -> Path:
    path = input_path(name)
    names_journal = path.suffix == ".journal" and os.path.isdir(path)
    if names_journal or (not os.path.exists(path) and has_journal(path)):
        raise unfinished(path)
    return path


def _open_file(place: Path, path: Path) -> h5py.File:
    try:
        place.open("rb").close()
    except OSError as error:
        raise FileError(f"{path}: {error.strerror}") from error
    with _blaming(path):
        if not h5py.is_hdf5(place):
            raise FileError(f"{path}: not an HDF5 file; give the .h5 file that bfklmpi wrote")
        # HDF5 refuses to open a file twice with different settings, so the user's own h5py.File needs the
        # default here. Some cluster file systems have no locks, and a finished file needs none.
        try:
            file = h5py.File(place, "r")
        except OSError:
            file = h5py.File(place, "r", locking=False)
        try:
            _require_format(file, path)
        except BaseException:
            file.close()
            raise
    return file


def _require_format(file: h5py.File, path: Path) -> None:
    """HDF5 can crash on a damaged attribute that holds text, so those are looked for but never read."""
    version = file.attrs.get("version") if "format" in file.attrs and "kind" in file.attrs else None
    if version is None:
        raise FileError(f"{path}: an HDF5 file, but not one from bfklmpi")
    if not isinstance(version, np.integer) or version < 1:
        raise ValueError("it has no format version")
    if version > FORMAT_VERSION:
        raise FileError(
            f"{path}: format version {version} is newer than these tools, which read version "
            f"{FORMAT_VERSION}; update them"
        )
