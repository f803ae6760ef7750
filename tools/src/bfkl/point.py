"""The results and ladders of one (alpha_s, Y)."""

import math
from collections.abc import Iterator
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import measure
from .errors import NotFound
from .estimates import Coupling, Curve, Estimate, Histogram, Json, floats
from .ladders import Chunk, Ladder
from .store import CHUNK_SIZE, LadderStore

ESTIMATES = (
    "green", "ratio_to_born", "sigma", "mean_ladder_sigma", "acceptance_sigma", "slope", "multiplicity",
    "cos_phi", "cos_2phi", "cos_3phi", "cos_2phi_over_cos_phi", "cos_3phi_over_cos_phi",
    "cos_3phi_over_cos_2phi", "diffusion_slope", "diffusion_offset", "c0", "c1", "jet_multiplicity",
    "jet_mean_gap", "jet_gap_fraction",
)
# Those of /points, after alpha_s and Y.
COLUMNS = (
    *(column for name in ESTIMATES for column in (name, f"{name}_error")), "multiplicity_sd",
    "effective_ladders", "chains", "accepted", "total", "bound", "method", "q_max", "mu", "q_a", "q_b",
    "dy_min", "constraint", "running", "lambda", "a", "n_f", "scheme", "process", "k_min", "k_min_b", "k_max",
)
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


class _NamedEstimate:
    def __set_name__(self, owner: type, name: str) -> None:
        self._name = name

    def __get__(self, point: "Point", owner: type) -> Estimate | None:
        return None if point is None else point.estimate(self._name)


class Point:
    """What does not apply to a point, or could not be estimated, is None."""

    green = _NamedEstimate()
    ratio_to_born = _NamedEstimate()
    sigma = _NamedEstimate()
    acceptance_sigma = _NamedEstimate()
    slope = _NamedEstimate()
    multiplicity = _NamedEstimate()
    cos_phi = _NamedEstimate()
    cos_2phi = _NamedEstimate()
    cos_3phi = _NamedEstimate()

    def __init__(self, index: int, columns: Json, summary: Json, store: LadderStore) -> None:
        self.index = index  # its row in /points
        self.summary = summary  # its entry in the JSON summary
        self.alpha_s: Coupling = summary["alpha_s"]
        self.Y = float(summary["Y"])
        self.warnings: list[str] = summary["warnings"]
        self._columns = columns
        self._store = store

    def __repr__(self) -> str:
        return f"<Point alpha_s={self.alpha_s} Y={self.Y:g}>"

    def __getitem__(self, column: str) -> Any:
        """A column of /points, such as "mu", "method" or "effective_ladders"."""
        if column not in self._columns:
            raise NotFound(f"no column {column!r}; there are {', '.join(self._columns)}")
        cell = self._columns[column][self.index]
        return None if cell == "" or (isinstance(cell, float) and math.isnan(cell)) else cell

    def estimate(self, name: str) -> Estimate | None:
        """One of ESTIMATES."""
        if name not in ESTIMATES:
            raise NotFound(f"no estimate {name!r}; there are {', '.join(ESTIMATES)}")
        value, error = self[name], self[f"{name}_error"]
        return None if value is None or error is None else Estimate(value, error)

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
        return len(self._rows)

    def chunks(self, size: int = CHUNK_SIZE) -> Iterator[Chunk]:
        """The stored ladders, in chunks of up to `size` propagators. A ladder is never split."""
        return self._store.chunks(self._rows, size)

    def ladders(self) -> Iterator[Ladder]:
        """The stored ladders, one at a time."""
        for chunk in self.chunks():
            yield from chunk

    def mean(self, function: measure.Observable, *, per: measure.Per | None = None) -> Estimate:
        """The weighted mean of the entries that `function` makes; see `histogram`."""
        return measure.mean(self._entries(function, per))

    def histogram(
        self, function: measure.Observable, edges: ArrayLike, *, per: measure.Per | None = None,
        density: bool = True,
    ) -> Histogram:
        """Weighted entries a ladder in each bin, divided by the bin's width unless `density` is false.

        `function` takes a Ladder and gives a number, several numbers, or None for no entry. With `per` it
        takes a Chunk instead, and gives one number for each "ladder", "gluon" or "propagator", or NaN.
        """
        return measure.histogram(self._entries(function, per), edges, density)

    @cached_property
    def _rows(self) -> range:
        return self._store.rows_of(self.index)

    def _entries(self, function: measure.Observable, per: measure.Per | None) -> Iterator[measure.Entries]:
        if not self.stored_ladders:
            raise NotFound(f"no ladders are stored at alpha_s = {self.alpha_s}, Y = {self.Y:g}")
        return measure.evaluate(function, self.chunks(), per)

    def _lookup(self, keys: list[str]) -> Any:
        found: Any = self.summary
        for key in keys:
            found = found and found.get(key)
        return found
