"""One result file."""

import json
import sys
from collections.abc import Hashable, Mapping
from functools import cached_property
from typing import Any

import h5py

from . import checksums
from .columns import read_rows, read_units
from .errors import BfklError, NotFound
from .estimates import Coupling, Json
from .hdf5 import Source, has_journal, unfinished
from .intercepts import Intercept, read_intercept
from .keys import KEYS, flatten, listed, main_name
from .paths import PathLike
from .point import Point
from .selection import select, wishes_of
from .store import LadderStore

if sys.version_info >= (3, 11):
    import tomllib
else:
    import tomli as tomllib


class Results:
    """Opens a file from bfklmpi, or raises FileError. Ladders can be read until it is closed."""

    def __init__(self, path: PathLike) -> None:
        self._source = Source(path)
        self.path = self._source.path
        try:
            with self._source.reading() as file:
                self._read_texts(file)
                self._read_points(file)
        except BaseException:
            self.close()
            raise

    def _read_texts(self, file: h5py.File) -> None:
        text = file["summary"][()]
        checksums.check_texts(file["summary"], [text])
        self.summary: Json = json.loads(text)
        if not self.summary["complete"]:
            raise unfinished(self.path)
        checksums.check_texts(file["inputs"], file["inputs"][:])
        self.summary_has_checksum = "checksum" in file["summary"].attrs
        self.method: str = self.summary["method"]
        self.inputs: list[str] = file["inputs"].asstr()[:].tolist()
        self._runs = [dict(flatten(tomllib.loads(text))) for text in self.inputs]
        self.warnings: list[str] = list(self.summary["warnings"])
        if has_journal(self.path):
            self.warnings.append("a later run on this file is unfinished; these are the earlier results")
        if not checksums.AVAILABLE:
            self.warnings.append(checksums.UNAVAILABLE)

    def _read_points(self, file: h5py.File) -> None:
        summaries = self.summary["points"]
        rows = read_rows(file["points"], self.summary, self._runs)
        self.units = read_units(self.summary, rows[0])
        self.axes = list(dict.fromkeys(key for summary in summaries for key in summary.get("settings") or {}))
        shared = {key: values[0] for key, values in self._typed_settings().items() if key not in self.axes}
        self._store = LadderStore(self._source, sum(row["chains"] for row in rows))
        self.stored_ladders = self._store.count
        self.points = [
            Point(index, row, summary, shared, self._store) for index, (row, summary) in enumerate(zip(rows, summaries))
        ]
        self.intercepts = [read_intercept(row) for row in self.summary["intercepts"]]
        self._intercepts = {_model_of(intercept): intercept for intercept in self.intercepts}

    def close(self) -> None:
        self._source.close()

    def __enter__(self) -> "Results":
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def __repr__(self) -> str:
        return f"<Results {self.path}: method {self.method}, {len(self.points)} points>"

    @cached_property
    def couplings(self) -> list[Coupling]:
        return list(dict.fromkeys(point.alpha_s for point in self.points))

    def select(
        self, alpha_s: Any = None, Y: Any = None, settings: Mapping[str, Any] | None = None, **keys: Any
    ) -> list[Point]:
        """The points that have these values, or one of a list of them, as in select(Y=50, mu=[0.5, 1]).

        A key may go without its tables. One with a dot goes into `settings`: {"process.a.Q": 10}.
        """
        typed = [("scan.alpha_s", alpha_s), ("scan.Y", Y), *(settings or {}).items(), *keys.items()]
        try:
            return select(self.points, wishes_of(typed, self.keys))
        except NotFound as error:
            raise NotFound(f"{self.path}: {error}") from None

    def point(self, alpha_s: Coupling, Y: float, settings: Mapping[str, Any] | None = None, **keys: Any) -> Point:
        """The one point that `select` gives. `alpha_s` is a number or "running". Rounding is forgiven."""
        return self._of_one_model(self.select(alpha_s, Y, settings, **keys))

    def intercept(self, alpha_s: Coupling, settings: Mapping[str, Any] | None = None, **keys: Any) -> Intercept:
        return self.intercept_of(self._of_one_model(self.select(alpha_s, None, settings, **keys)))

    def intercept_of(self, point: Point) -> Intercept:
        """A collider's has no fits."""
        none = Intercept(point.alpha_s, None, None, None, None, [], point.settings)
        return self._intercepts.setdefault(_model_of(point), none)

    def verify(self) -> None:
        """Reads every chain and ladder, and raises FileError if one is damaged."""
        if not checksums.AVAILABLE:
            raise BfklError(f"{self.path}: {checksums.UNAVAILABLE}")
        self._store.verify()

    @cached_property
    def settings(self) -> dict[str, list[Any]]:
        """The values of each input key, such as "model.mu". A scanned key has several; merged runs may too."""
        found = self._typed_settings()
        for key in self.axes:
            found[key] = list(dict.fromkeys(p.settings[key] for p in self.points if key in p.settings))
        if "model.n_f" in found and "running" in self.couplings:
            found["model.running.n_f"] = found["model.n_f"]
        return found

    @cached_property
    def keys(self) -> list[str]:
        """Those of the input, and the model's that it leaves at their defaults."""
        named = set(map(main_name, self.settings))
        unnamed = [key for key in KEYS if key not in named and self.points[0].setting(key) is not None]
        return [*self.settings, *unnamed]

    def _typed_settings(self) -> dict[str, list[Any]]:
        found: dict[str, list[Any]] = {"sampler.method": [self.method]}
        for run in self._runs:
            for key, value in run.items():
                if value not in found.setdefault(key, []):
                    found[key].append(value)
        return found

    def _of_one_model(self, points: list[Point]) -> Point:
        values = {key: dict.fromkeys(point.settings.get(key) for point in points) for key in self.axes}
        if choices := [f"{key} ({listed(found)})" for key, found in values.items() if len(found) > 1]:
            raise NotFound(f"{self.path}: several models fit; choose {' and '.join(choices)}")
        return points[0]


def _model_of(result: Point | Intercept) -> Hashable:
    return result.alpha_s, frozenset(result.settings.items())
