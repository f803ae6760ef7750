"""The least χ² over some of the parameters, and its curvature there."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
from scipy import optimize

from ..errors import BfklError
from ..estimates import Floats, floats
from .model import PARAMETERS, Values

Function = Callable[[Values], Floats]
Progress = Callable[[float, Values], None]

_STEP = 1e-3  # of a derivative: the solver's rounding, 1e-7 or less, then costs it 1e-4
_MOST_STEPS = 200


class Minimum(NamedTuple):
    values: dict[str, float]  # of every parameter, free or held
    chi2: float
    varied: tuple[str, ...]  # the free parameters, but for those that ended at a limit
    jacobian: Floats  # of the residuals by these

    def without(self, name: str) -> "Minimum":
        """The same place, with one more parameter held."""
        return self._replace(varied=tuple(other for other in self.varied if other != name),
                             jacobian=self.jacobian[:, [other != name for other in self.varied]])

    @property
    def covariance(self) -> Floats:
        """(JᵀJ)⁻¹, or NaN if the columns of J are parallel to within their own accuracy."""
        sizes = np.linalg.norm(self.jacobian, axis=0)
        if not (sizes > 0).all() or len(sizes) and np.linalg.cond(self.jacobian / sizes) > 3 / _STEP:
            return np.full((len(sizes), len(sizes)), np.nan)
        return floats(np.linalg.inv((self.jacobian / sizes).T @ (self.jacobian / sizes)) / np.outer(sizes, sizes))

    def propagate(self, function: Function) -> tuple[Floats, Floats]:
        """Its values, and their errors to first order."""
        slopes = _derivatives(function, self.values, self.varied)
        return function(self.values), np.sqrt(np.einsum("ip,pq,iq->i", slopes, self.covariance, slopes))


def is_scale(name: str) -> bool:
    """Then the minimiser moves its logarithm, in which the valleys of χ² are straighter."""
    return PARAMETERS[name].least > 0


def is_at_limit(name: str, value: float) -> bool:
    limits = [PARAMETERS[name].least, PARAMETERS[name].most]
    return bool(np.isclose(value, limits, rtol=2 * _STEP, atol=0 if is_scale(name) else 1e-4).any())


def minimise(
    residuals: Function, start: Values, free: Sequence[str], tolerance: float, progress: Progress | None = None,
) -> Minimum:
    """It stops once a step lowers χ² by less than the share `tolerance`."""
    def place_of(numbers: Sequence[float]) -> Floats:
        return floats([np.log(number) if is_scale(name) else number for name, number in zip(free, numbers)])

    def values_at(place: Floats) -> dict[str, float]:
        return {**start, **{name: float(np.exp(at) if is_scale(name) else at) for name, at in zip(free, place)}}

    def jacobian(place: Floats) -> Floats:
        """It is asked for at each place that the minimiser moves to."""
        values = values_at(place)
        if progress:
            progress(float(np.sum(residuals(values)**2)), values)
        slopes = _derivatives(residuals, values, free)
        if not np.isfinite(slopes).all():
            raise BfklError("the fit has run to parameters where the solver gives no values; hold one of them")
        return slopes * [values[name] if is_scale(name) else 1 for name in free]

    best = dict(start)
    if free and np.isfinite(residuals(start)).all():
        limits = [place_of([getattr(PARAMETERS[name], end) for name in free]) for end in ("least", "most")]
        found = optimize.least_squares(
            lambda place: residuals(values_at(place)), place_of([start[name] for name in free]).clip(*limits), jacobian,
            limits, x_scale="jac", ftol=tolerance, max_nfev=_MOST_STEPS)
        if not found.success:
            raise BfklError(f"the fit found no minimum in {_MOST_STEPS} steps; hold a parameter, or start elsewhere")
        best = values_at(found.x)
    varied = tuple(name for name in free if not is_at_limit(name, best[name]))
    return Minimum(best, float(np.sum(residuals(best)**2)), varied, _derivatives(residuals, best, varied))


def _derivatives(function: Function, values: Values, names: Sequence[str]) -> Floats:
    """A column for each name, from a step away from its upper limit."""
    centre = function(values)
    slopes = np.empty((len(centre), len(names)))
    for column, name in enumerate(names):
        step = _STEP * (values[name] if is_scale(name) else 1)
        step *= -1 if values[name] + step > PARAMETERS[name].most else 1
        slopes[:, column] = (function({**values, name: values[name] + step}) - centre) / step
    return slopes
