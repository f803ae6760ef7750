"""The paper's Figs. 2, 3 and 4: the couplings share one axis, and the legend sets our numbers beside its own."""

from collections.abc import Callable, Mapping

import numpy as np

from .. import theory
from ..estimates import Curve, Estimate, Floats, floats
from ..point import Point
from ..study import Study
from .chart import Chart
from .curves import Finding, curves_chart
from .layout import RAPIDITY, Pens, diffusing_coupling, joined, papers_coupling
from .traces import Axis, Frame
from .wording import HKK, typeset, with_quality

DRAWN_HERE = ("abs_log_q", "density", "rung_interval")
_LEAST_SHARE = 0.01
_BFKL = "BFKL: the same fit to massless gluons at large $Y$."


def charts(study: Study) -> list[Chart | None]:
    pens = Pens(study)
    return [
        curves_chart(
            pens, "diffusion", "Diffusion in transverse momentum",
            "The paper's Fig. 2: how far the momentum has strayed from its first value, with fitted lines.",
            Frame(RAPIDITY, Axis(r"$\langle|\ln(q^2/q_a^2)|\rangle^2$")),
            lambda point: point.profiles.get("abs_log_q"), _diffusion,
        ),
        curves_chart(
            pens, "density", "Density of rungs", "The paper's Fig. 3, with the fits c₀ + c₁√y.",
            Frame(RAPIDITY, Axis(r"$\rho$ [rungs per unit $y$]", from_zero=True)),
            lambda point: point.profiles.get("density"), _density,
        ),
        curves_chart(
            pens, "rung_interval", "Rapidity between rungs",
            "The paper's Fig. 4: the mean interval before rung N, over the ladders that have one. It ends where "
            "fewer than 1% of them do, or the error passes 25%. The legend gives the interval in the ladder's middle.",
            Frame(Axis("rung number $N$", "count"),
                  Axis(r"rapidity interval $\langle\delta y_N\rangle$", "log", from_zero=True)),
            lambda point: point.distributions.get("rung_interval"), _intervals,
        ),
    ]


def fitted_slope(point: Point, profile: Callable[[Floats], Floats], power: float) -> float:
    """The coefficient of y**power, in the fit that the program makes to the point's own profile."""
    fits, y = point.summary["fits"], floats(point.summary["profile"]["y"])
    y = y[(y >= fits["y_min"]) & (y <= fits["y_max"])]
    return float(np.polyfit(y**power, profile(y), 1)[0])


def _compared(
    ours: str, point: Point, quoted: Mapping[float, float], bfkl: Callable[[float], float] | None = None,
) -> tuple[str, tuple[str, ...]]:
    """Our numbers and then the others', each only where it is of the same model; and the notes that explain them."""
    others = {}
    if (alpha_s := papers_coupling(point)) and alpha_s in quoted and point.Y == theory.PAPER_Y:
        others[HKK] = f"HKK {quoted[alpha_s]}"
    if bfkl and (alpha_s := diffusing_coupling(point)):
        others[_BFKL] = f"BFKL {bfkl(alpha_s):#.2g}"
    return f"{ours} ({joined(*others.values())})" if others else ours, tuple(others)


def _fitted_range(point: Point) -> Floats:
    return floats(np.linspace(point.summary["fits"]["y_min"], point.summary["fits"]["y_max"], 60))


def _diffusion(point: Point) -> Finding:
    mean = point.profile("abs_log_q")
    assert mean is not None
    curve = Curve(mean.x, mean.value**2, 2 * np.abs(mean.value) * mean.error)
    if not (point.diffusion_slope and point.diffusion_offset):
        return Finding(curve)
    text, notes = _compared(f"slope {typeset(point.diffusion_slope)}", point, theory.PAPER_SLOPES,
                            lambda alpha_s: fitted_slope(point, lambda y: theory.cigar(alpha_s, y, point.Y)**2, 1))
    y = _fitted_range(point)
    return Finding(curve, with_quality(text, [point.fit_quality("diffusion")]),
                   (y, point["diffusion_offset"] + point["diffusion_slope"] * y), notes)


def _density(point: Point) -> Finding:
    curve = point.profile("density")
    assert curve is not None
    if not (point.c0 and point.c1):
        return Finding(curve)
    text, notes = _compared(
        f"$c_0$ = {typeset(point.c0)}, $c_1$ = {typeset(point.c1)}", point, theory.PAPER_DENSITIES,
        lambda alpha_s: fitted_slope(point, lambda y: theory.rung_density(alpha_s, y, point.Y), 0.5))
    y = _fitted_range(point)
    return Finding(curve, with_quality(text, [point.fit_quality("density")]),
                   (y, point["c0"] + point["c1"] * np.sqrt(y)), notes)


def _intervals(point: Point) -> Finding:
    found, shares = point.distribution("rung_interval"), point.distribution("multiplicity")
    density = point.profile("density")
    assert found is not None
    # Further on, the means rest on a handful of ladders, whose scatter would set the scale.
    rare = ~(found.error <= 0.25 * np.abs(found.value))  # or null
    if shares:
        having = 1 - np.nancumsum(shares.value[:-1])  # the share of ladders with an N-th rung
        rare |= np.pad(having, (0, len(rare)))[:len(rare)] < _LEAST_SHARE
    common = slice(max(1, int(rare.argmax())) if rare.any() else None)
    curve = Curve(found.x[common], found.value[common], found.error[common])
    if density is None or len(density.x) % 2 == 0 or not density.value[middle := len(density.x) // 2] > 0:
        return Finding(curve)
    interval = Estimate(1 / density.value[middle], density.error[middle] / density.value[middle]**2)
    text, notes = _compared(rf"$1/\rho(Y/2)$ = {typeset(interval)}", point, theory.PAPER_INTERVALS)
    return Finding(curve, text, notes=notes)
