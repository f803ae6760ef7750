"""The paper's Figs. 2, 3 and 4: the couplings share one axis, and the legend sets our numbers beside its own."""

from collections.abc import Callable, Iterator, Mapping
from typing import NamedTuple

import numpy as np

from .. import theory
from ..estimates import Curve, Estimate, Floats, floats
from ..point import Point
from ..study import Study
from .chart import Chart
from .layout import (
    RAPIDITY, Pens, coupling_name, drawn_couplings, joined, panel_title, papers_coupling, plain_coupling,
    results_first, shown_points, span_name,
)
from .render import panel_chart
from .traces import FIT, Axis, Frame, Panel, Trace, curve_style

_MOST_CURVES = 10  # on one axis; with more, each coupling gets a panel
_LEAST_SHARE = 1e-3


class _Finding(NamedTuple):
    curve: Curve
    text: str  # for the legend
    fit: tuple[Floats, Floats] | None = None


def charts(study: Study) -> list[Chart | None]:
    pens = Pens(study)
    comparison = (" The paper's numbers are given where the model and Y are its own. BFKL's are those of massless "
                  "gluons between equal ends at large Y.")
    return [
        _chart(
            pens, "diffusion", "Diffusion in transverse momentum",
            "The paper's Fig. 2, with error bands and fitted lines." + comparison,
            Frame(RAPIDITY, Axis(r"$\langle|\ln(q^2/q_a^2)|\rangle^2$")), lambda p: p.profile("abs_log_q"), _diffusion,
        ),
        _chart(
            pens, "density", "Density of rungs",
            "The paper's Fig. 3, with error bands and the fits c₀ + c₁√y. The paper's estimate from BFKL is of c₁ "
            "alone." + comparison,
            Frame(RAPIDITY, Axis(r"$\rho$ [rungs per unit $y$]")), lambda point: point.profile("density"), _density,
        ),
        _chart(
            pens, "rung_interval", "Rapidity between rungs",
            "The paper's Fig. 4: the mean interval before rung N, over the ladders that have one. It ends where "
            "fewer than one ladder in a thousand do. The legend gives the interval in the ladder's middle.",
            Frame(Axis("rung number $N$", "count"), Axis(r"rapidity interval $\langle\delta y_N\rangle$", "log")),
            lambda point: point.distribution("rung_interval"), _intervals,
        ),
    ]


def _chart(
    pens: Pens, name: str, title: str, caption: str, frame: Frame, has: Callable[[Point], object],
    find: Callable[[Point], _Finding],
) -> Chart | None:
    study, couplings, cases = pens.study, drawn_couplings(pens.study), list(pens.places)
    groups = list(pens.by_coupling())
    if overlaid := sum(map(len, groups)) <= _MOST_CURVES:
        groups = [[series for group in groups for series in group]]
    panels = []
    for chosen in (chosen for group in groups for chosen in shown_points(study, group, has)):
        traces = []
        several = len({point.Y for _, point in chosen}) > 1 or study.several_spans_chosen
        for series, point in chosen:
            curve, text, fit = find(point)
            coupling = coupling_name([series], () if study.labels else study.differing_keys)
            model = joined(coupling, pens.name(series), span_name([point]) * several)
            colour, case = couplings.index(series.alpha_s), cases.index(series.case)
            colour = colour if overlaid and len(couplings) > 1 else case
            style = curve_style(colour, case if len(cases) > 1 else colour)
            traces.append(Trace("band", curve.x, curve.value, style, joined(model, text, by=": "), curve.error))
            traces += [Trace("line", *fit, FIT, "fit")] if fit else []
        span = span_name(point for _, point in chosen)
        title_of_panel = span if overlaid else panel_title(study, [series for series, _ in chosen], span)
        panels.append(Panel(title_of_panel, results_first(traces)))
    return panel_chart(name, title, caption, frame, panels)


def _others(point: Point, quoted: Mapping[float, float], predict: Callable[[float], float] | None) -> Iterator[str]:
    if (alpha_s := papers_coupling(point)) in quoted and point.Y == theory.PAPER_Y:
        yield f"paper {quoted[alpha_s or 0]}"
    if predict and (alpha_s := plain_coupling(point)) and point["q_a"] == point["q_b"]:
        yield f"BFKL {predict(alpha_s):.3g}"


def _compared(ours: str, others: Iterator[str], point: Point, fit: str = "") -> str:
    beside = joined(*others)
    return joined(f"{ours} ({beside})" if beside else ours, str(fit and point.fit_quality(fit) or ""), by="; ")


def _fitted_range(point: Point) -> Floats:
    return floats(np.linspace(point.summary["fits"]["y_min"], point.summary["fits"]["y_max"], 60))


def _diffusion(point: Point) -> _Finding:
    mean = point.profile("abs_log_q")
    assert mean is not None
    curve = Curve(mean.x, mean.value**2, 2 * np.abs(mean.value) * mean.error)
    if not (point.diffusion_slope and point.diffusion_offset):
        return _Finding(curve, "")
    y, others = _fitted_range(point), _others(point, theory.PAPER_SLOPES, theory.diffusion_slope)
    return _Finding(curve, _compared(f"slope {_short(point.diffusion_slope)}", others, point, "diffusion"),
                    (y, point["diffusion_offset"] + point["diffusion_slope"] * y))


def _density(point: Point) -> _Finding:
    curve = point.profile("density")
    assert curve is not None
    if not (point.c0 and point.c1):
        return _Finding(curve, "")
    y, others = _fitted_range(point), _others(point, theory.PAPER_DENSITIES, theory.density_coefficient)
    ours = f"$c_0$ = {_short(point.c0)}, $c_1$ = {_short(point.c1)}"
    return _Finding(curve, _compared(ours, others, point, "density"), (y, point["c0"] + point["c1"] * np.sqrt(y)))


def _intervals(point: Point) -> _Finding:
    found, shares = point.distribution("rung_interval"), point.distribution("multiplicity")
    density = point.profile("density")
    assert found is not None
    # Further on, the means rest on a handful of ladders, whose scatter would set the scale.
    common = slice(max(1, int((np.nancumsum(shares.value[:0:-1]) >= _LEAST_SHARE).sum())) if shares else None)
    curve = Curve(found.x[common], found.value[common], found.error[common])
    if density is None or len(density.x) % 2 == 0 or not density.value[middle := len(density.x) // 2] > 0:
        return _Finding(curve, "")
    interval = Estimate(1 / density.value[middle], density.error[middle] / density.value[middle]**2)
    others = _others(point, theory.PAPER_INTERVALS, None)
    return _Finding(curve, _compared(rf"$1/\rho(Y/2)$ = {_short(interval)}", others, point))


def _short(estimate: Estimate) -> str:
    """The solver's eight digits would crowd the legend."""
    return f"{estimate.value:.4g}" if estimate.error < 1e-5 * abs(estimate.value) else str(estimate)
