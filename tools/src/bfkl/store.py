"""Streams the groups /ladders and /events, so that memory does not grow with the file.

No ladder is handed out before its whole chain has passed its checksum.
"""

from bisect import bisect_left
from collections.abc import Iterator
from typing import NamedTuple

import h5py
import numpy as np

from . import checksums
from .estimates import Integers
from .hdf5 import Source
from .ladders import CHUNK_SIZE, Chunk

_INDEX_ROWS = 1 << 16


class _Block(NamedTuple):
    """A point's chains. Chain first_task + j has the ladders bounds[j]:bounds[j + 1]."""

    first_task: int
    bounds: Integers


class LadderStore:
    def __init__(self, source: Source, chains: int) -> None:
        self._chains = chains
        self._source = source
        self._blocks: dict[int, _Block] = {}
        self._sound: set[int] = set()  # the chains whose ladders were checked
        with source.reading() as file:
            self.count = len(file["ladders/weight"]) if chains else 0  # the solver has no chains
            if chains:
                self._check_lengths(file["ladders"], _events(file), file["tasks"])

    def rows_of(self, point: int) -> range:
        """The ladders of a point, which are one block."""
        return range(*self._block(point).bounds[[0, -1]].tolist()) if self.count else range(0)

    def chunks(self, point: int, size: int) -> Iterator[Chunk]:
        """As many whole ladders at a time as have `size` propagators between them, and at least one."""
        rows = self.rows_of(point)
        for start in range(rows.start, rows.stop, _INDEX_ROWS):
            yield from self._chunks(self._block(point), start, min(start + _INDEX_ROWS, rows.stop), size)

    def verify(self) -> None:
        with self._source.reading() as file:
            for start in range(0, self._chains, _INDEX_ROWS):
                tasks = checksums.checked_tasks(file["tasks"], start, start + _INDEX_ROWS)
                checksums.check_tallies(file["tallies"], tasks, start)
                checksums.check_ladders(dict(file["ladders"]), _events(file), tasks, start)
                _check_owners(file["ladders"], tasks, start)

    def _block(self, point: int) -> _Block:
        if point not in self._blocks:
            with self._source.reading() as file:
                owners = file["tasks/point"]
                start = bisect_left(owners, point)
                stop = bisect_left(owners, point + 1, lo=start)
                # A damaged row that misled the search would be among these or next to them.
                before = min(start, 1)
                tasks = checksums.checked_tasks(file["tasks"], start - before, stop + 1)
                ends = np.append(tasks["first_ladder"], tasks["first_ladder"][-1] + tasks["ladders"][-1])
                self._blocks[point] = _Block(start, ends[before:before + stop - start + 1])
        return self._blocks[point]

    def _chunks(self, block: _Block, start: int, stop: int, size: int) -> Iterator[Chunk]:
        with self._source.reading() as file:
            offset, weight = file["ladders/offset"][start:stop + 1], file["ladders/weight"][start:stop]
            if offset[0] < 0 or offset[-1] > len(file["ladders/dy"]) or (offset[1:] <= offset[:-1]).any():
                raise ValueError("/ladders/offset is out of order")
            # A column that belongs to other points is NaN here.
            events = {name: column[start:stop] for name, column in _events(file).items()}
            events = {name: column for name, column in events.items() if not np.isnan(column).all()}
        low = checked = 0
        while low < len(weight):
            high = max(low + 1, int(np.searchsorted(offset, offset[low] + size, side="right")) - 1)
            if high > checked:  # some way ahead, since each check has a fixed cost
                checked = max(high, int(np.searchsorted(offset[:-1], offset[low] + 16 * CHUNK_SIZE)))
                self._check(block, start + low, start + checked)
            with self._source.reading():
                columns = self._source.ladders
                dy, qx, qy = (columns[name][offset[low]:offset[high]] for name in ("dy", "qx", "qy"))
            yield Chunk(start + low, weight[low:high], offset[low:high + 1] - offset[low], dy, qx, qy,
                        record={name: column[low:high] for name, column in events.items()})
            low = high

    def _check(self, block: _Block, start: int, stop: int) -> None:
        """The chains that hold these ladders."""
        first, last = block.first_task + np.searchsorted(block.bounds, [start, stop - 1], side="right") - 1
        if fresh := [task for task in range(first, last + 1) if task not in self._sound]:
            with self._source.reading() as file:
                tasks = checksums.checked_tasks(file["tasks"], fresh[0], fresh[-1] + 1)
                checksums.check_ladders(self._source.ladders, _events(file), tasks, fresh[0])
            self._sound.update(fresh)

    def _check_lengths(self, columns: h5py.Group, events: dict[str, h5py.Dataset], tasks: h5py.Group) -> None:
        last = checksums.checked_tasks(tasks, self._chains - 1, self._chains + 1)
        if (last["first_ladder"] + last["ladders"]).tolist() != [self.count]:
            raise ValueError("/tasks does not end with the last chain and ladder")
        end = columns["offset"][-1]
        lengths = dict(point=self.count, task=self.count, offset=self.count + 1, dy=end, qx=end, qy=end)
        for name, length in lengths.items():
            if len(columns[name]) != length:
                raise ValueError(f"/ladders/{name} does not have {length} rows")
        for name, column in events.items():
            if len(column) != self.count:
                raise ValueError(f"/events/{name} does not have {self.count} rows")


def _events(file: h5py.File) -> dict[str, h5py.Dataset]:
    return dict(file.get("events", {}))


def _check_owners(columns: h5py.Group, tasks: checksums.Tasks, first_task: int) -> None:
    """/ladders/task and /ladders/point have no checksum, but follow from /tasks."""
    ends = tasks["first_ladder"] + tasks["ladders"]
    for start in range(tasks["first_ladder"][0], ends[-1], _INDEX_ROWS):
        stop = min(start + _INDEX_ROWS, ends[-1])
        owner = np.searchsorted(ends, np.arange(start, stop), side="right")
        for name, expected in [("task", first_task + owner), ("point", tasks["point"][owner])]:
            if (columns[name][start:stop] != expected).any():
                raise ValueError(f"/ladders/{name} does not agree with /tasks")
