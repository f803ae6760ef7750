"""The XXH3 hashes with which bfklmpi guards a file; see docs/file-format.md. A mismatch raises ValueError."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any

import h5py
import numpy as np
import xxhash
from numpy.typing import NDArray

# A row of /tasks, in the order in which it is hashed.
_TASK_COLUMNS = (
    "seed", "point", "chain", "trials", "accepted", "offered", "ladders", "log_bound",
    *(f"{name}_{part}" for name in ("weight", "accepted_weight") for part in ("a", "b", "aa", "ab", "bb")),
    "weight_fourths", "bound", "first_ladder", "first_propagator", "propagators", "first_tally", "tallies",
    "tally_checksum", "ladder_checksum",
)
_SLAB = 1 << 17  # rows that are read at a time

Tasks = Mapping[str, NDArray[Any]]


def check_texts(dataset: h5py.Dataset, texts: Iterable[bytes]) -> None:
    """/inputs, and /summary where it has a checksum."""
    if "checksum" in dataset.attrs and _chained(texts) != int(dataset.attrs["checksum"]) % 2**64:
        raise ValueError(f"{dataset.name} fails its checksum")


def check_column(name: str, dataset: h5py.Dataset, cells: NDArray[Any]) -> None:
    """One of /points. The hash is of what was read, so it covers the type too."""
    parts: list[bytes] = cells.tolist() if cells.dtype.kind in "OS" else [_little_endian(cells)]
    check_texts(dataset, [name.encode(), *parts])


def _little_endian(cells: NDArray[Any]) -> bytes:
    return cells.astype(cells.dtype.newbyteorder("<")).tobytes()


def checked_tasks(group: h5py.Group, start: int, stop: int) -> Tasks:
    """Some rows of /tasks."""
    tasks = {name: group[name][start:stop] for name in (*_TASK_COLUMNS, "checksum")}
    rows = np.column_stack([_words(tasks[name]) for name in _TASK_COLUMNS])
    _compare(map(xxhash.xxh3_64_intdigest, rows), tasks["checksum"], "row {} of /tasks", start)
    return tasks


def check_ladders(columns: Mapping[str, h5py.Dataset], events: Mapping[str, h5py.Dataset], tasks: Tasks,
                  first_task: int) -> None:
    """The ladders and event records of chains that follow each other."""
    ladders = _bounds(tasks["first_ladder"], tasks["ladders"])
    propagators = _bounds(tasks["first_propagator"], tasks["propagators"])
    if columns["offset"][ladders[0]] != propagators[0]:
        raise ValueError("/ladders/offset does not agree with /tasks")
    hashes = [
        _hashes(_rows(columns["weight"]), ladders),
        _hashes(lambda start, stop: np.diff(columns["offset"][start:stop + 1]), ladders),
        *(_hashes(_rows(columns[name]), propagators) for name in ("dy", "qx", "qy")),
    ]
    names = sorted(events)
    hashes += (_hashes(_rows(events[name]), ladders) for name in names)
    found = (_chained([*(part.to_bytes(8, "little") for part in parts), *map(str.encode, names)])
             for parts in zip(*hashes))
    _compare(found, tasks["ladder_checksum"], "the ladders of row {} of /tasks", first_task)


def check_tallies(tallies: h5py.Dataset, tasks: Tasks, first_task: int) -> None:
    found = _hashes(_rows(tallies), _bounds(tasks["first_tally"], tasks["tallies"]))
    _compare(found, tasks["tally_checksum"], "the tallies of row {} of /tasks", first_task)


def _words(column: NDArray[Any]) -> NDArray[np.uint64]:
    return np.frombuffer(_little_endian(column), np.uint64)


def _compare(found: Iterable[int], expected: NDArray[Any], what: str, first_task: int) -> None:
    for row, (one, other) in enumerate(zip(found, expected.tolist(), strict=True), first_task):
        if one != other:
            raise ValueError(f"a wrong checksum for {what.format(row)}")


def _chained(parts: Iterable[bytes]) -> int:
    """Each part's hash is the seed of the next."""
    seed = 0
    for part in parts:
        seed = xxhash.xxh3_64_intdigest(part, seed)
    return seed


def _bounds(first: NDArray[Any], count: NDArray[Any]) -> list[int]:
    return [*first.tolist(), int(first[-1] + count[-1])]


def _rows(dataset: h5py.Dataset) -> Callable[[int, int], NDArray[Any]]:
    return lambda start, stop: np.asarray(dataset[start:stop])


def _hashes(read: Callable[[int, int], NDArray[Any]], bounds: list[int]) -> Iterator[int]:
    """Of the rows between each bound and the next, in constant memory however long or short they are."""
    slab: NDArray[Any] = np.empty(0)
    for position, end in zip(bounds, bounds[1:]):
        state = xxhash.xxh3_64()
        while position < end:
            if not len(slab) and not len(slab := read(position, min(position + _SLAB, bounds[-1]))):
                raise ValueError("a column ends before its chains do")
            part, slab = slab[:end - position], slab[end - position:]
            state.update(part.data if part.dtype.isnative else _little_endian(part))
            position += len(part)
        yield state.intdigest()
