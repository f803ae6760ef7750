"""What follows from a fit: the gluon, the slope of F₂, and charm. The figures and the tables share these."""

from typing import NamedTuple

import numpy as np

from ..estimates import Curve, Floats, floats
from .fitting import Fit
from .measurements import CHARM, Cuts, Measurements, read_measurements
from .model import Values, longitudinal_weight

GLUON_X = floats([1e-5, 3e-5, 1e-4, 3e-4, 1e-3, 3e-3])
GLUON_K2 = floats([float(f"{k2:.3g}") for k2 in np.geomspace(0.1, 10**2.375, 28)])  # GeV²


class Gluon(NamedTuple):
    """A row for each of GLUON_X, and a column for each of GLUON_K2."""

    value: Floats
    error: Floats


def gluon(found: Fit, name: str) -> Gluon:
    """`name` is "unintegrated_gluon" or "xg"."""
    x, k2 = (grid.ravel() for grid in np.meshgrid(GLUON_X, GLUON_K2, indexing="ij"))
    value, error = found.propagate(lambda values: floats(getattr(found.model.predict(values, x, k2), name)))
    return Gluon(value.reshape(len(GLUON_X), -1), error.reshape(len(GLUON_X), -1))


def slopes(found: Fit) -> tuple[Curve, Curve]:
    """λ in F₂ ∝ x^−λ against Q², from the data and from the model at the same points.

    The data are σ_r, so the model's F_L turns them into F₂. A Q² needs three values of x.
    """
    data = found.data
    measured = data.sigma_r + longitudinal_weight(data.y) * found.model.predict(found.values, data.x, data.Q2).FL
    scales = floats([Q2 for Q2 in np.unique(data.Q2) if len(set(data.x[(data.Q2 == Q2) & (measured > 0)])) >= 3])
    weights, errors = np.zeros((len(scales), len(data))), np.zeros(len(scales))  # λ is weights @ ln F₂
    for row, Q2 in enumerate(scales):
        kept = (data.Q2 == Q2) & (measured > 0)
        line = np.column_stack([np.ones(kept.sum()), -np.log(data.x[kept])])
        weighted = np.linalg.solve(data[kept].covariance / np.outer(measured[kept], measured[kept]), line)
        covariance = np.linalg.inv(line.T @ weighted)
        weights[row, kept], errors[row] = weighted @ covariance[1], np.sqrt(covariance[1, 1])

    def slope_of(F2: Floats) -> Floats:
        return floats(weights @ np.log(np.where(measured > 0, np.where(F2 > 0, F2, np.nan), 1)))

    def modelled(values: Values) -> Floats:
        return slope_of(found.model.predict(values, data.x, data.Q2).F2)

    return Curve(scales, slope_of(measured), errors), Curve(scales, *found.propagate(modelled))


def charm_within(cuts: Cuts) -> Measurements:
    data = read_measurements(CHARM)
    return data[cuts.keep(data.x, data.Q2)]


def charm_ratio(found: Fit, charm: Measurements) -> float | None:
    """The mean over the points of the model over the data."""
    if not len(charm):
        return None
    predicted = found.model.predict(found.values, charm.x, charm.Q2).sigma_r_charm(charm.y)
    return float(np.mean(predicted / charm.sigma_r))
