"""The Pomeron intercepts of one model: a coupling, and a value of each other axis but Y."""

from dataclasses import dataclass, field, fields
from typing import Any

import numpy as np

from .estimates import Coupling, Estimate, Floats, Json, floats
from .quality import Quality

FITS = ("asymptotic", "acceptance", "mean_ladder")


@dataclass(frozen=True)
class Fit:
    """An intercept and, unless it comes from the solver's spectrum, the curve that was fitted."""

    value: float
    error: float
    systematic: float | None
    chi2: float | None
    dof: int | None
    constant: float | None
    power: float | None
    inverse: float | None
    Y_min: float | None
    Y_max: float | None
    describes_data: bool | None = None

    @property
    def estimate(self) -> Estimate:
        return Estimate(self.value, self.error)

    @property
    def quality(self) -> Quality | None:
        return None if self.chi2 is None or self.dof is None else Quality(self.chi2, self.dof, self.describes_data)

    def log_sigma(self, Y: Floats) -> Floats:
        """The fitted ln σ; NaN without a curve."""
        constant = np.nan if self.constant is None else self.constant
        return floats(constant + self.value * Y + (self.power or 0) * np.log(Y) + (self.inverse or 0) / Y)


@dataclass(frozen=True)
class Intercept:
    alpha_s: Coupling
    bfkl: float | None  # 4 ln 2 ᾱ, for comparison
    asymptotic: Fit | None
    acceptance: Fit | None
    mean_ladder: Fit | None
    warnings: list[str]
    settings: dict[str, Any] = field(default_factory=dict)  # of the keys that were scanned

    @property
    def fits(self) -> dict[str, Fit]:
        """Those to show, by name. The paper's fits assume a shape, which it takes a degree of freedom to test. The
        solver's have no χ², but a verdict."""
        return {name: fit for name in FITS if (fit := getattr(self, name))
                and (fit.dof or fit.describes_data is not None or name == "asymptotic")}


def read_intercept(row: Json) -> Intercept:
    def fit(name: str) -> Fit | None:
        return Fit(*(row[name].get(part.name) for part in fields(Fit))) if row[name] else None

    return Intercept(
        row["alpha_s"], row["bfkl"], fit("asymptotic"), fit("acceptance"), fit("mean_ladder"), row["warnings"],
        dict(row.get("settings") or {}),
    )
