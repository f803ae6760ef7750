"""The results and ladders of one point of a scan."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import measure
from .columns import COLUMNS, ESTIMATES
from .errors import NotFound
from .estimates import Coupling, Curve, Estimate, Floats, Histogram, Json, Variation, floats
from .jets import JetSettings
from .keys import describe, main_name
from .ladders import CHUNK_SIZE, Chunk, Ladder
from .quality import Quality, quality_of
from .store import LadderStore

__all__ = ["COLUMNS", "DISTRIBUTIONS", "ESTIMATES", "OWN", "PROFILES", "Point"]

OWN = "observable_"  # starts the names of columns, distributions and figures of a user's own observable
PROFILES = ("abs_log_q", "density", "hard_fraction", "multi_regge_fraction")
# Each distribution's place in the summary, and the count of its first entry or None for a histogram.
DISTRIBUTIONS = {
    "multiplicity": (["multiplicity_distribution"], 0),
    "rung_interval": (["rung_interval"], 1),
    "phi": (["phi_distribution"], None),
    "jet_multiplicity": (["jets", "multiplicity_distribution"], 0),
    "jet_pt": (["jets", "pt"], None),
    "jet_rapidity": (["jets", "rapidity"], None),
}


class Point:
    """Every estimate in the file is an attribute, such as `green`. What does not apply to a point, or could
    not be estimated, is None."""

    def __init__(self, index: int, row: Json, summary: Json, shared: Json, store: LadderStore) -> None:
        self.index = index  # its row in /points
        self.summary = summary  # its entry in the JSON summary
        self.alpha_s: Coupling = summary["alpha_s"]
        self.Y = float(summary["Y"])
        self.settings: dict[str, Any] = dict(summary.get("settings") or {})  # of the keys that were scanned
        self.added = bool(summary.get("added"))  # by the run, for the intercept
        self.warnings: list[str] = summary["warnings"]
        self._row = row
        self._shared = shared  # the input's other keys
        self._store = store

    def __repr__(self) -> str:
        settings = "".join(f" {key}={value}" for key, value in self.settings.items())
        return f"<Point alpha_s={self.alpha_s}{settings} Y={self.Y:g}>"

    def __getitem__(self, column: str) -> Any:
        """A column of /points, such as "mu", "method" or "effective_ladders"."""
        if column not in self._row:
            raise NotFound(f"no column {column!r}; there are {', '.join(self._row)}")
        return self._row[column]

    def __getattr__(self, name: str) -> Any:
        row = vars(self).get("_row", {})  # there is none yet while a pickle is loaded
        if name not in row:
            raise AttributeError(f"a point has no attribute or result {name!r}")
        return self.estimate(name) if f"{name}_error" in row else row[name]

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self.estimates]

    @property
    def columns(self) -> list[str]:
        return list(self._row)

    @property
    def estimates(self) -> list[str]:
        """The names of all results that have an error."""
        return [name for name in self._row if f"{name}_error" in self._row]

    def estimate(self, name: str) -> Estimate | None:
        """One of `estimates`."""
        if f"{name}_error" not in self._row:
            raise NotFound(f"no estimate {name!r}; there are {', '.join(self.estimates)}")
        value, error = self[name], self[f"{name}_error"]
        return None if value is None or error is None else Estimate(value, error)

    def setting(self, key: str) -> Any:
        """The value here of an input key such as "model.mu", scanned or not; None if it does not apply."""
        key = main_name(key)
        if key == "scan.alpha_s":
            return self.alpha_s
        value = self.settings.get(key, self._row.get(describe(key).column, self._shared.get(key)))
        if key.startswith(("process.a.", "process.b.")) and self["process"] != "impact":
            return None
        if key == "model.n_f" and value is not None:
            return int(value)
        return self._shared[key] if key in self._shared and self._shared[key] == value else value  # 25, not 25.0

    @property
    def at_collider(self) -> bool:
        return self.setting("collider.sqrt_s") is not None

    @property
    def bin(self) -> tuple[float, float] | None:
        """The range of Y that a collider's point is the mean over. `Y` is its middle."""
        low, high = self.summary.get("Y_low"), self.summary.get("Y_high")
        return None if low is None or high is None or low == high else (low, high)

    @property
    def variations(self) -> list[Variation]:
        def estimates(row: Json) -> Iterator[tuple[str, Estimate | None]]:
            own = {OWN + name: field for name, field in (row.get("observable") or {}).items()}
            for name, field in (dict(row) | own).items():
                if name not in ("xi_r", "xi_f", "observable") and not isinstance(found := _result(field), Histogram):
                    yield name, found

        return [Variation(row["xi_r"], row["xi_f"], dict(estimates(row)))
                for row in self.summary.get("variations") or []]

    @property
    def observables(self) -> dict[str, Estimate | Histogram | None]:
        """The means and histograms of the run's [observable], under the names that its code gave them."""
        return {name: _result(field) for name, field in (self.summary.get("observable") or {}).items()}

    def observable(
        self, name: str, xi_r: float | None = None, xi_f: float | None = None,
    ) -> Estimate | Histogram | None:
        """One of `observables`. At a collider, `xi_r` and `xi_f` choose one of the `variations`."""
        if not (present := self.summary.get("observable")) and self.added:
            return None
        if name not in (present or {}):
            offer = f"there are {', '.join(present)}" if present else "the input has no [observable]"
            raise NotFound(f"no observable {name!r}; {offer}")
        central = self.setting("collider.xi_r"), self.setting("collider.xi_f")
        rows = {(row["xi_r"], row["xi_f"]): row for row in self.summary.get("variations") or []}
        wanted = central[0] if xi_r is None else xi_r, central[1] if xi_f is None else xi_f
        if (row := (rows | {central: self.summary}).get(wanted)) is None:
            raise NotFound(f"no variation has xi_r = {wanted[0]}, xi_f = {wanted[1]}")
        return _result((row.get("observable") or {}).get(name))

    def histogram_band(self, name: str) -> tuple[Floats, Floats] | None:
        """As `band`, for each bin of a histogram among the `observables`."""
        found = [self.observable(name), *(self.observable(name, one.xi_r, one.xi_f) for one in self.variations)]
        values = floats([one.value for one in found if isinstance(one, Histogram)])
        return (values.min(axis=0), values.max(axis=0)) if len(values) == len(found) > 1 else None

    def band(self, name: str) -> tuple[float, float] | None:
        """The least and the greatest value of an estimate over the central scales and their variations.

        A ratio of moments, such as cos_2phi_over_cos_phi, is taken at each choice of the scales.
        """
        def value(variation: Variation) -> float | None:
            above, _, below = (name, "", "") if name.startswith(OWN) else name.partition("_over_")
            top, bottom = variation.estimates.get(above), variation.estimates.get(below) if below else Estimate(1, 0)
            return top.value / bottom.value if top and bottom and bottom.value else None

        found = [self._row.get(name) if name.startswith(OWN) else self[name], *map(value, self.variations)]
        return None if len(found) == 1 or None in found else (min(found), max(found))

    def fit_quality(self, name: str) -> Quality | None:
        """Of the fit to the "diffusion" or to the "density". The earliest files do not hold it."""
        if name not in ("diffusion", "density"):
            raise NotFound(f"no fit {name!r}; there are diffusion, density")
        return quality_of(*(self._lookup(["fits", f"{name}_{part}"]) for part in Quality._fields))

    def profile(self, name: str) -> Curve | None:
        """One of PROFILES, against the rapidity y."""
        if name not in PROFILES:
            raise NotFound(f"no profile {name!r}; there are {', '.join(PROFILES)}")
        curve = self._lookup(["profile", name])
        if curve is None:
            return None
        return Curve(floats(self.summary["profile"]["y"]), floats(curve["value"]), floats(curve["error"]))

    def distribution(self, name: str) -> Curve | Histogram | None:
        """One of DISTRIBUTIONS: a Curve against a count, or a Histogram."""
        if name not in DISTRIBUTIONS:
            raise NotFound(f"no distribution {name!r}; there are {', '.join(DISTRIBUTIONS)}")
        keys, first = DISTRIBUTIONS[name]
        curve = self._lookup(keys)
        if curve is None:
            return None
        value, error = floats(curve["value"]), floats(curve["error"])
        if first is None:
            return Histogram(floats(curve["edges"]), value, error)
        return Curve(floats(first + np.arange(len(value))), value, error)

    @property
    def stored_ladders(self) -> int:
        return len(self._store.rows_of(self.index))

    def chunks(self, size: int = CHUNK_SIZE) -> Iterator[Chunk]:
        """The stored ladders, in chunks of up to `size` propagators. A ladder is never split."""
        jets = JetSettings(self._shared.get("jets.radius"), self._shared.get("jets.pt_min"))
        return (replace(chunk, jet_settings=jets) for chunk in self._store.chunks(self.index, size))

    def ladders(self) -> Iterator[Ladder]:
        """The stored ladders, one at a time."""
        for chunk in self.chunks():
            yield from chunk

    def mean(
        self, function: measure.Observable, *, per: measure.Per | None = None, weight: measure.Weight | None = None,
    ) -> Estimate:
        """The weighted mean of the entries that `function` makes; see `histogram`."""
        return measure.mean(self._entries(function, per, weight))

    def histogram(
        self, function: measure.Observable, edges: ArrayLike, *, per: measure.Per | None = None,
        weight: measure.Weight | None = None, density: bool = True,
    ) -> Histogram:
        """Weighted entries a ladder in each bin, divided by the bin's width unless `density` is false.

        `function` takes a Ladder and gives a number, several numbers, or None for no entry. With `per` it
        takes a Chunk instead, and gives one number for each "ladder", "gluon", "propagator" or "jet", or NaN.
        `weight` takes the same, and gives for each ladder a factor on its weight, in the normalisation too.
        """
        return measure.histogram(self._entries(function, per, weight), edges, density)

    def _entries(
        self, function: measure.Observable, per: measure.Per | None, weight: measure.Weight | None,
    ) -> Iterator[measure.Entries]:
        if not self.stored_ladders:
            raise NotFound(f"no ladders are stored at alpha_s = {self.alpha_s}, Y = {self.Y:g}")
        return measure.evaluate(function, self.chunks(), per, weight)

    def _lookup(self, keys: list[str]) -> Any:
        found: Any = self.summary
        for key in keys:
            found = found and found.get(key)
        return found


def _result(field: Json | None) -> Estimate | Histogram | None:
    if field and "edges" in field:
        return Histogram(floats(field["edges"]), floats(field["value"]), floats(field["error"]))
    return Estimate(field["value"], field["error"]) if field else None
