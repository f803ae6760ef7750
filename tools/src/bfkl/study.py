"""The files that one command works on, and the points chosen from them."""

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from .errors import BfklError
from .estimates import Coupling
from .files import short_names
from .intercepts import FITS, Intercept
from .keys import PHYSICS_KEYS, SCAN_KEYS, Keys, resolve
from .point import Point
from .scan import Scan
from .selection import select, wishes_of

# A model may have these or not, and that sets it apart. Any other key is absent only where it has no meaning.
_OPTIONAL_KEYS = ("process.k_max", "process.a.", "process.b.", "collider.sqrt_s")


@dataclass(frozen=True, eq=False)
class Series:
    """The chosen points of one model in one file, by rising Y."""

    file: int  # its place in Study.files
    results: Scan
    intercept: Intercept
    points: list[Point]
    physics: dict[str, Any]  # every key that defines the model, but for the coupling

    @property
    def alpha_s(self) -> Coupling:
        return self.intercept.alpha_s

    @property
    def case(self) -> Hashable:
        """The same for series that differ in nothing but the coupling."""
        return self.file, tuple(self.intercept.settings.items())


class Study:
    """`where` holds pairs of a key and the values to keep, and `labels` the user's name for each file."""

    def __init__(
        self, files: Sequence[Scan], against: str | None = None, couplings: Sequence[Coupling] = (),
        rapidities: Sequence[float] = (), where: Iterable[tuple[str, Any]] = (), labels: Sequence[str] = (),
        fits: Sequence[str] = (),
    ) -> None:
        if labels and len(labels) != len(files):
            raise BfklError(f"give one label for each file, not {len(labels)} for {len(files)}")
        self.files = files
        self.labels = labels
        self.fits = [name for name in FITS if name in fits]  # chosen for the figures
        names = short_names(str(results.path) for results in files)
        self.names = [names[str(results.path)] for results in files]
        self.keys = Keys({name: key for results in files for name, key in results.contents.keys.items()})
        keys = list(dict.fromkeys(key for results in files for key in results.keys))
        self.against = None if against is None else _against_key(files, resolve(against, keys))
        wishes = wishes_of([("scan.alpha_s", couplings), *where, ("scan.Y", rapidities)], keys)
        self.chosen_keys = set(wishes)
        abscissas = {results.points[0].abscissa for results in files}
        self.abscissa = abscissas.pop() if len(abscissas) == 1 else "scan.Y"
        if self.abscissa in wishes:
            self.chosen_keys.add("scan.Y")
        self.several_spans_chosen = len(wishes.get(self.abscissa, ())) > 1
        chosen = set(select([point for results in files for point in results.points], wishes))
        self.series = _series_of(files, chosen, ["sampler.method", *self.keys, *keys])
        self.couplings = list(dict.fromkeys(series.alpha_s for series in self.series))

    @cached_property
    def axes(self) -> list[str]:
        """The keys that some file scans, besides the coupling and Y."""
        return list(dict.fromkeys(key for results in self.files for key in results.axes))

    @cached_property
    def differing_keys(self) -> list[str]:
        """Those of the physics that tell the series apart."""
        return [key for key in self.series[0].physics if _differs(self.series, key)]

    def differences(self, series: Series, without: Sequence[str] = ()) -> dict[str, Any]:
        """The series' settings that others do not share."""
        return {key: series.physics[key] for key in self.differing_keys
                if key not in without and series.physics[key] is not None}

    def label(self, file: int) -> str:
        """A file's name, and what sets it apart from the others."""
        series = next((series for series in self.series if series.file == file), None)
        differences = self.differences(series, without=self.files[file].axes) if series else {}
        name = self.labels[file] if self.labels else self.names[file]
        return f"{name} ({self.keys.text(differences)})" if differences else name


def value_of(key: str, series: Series, point: Point | None = None) -> Any:
    """For an output. None where the key does not apply."""
    if key in ("scan.Y", series.points[0].abscissa):
        return point and point.setting(key)
    value = series.points[0].setting(key)
    return series.results.without_folders(str(value) if isinstance(value, (list, dict)) else value)


def infrared_settings(group: Sequence[Series]) -> dict[str, Any]:
    """A running coupling's Δ means little without its μ and scheme. These are the ones that the group shares."""
    running = [series for series in group if series.alpha_s == "running"]
    values = {key: {series.points[0].setting(key) for series in running} - {None}
              for key in ("model.mu", "model.running.scheme")}
    return {key: found.pop() for key, found in values.items() if len(found) == 1}


def _series_of(files: Sequence[Scan], chosen: set[Point], keys: Sequence[str]) -> list[Series]:
    no_model = (".q", ".phi", ".label", ".variations", ".pdf_members")
    names = [key for key in dict.fromkeys(keys) if key.startswith(PHYSICS_KEYS) and not key.endswith(no_model)]
    if all(point.get("k_min_b") == point.get("k_min") for point in chosen):
        names = [key for key in names if key != "process.k_min_b"]  # it only follows k_min
    tables: dict[str, str] = {}
    series = []
    for file, results in enumerate(files):
        by_model: dict[int, list[Point]] = {}
        for point in filter(chosen.__contains__, results.points):
            by_model.setdefault(id(results.intercept_of(point)), []).append(point)
        for points in by_model.values():
            physics = {key: results.without_folders(_physics_value(points[0], key, tables)) for key in names}
            series.append(Series(file, results, results.intercept_of(points[0]), sorted(points, key=lambda p: p.Y),
                                 physics))
    return series


def _physics_value(point: Point, key: str, tables: dict[str, str]) -> Any:
    """Tables that are not scanned are told apart by their numbers, since two may have one name, or none."""
    value = point.setting(key)
    if value is None and key.endswith(".table"):
        q, phi, label = (point.setting(key.removesuffix("table") + part) for part in ("q", "phi", "label"))
        if q and str((q, phi)) not in tables:
            tables[str((q, phi))] = label if label and label not in tables.values() else f"table {len(tables) + 1}"
        return q and tables[str((q, phi))]
    return str(value) if isinstance(value, (list, dict)) else value


def _differs(all_series: Sequence[Series], key: str) -> bool:
    if len({series.physics[key] for series in all_series} - {None}) > 1:
        return True
    kinds = {(series.physics["process.kind"], series.physics[key] is None) for series in all_series}
    return key.startswith(_OPTIONAL_KEYS) and any((kind, not absent) in kinds for kind, absent in kinds)


def _against_key(files: Sequence[Scan], key: str) -> str:
    for results in files:
        scanned = (*SCAN_KEYS, results.points[0].abscissa, *results.axes)
        if key not in scanned and len(results.settings.get(key, [])) > 1:
            raise BfklError(f"--against {key}: {results.path} merges runs that differ in this key")
    return key
