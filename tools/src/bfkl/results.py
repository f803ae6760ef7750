"""One result file."""

import json
from typing import Any

import h5py

from . import checksums
from .files import PathLike
from .hdf5 import Source, has_journal, unfinished
from .scan import Scan
from .store import LadderStore
from .verify import verify


class Results(Scan):
    """Opens a file from bfklmpi, or raises FileError. Ladders can be read until it is closed."""

    def __init__(self, path: PathLike) -> None:
        self._source = Source(path)
        try:
            with self._source.reading() as file:
                self._read(file)
        except BaseException:
            self.close()
            raise

    def _read(self, file: h5py.File) -> None:
        text, inputs = bytes(file["summary"][()]), file["inputs"][:].tolist()
        checksums.check_texts(file["summary"], [text])
        checksums.check_texts(file["inputs"], inputs)
        self.summary_has_checksum = "checksum" in file["summary"].attrs
        if not (summary := json.loads(text))["complete"]:
            raise unfinished(self._source.path)
        columns = {name: _cells(name, column, len(summary["points"])) for name, column in file["points"].items()}
        self._store = LadderStore(self._source, sum(point["chains"] for point in summary["points"]))
        super().__init__(self._source.path, summary, [one.decode() for one in inputs], columns, self._store)
        estimates = [column for column, found in self.contents.scalars.items() if found.kind == "estimate"]
        if lost := {column + end for column in estimates for end in ("", "_error")} - set(self.points[0].columns):
            raise ValueError(f"/points lacks {min(lost)}")
        if has_journal(self.path):
            self.warnings.append("a later run on this file is unfinished; these are the earlier results")

    def close(self) -> None:
        self._source.close()

    def __enter__(self) -> "Results":
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def verify(self) -> None:
        """Reads the whole file, and raises FileError if any of it is damaged."""
        self._store.verify()
        with self._source.reading() as file:
            verify(file, self)


def _cells(name: str, column: h5py.Dataset, count: int) -> list[Any]:
    if column.shape != (count,):
        raise ValueError(f"/points/{name} does not have {count} rows")
    checksums.check_column(name, column, cells := column[:])
    if cells.dtype.kind in "OS":
        return [cell.decode() for cell in cells]
    if cells.itemsize == 1:  # a truth value, even if the names FALSE and TRUE are damaged
        return [bool(cell) for cell in cells.tolist()]
    return list(cells.tolist())
