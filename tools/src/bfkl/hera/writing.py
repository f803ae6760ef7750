"""A fit as text, as JSON, as tables, and as an input for the sampler."""

import json
import math
from collections.abc import Iterator
from typing import Any

import numpy as np
from scipy import stats

from ..estimates import Estimate, Floats
from ..output import visible
from ..tables import Table
from .findings import GLUON_K2, GLUON_X, charm_ratio, gluon
from .fitting import Fit
from .measurements import Cuts, Measurements
from .model import PARAMETERS


def _number(value: float | None) -> float | None:
    return float(value) if value is not None and math.isfinite(value) else None


def _estimate(estimate: Estimate | None) -> dict[str, float | None] | None:
    return None if estimate is None else {"value": _number(estimate.value), "error": _number(estimate.error)}


def _probability(found: Fit) -> float | None:
    """That a right model would have this χ² or a larger one."""
    return _number(stats.chi2.sf(found.chi2, found.dof))


def summary(found: Fit, cuts: Cuts, charm: Measurements) -> dict[str, Any]:
    return {
        "chi2": found.chi2, "points": len(found.data), "dof": found.dof, "probability": _probability(found),
        **{name: _estimate(estimate) for name, estimate in found.estimates.items()},
        "intercept": _estimate(found.intercept), "free": found.model.free,
        "valley": [{"chi2": minimum.chi2, **{name: minimum.values[name] for name in found.model.free}}
                   for minimum in found.valley],
        "kernel": found.model.kernel, "cuts": {name: _number(cut) for name, cut in cuts._asdict().items()},
        "data": found.data.credit, "correlated_sources": found.data.shifts.shape[1],
        "charm_points": len(charm), "charm_ratio": _number(charm_ratio(found, charm)), "warnings": found.warnings,
    }


def lines(found: Fit, charm: Measurements) -> Iterator[str]:
    yield f"χ² = {found.chi2:.1f} for {len(found.data)} points, {found.chi2 / len(found.data):.2f} a point"
    for name, estimate in found.estimates.items():
        number = str(estimate) if estimate.error > 0 else f"{estimate.value:.5g}"
        remark = "" if estimate.error > 0 else "no error" if name in found.model.free else "held"
        yield f"  {name:<10}{number:<12}{PARAMETERS[name].units:<5}{remark}".rstrip()
    if found.intercept is None:
        yield f'  intercept none: the kernel "{found.model.kernel}" has none'
    else:
        yield f"  intercept {found.intercept if found.intercept.error > 0 else format(found.intercept.value, '.4g')}"
    if (ratio := charm_ratio(found, charm)) is not None:
        yield f"Charm, not fitted: the model is {ratio:.2f} of the data, as a mean over {len(charm)} points"
    if (probability := _probability(found)) is not None and probability < 1e-3:
        yield "The model does not describe these data within their errors. The errors above leave its own error out."


def _table(columns: dict[str, Floats]) -> Table:
    return Table(list(columns), (list(map(_number, row)) for row in zip(*map(np.ravel, columns.values()))))


def tables(found: Fit) -> dict[str, Table]:
    data = found.data
    fitted = found.model.predict(found.values, data.x, data.Q2)
    measured = {"Q2": data.Q2, "x": data.x, "y": data.y, "sigma_r": data.sigma_r, "err_total": data.error}
    x, k2 = np.meshgrid(GLUON_X, GLUON_K2, indexing="ij")
    f, xg = gluon(found, "unintegrated_gluon"), gluon(found, "xg")
    return {
        "fitted_points": _table(measured | {"fit": fitted.sigma_r(data.y), "F2": fitted.F2, "FL": fitted.FL}),
        "gluon": _table({"x": x, "k2": k2, "f": f.value, "f_error": f.error}),
        "xg": _table({"x": x, "Q2": k2, "xg": xg.value, "xg_error": xg.error}),
    }


def sampler_input(found: Fit) -> str:
    """The fitted model at the corners of the data: the least and greatest Q², and the ends of their ranges of x."""
    data = found.data
    scales = sorted({float(data.Q2.min()), float(data.Q2.max())})
    x = sorted({float(end(data.x[data.Q2 == Q2])) for Q2 in scales for end in (min, max)})
    keys = found.model.keys({name: float(f"{value:.7g}") for name, value in found.values.items()})
    keys |= {"scan.x": x, "process.Q2": scales, "scan.chains": 8, "scan.precision": 0.002}
    if found.intercept:
        keys["scan.intercept_precision"] = 0.01
    text = f"# Fitted to {visible(found.data.credit)}: chi2 = {found.chi2:.1f} for {len(found.data)} points.\n"
    for table in dict.fromkeys(key.rpartition(".")[0] for key in keys):
        text += f"\n[{table}]\n" + "".join(f"{key.rpartition('.')[2]} = {json.dumps(value)}\n"
                                           for key, value in keys.items() if key.rpartition(".")[0] == table)
    return text
