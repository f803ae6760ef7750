"""Estimates against the rapidity span Y."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from .. import theory
from ..estimates import Floats, floats
from ..point import Point
from ..quantities import GROUPED, QUANTITIES, other_quantities
from ..study import Series, Study
from .chart import Chart
from .layout import SPAN, Pen, Pens, curve_of, dots, joined, panel_title, plain_coupling, results_first, typed_points
from .render import panel_chart
from .traces import PREDICTION, Axis, Frame, Panel, Trace, scale_band

# Each is C_m / C_n, where C_m is the cross section weighted by cos mφ.
_MOMENTS = {"cos_phi": (1, 0), "cos_2phi": (2, 0), "cos_3phi": (3, 0)}
_RATIOS = {"cos_2phi_over_cos_phi": (2, 1), "cos_3phi_over_cos_phi": (3, 1), "cos_3phi_over_cos_2phi": (3, 2)}


def charts(study: Study) -> list[Chart | None]:
    pens = Pens(study)

    def single(name: str, estimate: str, title: str, caption: str) -> Chart | None:
        found = (QUANTITIES | others)[estimate]
        axis = Axis(found.math, "log" if found.logarithmic else "linear")
        return _chart(pens, name, title, caption, axis, [estimate])

    others = other_quantities(study)
    return [
        single("green", "green", "The Green function", "The sum over all ladders between the two fixed ends."),
        single("cross_section", "cross_section", "The dijet cross section",
               "The mean over each bin. A band is the range under the variations of the scales, and a grey one the "
               "68% range of the parton densities."),
        single("convolution", "convolution", "The convolution with the impact factors",
               "The cross section, but for the constant factors that the impact factors leave out."),
        single("ratio_to_born", "ratio_to_born", "Growth with Y", "The main result over its value at Y = 0."),
        single("dsigma_dt", "dsigma_dt", "Jet–gap–jet scattering against the gap", "Two quarks exchange a singlet."),
        *(single(name, name, found.title, "") for name, found in GROUPED.items()),
        _chart(
            pens, "decorrelation", "Azimuthal decorrelation",
            "φ is the angle between the ends, or between the jets furthest apart. For jets, 0 is back to back.",
            Axis(r"$\langle\cos m\varphi\rangle=C_m/C_0$", "steep"), list(_MOMENTS),
        ),
        _chart(
            pens, "moment_ratios", "Ratios of azimuthal moments",
            "Cₘ is the cross section weighted by cos mφ. The errors allow for the moments' correlation.",
            Axis("$C_m/C_n$"), list(_RATIOS),
        ),
        single("log_q_a", "log_q_a", "The scale of the first end", "The mean logarithm of the first momentum."),
        single("jet_count", "jet_multiplicity", "Mean number of jets", "Anti-kt jets above the threshold."),
        single("jet_gap_fraction", "jet_gap_fraction", "Events without a jet",
               "The share with no jet between the ends."),
        single("jet_mean_gap", "jet_mean_gap", "Distance between jets", "The mean rapidity between neighbouring jets."),
        *(single(name, name, found.title, "") for name, found in others.items() if name.isidentifier()),
    ]


def _chart(pens: Pens, name: str, title: str, caption: str, axis: Axis, estimates: Sequence[str]) -> Chart | None:
    def traces(series: Series, shown: Sequence[str]) -> Iterator[Trace]:
        if not (points := typed_points(pens.study, series)):
            return
        Y = np.linspace(points[0].Y, points[-1].Y, 60)
        for variant, estimate in enumerate(shown):
            prediction = _prediction(points[0], estimate, Y) if Y[0] < Y[-1] and along_span else None
            pen = pens(series, QUANTITIES[estimate].math if len(shown) > 1 else "", variant)
            yield from _results(points, pens.study.abscissa, estimate, pen, connect=prediction is None)
            if prediction is not None:
                yield Trace("line", Y, prediction, PREDICTION, "exact LL, massless gluons")

    along_span = pens.study.abscissa == "scan.Y"
    apart = len(estimates) > 1 and len(pens.places) > 1  # a curve for each model and each estimate would be a tangle
    panels = [
        Panel(joined(panel_title(pens.study, group), QUANTITIES[shown[0]].math if apart else "", by=": "),
              results_first(trace for series in group for trace in traces(series, shown)))
        for group in pens.by_coupling() for shown in ([[one] for one in estimates] if apart else [[*estimates]])
    ]
    x_axis = SPAN if along_span else Axis(pens.study.keys.heading(pens.study.abscissa, for_figure=True), "log")
    return panel_chart(name, title, caption, Frame(x_axis, axis, columns=len(estimates) if apart else 2), panels)


def _results(points: Sequence[Point], key: str, estimate: str, pen: Pen, connect: bool) -> Iterator[Trace]:
    """A collider's may be bins, and may have a band."""
    curve = curve_of((point.setting(key) for point in points), (point.get(estimate) for point in points))
    found = dots(curve, pen, connect)
    if key == "scan.Y" and any(point.bin for point in points):
        half_width = floats([point.bin[1] - point.Y if point.bin else 0 for point in points])
        found = replace(found, kind="bins", half_width=half_width, joined=False)
    yield found
    bands = [point.bands(estimate) for point in points]
    for source in dict.fromkeys(source for band in bands for source in band):
        low, high = floats([band.get(source, (None, None)) for band in bands]).T
        yield scale_band(found.x, found.half_width, low, high, pen.style.colour, source)


def _prediction(point: Point, estimate: str, Y: Floats) -> Floats | None:
    if estimate == "ratio_to_born" and (alpha_s := plain_coupling(point, "convolution")):
        photons = [(point.setting(f"process.{end}.photon"), point.setting(f"process.{end}.Q")) for end in "ab"]
        massless = not any(point.setting(f"process.{end}.mass") for end in "ab")
        return theory.photon_ratio(alpha_s, Y, *photons) if massless and all(Q for _, Q in photons) else None
    alpha_s = plain_coupling(point, "ratio_to_born")
    if alpha_s is None or point.get("k_min") != (point.get("k_min_b") or 0) or point.get("k_max"):
        return None
    if estimate == "ratio_to_born":
        return theory.dijet_moment(alpha_s, 0, Y)
    if estimate not in _MOMENTS | _RATIOS:
        return None
    above, below = (theory.dijet_moment(alpha_s, m, Y) for m in (_MOMENTS | _RATIOS)[estimate])
    return above / below
