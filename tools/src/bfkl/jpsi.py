"""γ p → J/ψ Y at large |t| from the elastic ladder, beside H1's and ZEUS's data. docs/elastic.md has the formulas."""

import csv
import math
from dataclasses import dataclass
from importlib import resources

import numpy as np
from scipy.interpolate import CubicSpline
from scipy.optimize import brentq, minimize_scalar
from scipy.special import roots_legendre

from .binding import compiled
from .errors import BfklError
from .estimates import Estimate, Floats, floats
from .solver import solve

MASS = 3.0969  # GeV
W = 100  # GeV, the middle of both experiments' ranges
COUPLINGS = (0.1, 0.4)  # that can be drawn or fitted

_WIDTH_TO_ELECTRONS = 5.55e-6  # GeV
_ALPHA_EM = 1 / 137.036
_NB_GEV2 = 0.3893794e6
_GLUON_OVER_QUARK = 81 / 16
_NORMALISATION_ERROR = {"H1": 0.0, "ZEUS": 0.1}  # beyond the points' own errors


@dataclass(frozen=True)
class Datum:
    """Its |t| are in GeV², and dσ/dt in nb/GeV²."""

    experiment: str
    t_min: float
    t_max: float
    t_mean: float
    dsigma_dt: float
    err_down: float
    err_up: float

    @property
    def least_x(self) -> float:
        """H1's cut on the elasticity, z > 0.95, and ZEUS's on the struck parton."""
        return self.t_mean / (0.05 * W**2 + self.t_mean) if self.experiment == "H1" else 0.01


def measurements() -> list[Datum]:
    text = resources.files(__package__).joinpath("data/hera_jpsi_large_t.csv").read_text(encoding="utf-8")
    _, *rows = csv.reader(line for line in text.splitlines() if not line.startswith("#"))
    return [Datum(name, *map(float, numbers)) for name, *numbers in rows]


class Prediction:
    """dσ/dt at each datum's mean |t|, for any coupling. The amplitude depends on α_s only through α_s Y, so one
    solution at each t serves all couplings."""

    def __init__(self, data: list[Datum], mu: float, parton_set: str) -> None:
        self.data = data
        nodes, weights = roots_legendre(48)
        spans = floats([math.log(datum.least_x) for datum in data])[:, np.newaxis]
        x = np.exp(spans * (1 + nodes) / 2)
        transfers = floats([datum.t_mean for datum in data])
        places = [(fraction, math.sqrt(t)) for row, t in zip(x, transfers) for fraction in row]
        try:
            gluon, quarks = floats(compiled().parton_densities(parton_set, places)).T
        except (RuntimeError, ValueError) as error:
            raise BfklError(str(error)) from error
        self._fluxes = -spans * weights / 2 * (_GLUON_OVER_QUARK * gluon + quarks).reshape(x.shape)
        self._rapidities = np.log(x * W**2 / (MASS**2 + transfers[:, np.newaxis]))

        lengths = np.linspace(1e-3, math.sqrt(COUPLINGS[1] * self._rapidities.max()), 40)**2
        solved = solve(alpha_s=1, Y=lengths.tolist(), model={"mu": mu},
                       process={"kind": "elastic", "t": (-transfers).tolist(), "a": {"meson_mass": MASS}})
        self._amplitudes = [CubicSpline(lengths, [point["amplitude"] for point in solved.select(t=-t)])
                            for t in transfers]

    def __call__(self, alpha_s: float) -> Floats:
        of_quark = _WIDTH_TO_ELECTRONS * MASS**3 * alpha_s**4 / (27 * math.pi * _ALPHA_EM) * _NB_GEV2
        return floats([of_quark * flux @ amplitude(alpha_s * Y)**2
                       for flux, amplitude, Y in zip(self._fluxes, self._amplitudes, self._rapidities)])

    def chi2(self, alpha_s: float) -> float:
        """Each datum counts with its error on our side. An experiment's normalisation is free within its error."""
        ours, total = self(alpha_s), 0.0
        for experiment, normalisation in _NORMALISATION_ERROR.items():
            pulls, shifts = floats([
                np.array([value - datum.dsigma_dt, normalisation * value])
                / (datum.err_up if value > datum.dsigma_dt else datum.err_down)
                for value, datum in zip(ours, self.data) if datum.experiment == experiment
            ]).T
            total += pulls @ pulls - (pulls @ shifts)**2 / (1 + shifts @ shifts)
        return total

    def fitted_coupling(self) -> Estimate:
        """The error is that of the data alone, from χ² = its least + 1."""
        best = minimize_scalar(self.chi2, bounds=COUPLINGS, method="bounded", options={"xatol": 1e-7})
        if min(map(self.chi2, COUPLINGS)) <= best.fun + 1:
            raise BfklError(f"no coupling from {COUPLINGS[0]} to {COUPLINGS[1]} fits the data with these settings")
        low, high = (brentq(lambda alpha_s: self.chi2(alpha_s) - best.fun - 1, best.x, end) for end in COUPLINGS)
        return Estimate(float(best.x), (high - low) / 2)
