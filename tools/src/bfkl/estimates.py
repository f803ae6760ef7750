"""Measured numbers. Every error is one standard deviation."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.float64]
Integers: TypeAlias = NDArray[np.int64]
Coupling: TypeAlias = float | Literal["running", "pdf"]
Json: TypeAlias = Mapping[str, Any]


def floats(values: object) -> Floats:
    """None becomes NaN."""
    return np.asarray(values, dtype=np.float64)


class Estimate(NamedTuple):
    value: float
    error: float

    def __str__(self) -> str:
        """As in 0.23751(12): the error is in units of the last digit."""
        if not (self.error > 0 and np.isfinite(self).all()):
            return f"{self.value:.7g}(0)" if self.error == 0 else f"{self.value:.7g}({self.error})"
        first_digit = _exponent(max(abs(self.value), self.error), digits=8)
        last_digit = max(_exponent(self.error, digits=2) - 1, first_digit - 7)
        power = 0 if -3 <= first_digit < 5 and last_digit <= 0 else first_digit
        last_digit = min(last_digit, power)
        error = max(1, round(self.error / 10.0**last_digit))
        text = f"{self.value / 10.0**power:.{power - last_digit}f}({error})"
        return f"{text}e{power:+03}" if power else text


def _exponent(number: float, digits: int) -> int:
    """The power of ten of a number's first digit, after rounding."""
    return int(f"{number:.{digits - 1}e}".partition("e")[2])


class Variation(NamedTuple):
    """A collider's results with these factors on the renormalisation and the factorisation scale."""

    xi_r: float
    xi_f: float
    estimates: dict[str, Estimate | None]
    settings: Json = {}  # what else was varied


@dataclass(frozen=True, eq=False)
class Curve:
    """Estimates at the places `x`. NaN marks one that could not be made."""

    x: Floats
    value: Floats
    error: Floats
    reason: str | None = None  # why some are NaN


@dataclass(frozen=True, eq=False)
class Histogram:
    """Estimates in the bins between `edges`, per unit of the binned quantity unless stated otherwise."""

    edges: Floats
    value: Floats
    error: Floats
    reason: str | None = None  # why some are NaN

    @property
    def x(self) -> Floats:
        """The middle of each bin."""
        return (self.edges[:-1] + self.edges[1:]) / 2
