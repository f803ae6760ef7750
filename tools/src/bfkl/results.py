"""One result file."""

import json
import math
from typing import Any

import h5py
from numpy.typing import NDArray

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
        rows = _read_rows(file["points"], len(summary["points"]))
        self._store = LadderStore(self._source, sum(point["chains"] for point in summary["points"]))
        super().__init__(self._source.path, summary, [one.decode() for one in inputs], rows, self._store)
        estimates = [column for column, found in self.contents.scalars.items() if found.kind == "estimate"]
        if lost := {column + end for column in estimates for end in ("", "_error")} - rows[0].keys():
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


def _read_rows(group: h5py.Group, count: int) -> list[dict[str, Any]]:
    """None is a cell that does not apply."""
    columns = {}
    for name, dataset in group.items():
        if dataset.shape != (count,):
            raise ValueError(f"/points/{name} does not have {count} rows")
        checksums.check_column(name, dataset, cells := dataset[:])
        columns[name] = _cells(cells)
    return [dict(zip(columns, row)) for row in zip(*columns.values())]


def _cells(array: NDArray[Any]) -> list[Any]:
    if array.dtype.kind in "OS":
        return [cell.decode() or None for cell in array]
    if array.itemsize == 1:  # a truth value, even if the names FALSE and TRUE are damaged
        return [bool(cell) for cell in array.tolist()]
    return [None if math.isnan(cell) else cell for cell in array.tolist()]
