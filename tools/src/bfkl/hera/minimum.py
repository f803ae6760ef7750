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
_GAUSS_NEWTON_STEPS = 14
_MOST_STEPS = 100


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


def limit_at(name: str, value: float) -> float | None:
    """The end of its range that a parameter has reached, if any."""
    limits = (PARAMETERS[name].least, PARAMETERS[name].most)
    margin = 0 if is_scale(name) else 1e-4
    return next((float(limit) for limit in limits if abs(value - limit) <= 2 * _STEP * limit + margin), None)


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

    def missed(place: Floats) -> Floats:
        return residuals(values_at(place))

    best = dict(start)
    if free and np.isfinite(residuals(start)).all():
        low, high = (place_of([getattr(PARAMETERS[name], end) for name in free]) for end in ("least", "most"))
        found = optimize.least_squares(missed, place_of([start[name] for name in free]).clip(low, high), jacobian,
                                       (low, high), x_scale="jac", ftol=tolerance, max_nfev=_GAUSS_NEWTON_STEPS)
        best = values_at(found.x if found.success else _finish(missed, jacobian, found.x, low, high, tolerance))
    best |= {name: limit for name in free if (limit := limit_at(name, best[name])) is not None}
    varied = tuple(name for name in free if limit_at(name, best[name]) is None)
    return Minimum(best, float(np.sum(residuals(best)**2)), varied, _derivatives(residuals, best, varied))


def _finish(
    missed: Callable[[Floats], Floats], jacobian: Callable[[Floats], Floats], start: Floats, low: Floats, high: Floats,
    tolerance: float,
) -> Floats:
    """Least squares takes JᵀJ for the curvature, and zigzags where large residuals make that wrong. SLSQP learns the
    true one. Its steps are in units that make JᵀJ + 1 the unit matrix, which is its first guess."""
    slopes = jacobian(start)
    units = np.linalg.inv(np.linalg.cholesky(slopes.T @ slopes + np.eye(len(start)))).T

    def place(step: Floats) -> Floats:
        return floats(np.clip(start + units @ step, low, high))

    def half_chi2(step: Floats) -> float:
        return float(np.fmin(np.sum(missed(place(step))**2) / 2, 1e30))

    origin = np.zeros(len(start))
    found = optimize.minimize(
        half_chi2, origin, method="SLSQP", jac=lambda step: missed(place(step)) @ jacobian(place(step)) @ units,
        constraints=optimize.LinearConstraint(units, low - start, high - start),
        options={"ftol": tolerance * max(half_chi2(origin), 1), "maxiter": _MOST_STEPS})
    if not found.success:
        raise BfklError(f"the fit found no minimum ({found.message}); hold a parameter, or start elsewhere")
    return place(found.x)


def _derivatives(function: Function, values: Values, names: Sequence[str]) -> Floats:
    """A column for each name, from a step away from its upper limit."""
    centre = function(values)
    slopes = np.empty((len(centre), len(names)))
    for column, name in enumerate(names):
        step = _STEP * (values[name] if is_scale(name) else 1)
        step *= -1 if values[name] + step > PARAMETERS[name].most else 1
        slopes[:, column] = (function({**values, name: values[name] + step}) - centre) / step
    return slopes
