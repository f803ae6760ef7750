"""The files that one command works on, and the points chosen from them."""

import difflib
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from .errors import BfklError, NotFound
from .estimates import Coupling
from .intercepts import Intercept
from .point import Point
from .results import Results, listed, same_number

_PHYSICS_KEYS = ("model.", "process.", "jets.", "sampler.method", "sampler.q_max")
SCAN_KEYS = ("scan.alpha_s", "scan.Y")


@dataclass(frozen=True, eq=False)
class Series:
    """The chosen points of one file at one coupling, by rising Y."""

    file: int  # its place in Study.files
    results: Results
    intercept: Intercept
    points: list[Point]

    @property
    def alpha_s(self) -> Coupling:
        return self.intercept.alpha_s


class Study:
    def __init__(
        self, files: Sequence[Results], against: str | None = None, couplings: Sequence[Coupling] = (),
        rapidities: Sequence[float] = (),
    ) -> None:
        self.files = files
        self.against = None if against is None else _resolve_key(files, against)
        self.series = [
            series for index, results in enumerate(files)
            for series in _series_of(index, results, couplings, rapidities)
        ]
        _require_chosen("alpha_s", couplings, [alpha_s for file in files for alpha_s in file.couplings])
        candidates = [p.Y for file in files for p in file.points if _is_chosen(p.alpha_s, couplings)]
        _require_chosen("Y", rapidities, candidates)
        self.couplings = list(dict.fromkeys(series.alpha_s for series in self.series))
        self.couplings_were_chosen = bool(couplings)
        self.names = _distinct_names(files)
        self._differing_keys = [
            key for key in _all_keys(files)
            if key.startswith(_PHYSICS_KEYS) and len({_text(f, key) for f in files} - {""}) > 1
        ]

    def label(self, file: int) -> str:
        """A file's name, and what sets it apart from the others."""
        differences = self.differences(file)
        if self.against and self.against not in SCAN_KEYS and _text(self.files[file], self.against):
            differences = ", ".join(filter(None, [_assignment(self.files[file], self.against), differences]))
        return f"{self.names[file]} ({differences})" if differences else self.names[file]

    def differences(self, file: int) -> str:
        """The file's settings of the physics that other files do not share, the `against` key aside."""
        results = self.files[file]
        keys = [key for key in self._differing_keys if key != self.against and _text(results, key)]
        return ", ".join(_assignment(results, key) for key in keys)

    def against_value(self, series: Series, point: Point | None = None) -> Any:
        """None where the key does not apply."""
        if self.against == "scan.alpha_s":
            return series.alpha_s
        if self.against == "scan.Y":
            return point and point.Y
        if not self.against or (self.against.startswith("model.running.") and series.alpha_s != "running"):
            return None
        value = series.results.settings.get(self.against, [None])[0]
        return str(value) if isinstance(value, (list, dict)) else value


def _series_of(
    file: int, results: Results, couplings: Sequence[Coupling], rapidities: Sequence[float]
) -> list[Series]:
    points: dict[Coupling, list[Point]] = {}
    for point in results.points:
        if _is_chosen(point.alpha_s, couplings) and _is_chosen(point.Y, rapidities):
            points.setdefault(point.alpha_s, []).append(point)
    return [Series(file, results, row, points[row.alpha_s])
            for row in results.intercepts if row.alpha_s in points]


def _is_chosen(value: Coupling, chosen: Sequence[Coupling]) -> bool:
    return not chosen or any(same_number(value, other) for other in chosen)


def _require_chosen(name: str, chosen: Sequence[Coupling], present: Sequence[Coupling]) -> None:
    for value in chosen:
        if not _is_chosen(value, present):
            raise NotFound(f"no point has {name} = {listed([value])}, only {listed(dict.fromkeys(present))}")


def _all_keys(files: Sequence[Results]) -> list[str]:
    return list(dict.fromkeys(key for results in files for key in results.settings))


def _resolve_key(files: Sequence[Results], typed: str) -> str:
    """Any letter case will do, and so will a key without its table."""
    keys = _all_keys(files)
    spellings = {spelling.lower(): key for key in keys for spelling in (key, key.rpartition(".")[2])}
    key = spellings.get(typed.lower())
    if key is None:
        near = difflib.get_close_matches(typed.lower(), spellings, n=1, cutoff=0.75)
        hint = f"did you mean {spellings[near[0]]}?" if near else f"there are {', '.join(keys)}"
        raise NotFound(f"--against {typed}: no file's input has this key; {hint}")
    for results in files:
        if key not in SCAN_KEYS and len(results.settings.get(key, [])) > 1:
            raise BfklError(f"--against {key}: {results.path} merges runs that differ in this key")
    return key


def _text(results: Results, key: str) -> str:
    values = results.settings.get(key, [])
    return " and ".join(f"{value:.10g}" if isinstance(value, float) else str(value) for value in values)


def _assignment(results: Results, key: str) -> str:
    text = _text(results, key)
    return text if key == "sampler.method" else f"{key.rpartition('.')[2]} = {text}"


def _distinct_names(files: Sequence[Results]) -> list[str]:
    names = [results.path.name for results in files]
    return names if len(set(names)) == len(names) else [str(results.path) for results in files]
