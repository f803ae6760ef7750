"""Streams the group /ladders, so that memory does not grow with the file."""

from bisect import bisect_left
from collections.abc import Iterator
from pathlib import Path

import h5py
import numpy as np

from .errors import BfklError
from .hdf5 import reading
from .ladders import Chunk

CHUNK_SIZE = 1 << 16  # propagators; the arrays then stay in the processor's cache
_INDEX_ROWS = 1 << 16


class LadderStore:
    def __init__(self, file: h5py.File, path: Path) -> None:
        self._file = file
        self._path = path
        self._columns = dict(file["ladders"]) if "ladders" in file else {}
        self.count = len(self._columns["weight"]) if self._columns else 0
        if self._columns:
            self._check_lengths()

    def rows_of(self, point: int) -> range:
        """The ladders of a point, which are one block."""
        if not self.count:
            return range(0)
        self._require_open()
        with reading(self._path):
            start = bisect_left(self._columns["point"], point)
            return range(start, bisect_left(self._columns["point"], point + 1, lo=start))

    def chunks(self, rows: range, size: int) -> Iterator[Chunk]:
        """As many whole ladders at a time as have `size` propagators between them, and at least one."""
        for block in range(rows.start, rows.stop, _INDEX_ROWS):
            yield from self._block_chunks(block, min(block + _INDEX_ROWS, rows.stop), size)

    def _block_chunks(self, start: int, stop: int, size: int) -> Iterator[Chunk]:
        self._require_open()
        with reading(self._path):
            offset, weight = self._columns["offset"][start:stop + 1], self._columns["weight"][start:stop]
            if offset[0] < 0 or offset[-1] > len(self._columns["dy"]) or (offset[1:] <= offset[:-1]).any():
                raise ValueError("/ladders/offset is out of order")
        low = 0
        while low < len(weight):
            high = max(low + 1, int(np.searchsorted(offset, offset[low] + size, side="right")) - 1)
            self._require_open()
            with reading(self._path):
                dy, qx, qy = (self._columns[name][offset[low]:offset[high]] for name in ("dy", "qx", "qy"))
            yield Chunk(start + low, weight[low:high], offset[low:high + 1] - offset[low], dy, qx, qy)
            low = high

    def _require_open(self) -> None:
        if not self._file:
            raise BfklError(f"{self._path} was closed; ladders are read only while it is open")

    def _check_lengths(self) -> None:
        end = self._columns["offset"][-1]
        lengths = dict(point=self.count, offset=self.count + 1, dy=end, qx=end, qy=end)
        for name, length in lengths.items():
            if len(self._columns[name]) != length:
                raise ValueError(f"/ladders/{name} does not have {length} rows")
