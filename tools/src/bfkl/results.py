"""One result file."""

import json
import math
import os
import sys
from collections.abc import Iterable, Iterator
from functools import cached_property
from pathlib import Path
from typing import Any

import h5py

from .errors import NotFound
from .estimates import Coupling, Json
from .hdf5 import journal_of, open_file, reading, unfinished
from .intercepts import Intercept, read_intercept
from .point import COLUMNS, Point
from .store import LadderStore

if sys.version_info >= (3, 11):
    import tomllib
else:
    import tomli as tomllib


class Results:
    """Opens a file from bfklmpi, or raises FileError. Ladders can be read until it is closed."""

    def __init__(self, path: str | os.PathLike[str]) -> None:
        self.path = Path(path)
        self._file = open_file(self.path)
        try:
            with reading(self.path):
                self._read()
        except BaseException:
            self.close()
            raise

    def _read(self) -> None:
        self.summary: Json = json.loads(self._file["summary"][()])
        if not self.summary["complete"]:
            raise unfinished(self.path)
        self.method: str = self.summary["method"]
        self.inputs: list[str] = _column(self._file["inputs"])
        self._settings = [dict(flatten(tomllib.loads(text))) for text in self.inputs]
        self.warnings: list[str] = list(self.summary["warnings"])
        if os.path.isdir(journal_of(self.path)):
            self.warnings.append("a later run on this file is unfinished; these are the earlier results")

        columns = {name: _column(dataset) for name, dataset in self._file["points"].items()}
        rows = self.summary["points"]
        _check_points(columns, rows)
        store = LadderStore(self._file, self.path)
        self.stored_ladders = store.count
        self.points = [Point(index, columns, row, store) for index, row in enumerate(rows)]
        self.intercepts = [read_intercept(row) for row in self.summary["intercepts"]]

    def close(self) -> None:
        self._file.close()

    def __enter__(self) -> "Results":
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def __repr__(self) -> str:
        return f"<Results {self.path}: method {self.method}, {len(self.points)} points>"

    @cached_property
    def couplings(self) -> list[Coupling]:
        return list(dict.fromkeys(point.alpha_s for point in self.points))

    def point(self, alpha_s: Coupling, Y: float) -> Point:
        """`alpha_s` is a number or "running". Rounding, as in 3 * 0.1, is forgiven."""
        alpha_s = self.intercept(alpha_s).alpha_s
        points = [point for point in self.points if point.alpha_s == alpha_s]
        nearest = min(points, key=lambda point: abs(point.Y - Y))
        if not same_number(nearest.Y, Y):
            raise NotFound(f"{self.path} has no Y = {Y} at alpha_s = {alpha_s}, only "
                           + listed(point.Y for point in points))
        return nearest

    def intercept(self, alpha_s: Coupling) -> Intercept:
        for intercept in self.intercepts:
            if same_number(intercept.alpha_s, alpha_s):
                return intercept
        raise NotFound(f"{self.path} has no alpha_s = {alpha_s!r}, only {listed(self.couplings)}")

    @cached_property
    def settings(self) -> dict[str, list[Any]]:
        """The values of each input key, such as "model.mu". Only merged runs can give a key several."""
        found: dict[str, list[Any]] = {"sampler.method": [self.method]}
        for run in self._settings:
            for key, value in run.items():
                if value not in found.setdefault(key, []):
                    found[key].append(value)
        return found


def same_number(a: Coupling, b: Coupling) -> bool:
    return a == b if isinstance(a, str) or isinstance(b, str) else math.isclose(a, b, rel_tol=1e-12)


def listed(values: Iterable[Coupling], most: int = 12) -> str:
    texts = [value if isinstance(value, str) else f"{value:.12g}" for value in values]
    return ", ".join(texts if len(texts) <= most else [*texts[:most - 1], "...", texts[-1]])


def flatten(table: Json, prefix: str = "") -> Iterator[tuple[str, Any]]:
    """Nested tables as dotted keys. A range of the input stays one value."""
    for key, value in table.items():
        if isinstance(value, dict) and "from" not in value:
            yield from flatten(value, f"{prefix}{key}.")
        else:
            yield prefix + key, value


def _check_points(columns: Json, rows: list[Json]) -> None:
    """Finds on opening what would otherwise fail halfway through a command."""
    if not rows or columns["Y"] != [row["Y"] for row in rows]:
        raise ValueError("/points and /summary hold different points")
    for name in [*COLUMNS, *columns]:
        if len(columns.get(name, ())) != len(rows):
            raise ValueError(f"/points/{name} does not have {len(rows)} rows")
    for row in rows:
        if missing := {"profile", "fits", "metropolis", "jets", "multiplicity_distribution"} - row.keys():
            raise ValueError(f"a point in /summary lacks {min(missing)}")


def _column(dataset: h5py.Dataset) -> list[Any]:
    return list((dataset.asstr() if h5py.check_string_dtype(dataset.dtype) else dataset)[:].tolist())
