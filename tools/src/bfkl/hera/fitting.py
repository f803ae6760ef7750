"""The fit, and its errors.

χ² has a long, curved valley in μ and q₀, which is often flat on one side. The curvature at the minimum then misjudges
the errors by a factor of two or three, either way. So the fit follows the valley: it holds the loosest parameter at a
row of values, and fits the others at each. An error is half the longer way from the best value to the edge of Δχ² = 4.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy import interpolate, linalg

from ..errors import BfklError
from ..estimates import Estimate, Floats, floats
from .measurements import Measurements
from .minimum import Function, Minimum, Progress, is_scale, limit_at, minimise
from .model import LINEAR, PARAMETERS, Model, Values

_REACH = 2  # in standard deviations


@dataclass(frozen=True, eq=False)
class Fit:
    """The errors are not scaled up for a χ² above the number of points."""

    model: Model
    data: Measurements
    best: Minimum
    along: str | None  # the parameter that was held along the valley; none if only linear ones are free
    valley: list[Minimum]  # by rising values of it, with `best` among them

    @property
    def values(self) -> dict[str, float]:
        return self.best.values

    @property
    def chi2(self) -> float:
        return self.best.chi2

    @property
    def dof(self) -> int:
        return len(self.data) - len(self.model.free)

    @cached_property
    def estimates(self) -> dict[str, Estimate]:
        """A held parameter has the error 0. NaN marks an error that cannot be given, and `warnings` says why."""
        _, errors = self.propagate(lambda values: floats([values[name] for name in self.best.varied]))
        found = dict.fromkeys(self.model.free, math.nan) | dict(zip(self.best.varied, errors.tolist()))
        if self.along and self._open_ends:
            found[self.along] = math.nan
        return {name: Estimate(value, found.get(name, 0)) for name, value in self.values.items()}

    @cached_property
    def intercept(self) -> Estimate | None:
        """Δ, the power of 1/x as x → 0. The kernel "nll" has none."""
        def solved(values: Values) -> Estimate | None:
            return self.model.predict(values, self.data.x, self.data.Q2).intercept

        if (best := solved(self.values)) is None:
            return None
        _, [error] = self.propagate(lambda values: floats(solved(values))[:1])
        return Estimate(best.value, math.hypot(error, best.error))

    def propagate(self, function: Function) -> tuple[Floats, Floats]:
        """The values and errors of any function of the parameters."""
        if self.along is None:
            return self.best.propagate(function)
        best = function(self.values)
        parts = floats([minimum.propagate(function) for minimum in self.valley])
        if len(self.valley) < 2:
            return best, np.full(len(best), np.nan)
        places = np.log([minimum.values[self.along] for minimum in self.valley])
        between = np.union1d(np.linspace(places[0], places[-1], 400), places)
        rises = np.sqrt(np.maximum([minimum.chi2 - self.chi2 for minimum in self.valley], 0))
        signed = np.copysign(rises, places - math.log(self.values[self.along]))
        room = _REACH**2 - interpolate.pchip_interpolate(places, signed, between)**2
        inside = interpolate.pchip_interpolate(places, np.nan_to_num(parts), between[room >= 0])
        longest = np.max(np.abs(inside[:, 0] - best) + inside[:, 1] * np.sqrt(room[room >= 0, None]), axis=0)
        return best, np.where(np.isfinite(parts).all(axis=(0, 1)), longest / _REACH, np.nan)

    @property
    def _open_ends(self) -> list[float]:
        """The values of `along` at which its range ends before the data have closed the valley."""
        ends = (self.valley[0], self.valley[-1])
        return [end.values[self.along] for end in ends if self.along and end.chi2 < self.chi2 + _REACH**2]

    @property
    def warnings(self) -> list[str]:
        found = [f"{name} ended at {self.values[name]:.3g}, a limit of its range, so it has no error"
                 for name in self.model.free if name not in self.best.varied]
        if ends := " and ".join(f"{end:.3g}" for end in self._open_ends):
            found.append(f"{self.along} has no error: χ² has not risen by 4 at {ends}, where its range ends. The other "
                         "errors allow for its values up to there")
        if any(np.isnan(minimum.covariance).any() for minimum in self.valley):
            found.append(f"no errors: these points cannot tell {', '.join(self.best.varied)} apart; hold one of them")
        found += [f"the error of {name} is over half its value, and only a guide; hold it elsewhere to see its range"
                  for name, (value, error) in self.estimates.items() if is_scale(name) and error > value / 2]
        return found + self.model.predict(self.values, self.data.x, self.data.Q2).warnings


def fit(data: Measurements, model: Model, progress: Progress | None = None, shifts_of_fit: bool = False) -> Fit:
    """`progress` hears of each step. With `shifts_of_fit` the correlated shifts are shares of the fitted values."""
    if len(data) < len(model.free):
        raise BfklError(f"{len(model.free)} free parameters need at least as many points, but there are {len(data)}")
    if not np.isfinite((first := model.predict(model.start, data.x, data.Q2)).sigma_r(data.y)).all():
        raise BfklError(f"the fit cannot start from these parameters: {'; '.join(first.warnings)}")
    start = model.start
    for _ in range(2 * shifts_of_fit):
        start = minimise(_residuals(data, model), start, model.free, 1e-5, progress).values
        data = replace(data, shifted=model.predict(start, data.x, data.Q2).sigma_r(data.y))
    residuals = _residuals(data, model)
    while True:
        best = minimise(residuals, start, model.free, 1e-6, progress)
        along = _loosest(best)
        if along is None:
            return Fit(model, data, best, None, [best])
        others = [name for name in model.free if name != along]
        below, above = (list(_walk(residuals, best, along, others, way, progress)) for way in (-1, 1))
        valley = [*below[::-1], best.without(along), *above]
        lowest = min(valley, key=lambda minimum: minimum.chi2)
        if lowest.chi2 > best.chi2 - 0.01:
            return Fit(model, data, best, along, valley)
        start = lowest.values


def _loosest(best: Minimum) -> str | None:
    """Of the parameters that are not linear, the one with the largest relative error. χ² is furthest from a parabola
    in it, and nearly one in the others once it is held."""
    curved = [name for name in best.varied if name not in LINEAR]
    inverse = np.linalg.pinv(best.jacobian * [best.values[name] if is_scale(name) else 1 for name in best.varied])
    return max(curved, key=lambda name: float(np.linalg.norm(inverse[best.varied.index(name)])), default=None)


def _residuals(data: Measurements, model: Model) -> Function:
    """They are independent, and have unit variance."""
    cholesky = linalg.cholesky(data.covariance, lower=True)

    def residuals(values: Values) -> Floats:
        missed = model.predict(values, data.x, data.Q2).sigma_r(data.y) - data.sigma_r
        return floats(linalg.solve_triangular(cholesky, missed, lower=True, check_finite=False))

    return residuals


def _walk(
    residuals: Function, best: Minimum, along: str, others: list[str], way: int, progress: Progress | None,
) -> Iterator[Minimum]:
    """Up or down the valley, in steps of about one standard deviation, to just beyond `_REACH` or to a limit."""
    index = best.varied.index(along)
    step = float(np.fmin(0.4 * np.sqrt(best.covariance[index, index]) / best.values[along], 0.1))  # in the logarithm
    last, rise, drift = best, 0.0, dict.fromkeys(others, 0.0)
    while rise <= _REACH and (last is best or limit_at(along, last.values[along]) is None):
        held = min(max(last.values[along] * math.exp(way * step), PARAMETERS[along].least), PARAMETERS[along].most)
        start = {name: last.values[name] * math.exp(drift[name] * step) for name in others if is_scale(name)}
        found = minimise(residuals, last.values | start | {along: held}, others, 3e-5)
        if not math.isfinite(found.chi2):
            return
        if progress:
            progress(found.chi2, found.values)
        yield found
        drift = {name: math.log(found.values[name] / last.values[name]) / step for name in start}
        gain = math.sqrt(max(found.chi2 - best.chi2, 0)) - rise
        last, rise, step = found, rise + gain, min(step * max(1.1 / max(gain, 0.55), 0.5), 0.5)
