"""The results and ladders of one point of a scan."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from . import measure
from .contents import OWN, Contents, Declared
from .errors import NotFound
from .estimates import Coupling, Curve, Estimate, Floats, Histogram, Json, Variation, floats
from .jets import JetSettings
from .ladders import CHUNK_SIZE, Chunk, Ladder
from .quality import Quality
from .store import LadderStore

Band: TypeAlias = tuple[float, float]


class Point:
    """Every estimate in the file is an attribute, such as `green`. What does not apply to a point, or could
    not be estimated, is None."""

    def __init__(
        self, index: int, row: Json, summary: Json, shared: Json, contents: Contents, store: LadderStore | None,
    ) -> None:
        self.index = index  # its row in /points
        self.summary = summary  # its entry in the JSON summary
        self.alpha_s: Coupling = summary["alpha_s"]
        self.Y = float(summary["Y"])
        self.main: str = summary["main"]  # the name of the result that it leads with
        self.settings: dict[str, Any] = dict(summary.get("settings") or {})  # of the keys that were scanned
        self.added = bool(summary.get("added"))  # by the run, for the intercept
        self.warnings: list[str] = summary["warnings"]
        self.contents = contents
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
        return self.get(name)

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self.estimates]

    @property
    def columns(self) -> list[str]:
        return list(self._row)

    @property
    def estimates(self) -> list[str]:
        """The names of all results that have an error."""
        return [name for name in self._row if f"{name}_error" in self._row]

    def get(self, name: str) -> Any:
        """An estimate or a column, or None where the file has no such thing."""
        return self.estimate(name) if f"{name}_error" in self._row else self._row.get(name)

    def estimate(self, name: str) -> Estimate | None:
        """One of `estimates`."""
        if f"{name}_error" not in self._row:
            raise NotFound(f"no estimate {name!r}; there are {', '.join(self.estimates)}")
        value, error = self[name], self[f"{name}_error"]
        return None if value is None or error is None else Estimate(value, error)

    def setting(self, key: str) -> Any:
        """The value here of an input key such as "model.mu", scanned or not; None if it does not apply."""
        if key == "scan.alpha_s":
            return self.alpha_s
        value = self.settings.get(key, self._row.get(self.contents.keys[key].column, self._shared.get(key)))
        return self._shared[key] if key in self._shared and self._shared[key] == value else value  # 25, not 25.0

    @property
    def abscissa(self) -> str:
        """The key along which its model is scanned: "scan.Y", or one that stands in its place."""
        return self.contents.abscissa(self._row)

    @property
    def is_sampled(self) -> bool:
        return bool(self.summary["chains"])

    @property
    def bin(self) -> tuple[float, float] | None:
        """The range of Y that a collider's point is the mean over. `Y` is its middle."""
        low, high = self.summary.get("Y_low"), self.summary.get("Y_high")
        return None if low is None or high is None or low == high else (low, high)

    @property
    def variations(self) -> list[Variation]:
        rows = [dict(row) | {OWN + name: field for name, field in (row.get("observable") or {}).items()}
                for row in self.summary.get("variations") or []]
        varied = {name for row in rows for name, field in row.items() if isinstance(field, (int, float))}

        def variation(row: Json) -> Variation:
            estimates = {name: Estimate(**field) if field else None for name, field in row.items()
                         if f"{name}_error" in self._row and name not in varied}
            settings = {name: row.get(name) for name in sorted(varied - {"xi_r", "xi_f"})}
            return Variation(row["xi_r"], row["xi_f"], estimates, settings)

        return list(map(variation, rows))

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
        rows = {(row["xi_r"], row["xi_f"]): row for row in reversed(self.summary.get("variations") or [])}
        wanted = central[0] if xi_r is None else xi_r, central[1] if xi_f is None else xi_f
        if (row := (rows | {central: self.summary}).get(wanted)) is None:
            raise NotFound(f"no variation has xi_r = {wanted[0]}, xi_f = {wanted[1]}")
        return _result((row.get("observable") or {}).get(name))

    def histogram_band(self, name: str) -> tuple[Floats, Floats] | None:
        """As `band`, for each bin of one of the `distributions`."""
        declared = _named("distribution", name, self.contents.distributions)
        found = [declared.within(results) for results in (self.summary, *(self.summary.get("variations") or []))]
        if len(found) == 1 or None in found:
            return None
        values = floats([one["value"] for one in found])
        return values.min(axis=0), values.max(axis=0)

    def band(self, name: str) -> Band | None:
        """The least and the greatest value of an estimate over the central scales and their variations.

        A ratio of moments, such as cos_2phi_over_cos_phi, is taken at each choice of the scales.
        """
        def value(estimates: Mapping[str, Estimate | None]) -> float | None:
            above, _, below = (name, "", "") if name in estimates else name.partition("_over_")
            top, bottom = estimates.get(above), estimates.get(below) if below else Estimate(1, 0)
            return top.value / bottom.value if top and bottom and bottom.value else None

        if self._row.get(f"{name}_low") is not None:
            return self[f"{name}_low"], self[f"{name}_high"]
        central = self._row.get(name) if name.startswith(OWN) else self[name]
        found = [central, *(value(variation.estimates) for variation in self.variations)]
        return None if len(found) == 1 or None in found else (min(found), max(found))

    def bands(self, name: str) -> dict[str, Band]:
        """`band` as "scale", and each pair of columns such as NAME_pdf_low and NAME_pdf_high as "pdf"."""
        found = {"scale": self.band(name)} if self.get(name) else {}
        for column in self._row:
            if (match := re.fullmatch(rf"{re.escape(name)}_([a-z]+)_low", column)) and self[column] is not None:
                found[match[1]] = self[column], self[f"{name}_{match[1]}_high"]
        return {source: band for source, band in found.items() if band}

    def fit_quality(self, name: str) -> Quality | None:
        """Of the fit to the "diffusion" or to the "density". The earliest files do not hold it."""
        if name not in ("diffusion", "density"):
            raise NotFound(f"no fit {name!r}; there are diffusion, density")
        chi2, dof, verdict = ((self.summary.get("fits") or {}).get(f"{name}_{part}") for part in Quality._fields)
        return None if chi2 is None or dof is None else Quality(chi2, dof, verdict)

    @property
    def profiles(self) -> dict[str, Curve]:
        """The curves against the rapidity y that the point has."""
        return {name: curve for name in self.contents.profiles if (curve := self.profile(name))}

    def profile(self, name: str) -> Curve | None:
        if not (field := _named("profile", name, self.contents.profiles).within(self.summary)):
            return None
        return Curve(floats(self.summary["profile"]["y"]), *_entries(field))

    @property
    def distributions(self) -> dict[str, Curve | Histogram]:
        """Those that the point has, each a Curve against a count or a Histogram."""
        return {name: found for name in self.contents.distributions if (found := self.distribution(name))}

    def distribution(self, name: str) -> Curve | Histogram | None:
        declared = _named("distribution", name, self.contents.distributions)
        if not (field := declared.within(self.summary)):
            return None
        if "edges" in field:
            return Histogram(floats(field["edges"]), *_entries(field))
        return Curve(floats(declared.first + np.arange(len(field["value"]))), *_entries(field))

    @property
    def stored_ladders(self) -> int:
        return len(self._store.rows_of(self.index)) if self._store else 0

    def chunks(self, size: int = CHUNK_SIZE) -> Iterator[Chunk]:
        """The stored ladders, in chunks of up to `size` propagators. A ladder is never split."""
        jets = JetSettings(self._shared.get("jets.radius"), self._shared.get("jets.pt_min"))
        chunks = self._store.chunks(self.index, size) if self._store else []
        return (replace(chunk, jet_settings=jets) for chunk in chunks)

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


def _named(what: str, name: str, declared: Mapping[str, Declared]) -> Declared:
    if name not in declared:
        raise NotFound(f"no {what} {name!r}; there are {', '.join(declared)}")
    return declared[name]


def _entries(field: Json) -> tuple[Floats, Floats, str | None]:
    return floats(field["value"]), floats(field["error"]), field.get("reason")


def _result(field: Json | None) -> Estimate | Histogram | None:
    if field and "edges" in field:
        return Histogram(floats(field["edges"]), *_entries(field))
    return Estimate(field["value"], field["error"]) if field else None
