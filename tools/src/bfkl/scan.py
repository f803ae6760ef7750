"""The points and intercepts of a scan, from a file or from `solve`."""

import json
import math
import re
import sys
from collections.abc import Hashable, Mapping
from functools import cached_property
from pathlib import Path
from typing import Any

from .contents import Contents
from .errors import NotFound
from .estimates import Coupling, Json
from .files import short_names
from .intercepts import Intercept, read_intercept
from .keys import flatten, listed
from .migration import migrate
from .point import Point
from .selection import select, wishes_of
from .store import LadderStore

if sys.version_info >= (3, 11):
    import tomllib
else:
    import tomli as tomllib


class Scan:
    """`columns` are those of /points, and `inputs` the TOML of each run. Messages start with `path`."""

    def __init__(
        self, path: Path, summary: dict[str, Any], inputs: list[str], columns: Mapping[str, list[Any]],
        store: LadderStore | None = None,
    ) -> None:
        self.path, self.inputs = path, inputs
        self._runs = [dict(flatten(tomllib.loads(text))) for text in inputs]
        rows = [dict(zip(columns, map(_cell, row))) for row in zip(*columns.values())]
        migrate(summary, rows, self._runs)
        self.summary: Json = summary
        self.contents = Contents(summary)
        self.method: str = summary["method"]
        self.warnings: list[str] = list(summary["warnings"])
        self.stored_ladders = store.count if store else 0
        self.axes = list(dict.fromkeys(key for point in summary["points"] for key in point.get("settings") or {}))
        shared = {key: values[0] for key, values in self._typed_settings().items() if key not in self.axes}
        self.points = [Point(index, row, point, shared, self.contents, store)
                       for index, (row, point) in enumerate(zip(rows, summary["points"], strict=True))]
        self.intercepts = [read_intercept(row) for row in summary["intercepts"]]
        self._intercepts = {_model_of(intercept): intercept for intercept in self.intercepts}

    def __repr__(self) -> str:
        return f"<{type(self).__name__} {self.path}: method {self.method}, {len(self.points)} points>"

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
        """That of a model without an intercept has no fits."""
        none = Intercept(point.alpha_s, None, None, None, None, [], point.settings)
        return self._intercepts.setdefault(_model_of(point), none)

    @cached_property
    def settings(self) -> dict[str, list[Any]]:
        """The values of each input key, such as "model.mu". A scanned key has several; merged runs may too."""
        found = self._typed_settings()
        for key in self.axes:
            found[key] = list(dict.fromkeys(p.settings[key] for p in self.points if key in p.settings))
        return found

    @cached_property
    def keys(self) -> list[str]:
        """Those of the input, and the model's that it leaves at their defaults."""
        unnamed = [key for key in self.contents.keys if self.points[0].setting(key) is not None]
        return list(dict.fromkeys([*self.settings, *unnamed]))

    def without_folders(self, cell: Any) -> Any:
        """Text for an output. Older files hold absolute paths, as the user typed them in the input."""
        if isinstance(cell, str):
            for path, name in self._short_names:
                cell = cell.replace(path, name).replace(_escaped(path), _escaped(name))
        return cell

    @cached_property
    def _short_names(self) -> list[tuple[str, str]]:
        """The longest path first, since another may be its start."""
        values = (one for run in self._runs for value in run.values()
                  for one in (value if isinstance(value, list) else [value]))
        paths = {value for value in values if isinstance(value, str) and re.fullmatch(r"/+[^/* ].*", value)}
        return sorted(short_names(paths).items(), key=lambda pair: -len(pair[0]))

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


def _cell(stored: Any) -> Any:
    """None where it does not apply."""
    return None if stored == "" or (isinstance(stored, float) and math.isnan(stored)) else stored


def _escaped(text: str) -> str:
    """As it stands between quotes in TOML."""
    return json.dumps(text, ensure_ascii=False)[1:-1]


def _model_of(result: Point | Intercept) -> Hashable:
    return result.alpha_s, frozenset(result.settings.items())
