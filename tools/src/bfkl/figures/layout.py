"""Which results a figure shows, in which panel, and under what name.

Most figures have one panel a coupling, and in it one style a case: a file, with one value of each of its axes.
"""

import math
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from typing import NamedTuple, TypeVar

import numpy as np

from ..estimates import Coupling, Curve, Estimate, floats
from ..point import Point
from ..study import Series, Study, infrared_settings
from ..theory import PAPER_SETTINGS, alpha_bar
from .traces import Axis, Panel, Style, Trace, curve_style, style_of

MOST_SHOWN = 6  # panels, or curves of one file in a panel

RAPIDITY = Axis("rapidity $y$")
SPAN = Axis("rapidity span $Y$")

_Item = TypeVar("_Item")
Chosen = list[tuple[Series, Point]]


class Pen(NamedTuple):
    style: Style
    label: str


class Pens:
    """The style and name of each case."""

    def __init__(self, study: Study) -> None:
        self.study = study
        self.series = drawn_series(study)
        self.places = {case: place for place, case in enumerate(dict.fromkeys(s.case for s in self.series))}
        self._owners: dict[tuple[Coupling, str], set[int]] = {}
        for series in self.series:
            self._owners.setdefault((series.alpha_s, model_name(study, series)), set()).add(series.file)

    def name(self, series: Series) -> str:
        """Empty if there is nothing to tell apart. Files of the same physics are numbered."""
        name = model_name(self.study, series)
        alike = len(self._owners.get((series.alpha_s, name), ())) > 1
        return joined(name, f"file {series.file + 1}" * alike)

    def __call__(self, series: Series, quantity: str = "", variant: int = 0) -> Pen:
        """With one case, the quantities of a panel get the colours and markers that cases would."""
        name = self.name(series)
        label = joined(name, quantity, by=": ") or source_name(series)
        style = style_of(variant if len(self.places) == 1 else self.places[series.case], variant)
        return Pen(unhidden(style, self.study, series.points[0]), label)

    def for_curve(self, series: Series, quantity: str = "") -> Pen:
        place = self.places[series.case]
        return Pen(curve_style(place, place), self(series, quantity).label)

    def by_coupling(self) -> Iterator[list[Series]]:
        for alpha_s in drawn_couplings(self.study):
            if group := [series for series in self.series if series.alpha_s == alpha_s]:
                yield group


def joined(*parts: str, by: str = ", ") -> str:
    return by.join(filter(None, parts))


def unhidden(style: Style, study: Study, point: Point) -> Style:
    """The solver's points fall on the sampler's, so they are drawn around them."""
    if point.is_sampled or not any(series.points[0].is_sampled for series in study.series):
        return style
    marker = {"none": "p", "left": "h", "top": "d"}.get(style.fill, style.marker)  # tells what the filling did
    return style._replace(marker=marker, fill="none", size=1.9)


def source_name(series: Series) -> str:
    """For a curve that nothing sets apart."""
    return "Monte Carlo" if series.points[0].is_sampled else "solver"


def model_name(study: Study, series: Series, without: Sequence[str] = ()) -> str:
    """What sets the series apart, in symbols. The user's label for a file stands for all but its axes."""
    differences = study.differences(series, without)
    if not study.labels:
        return study.keys.text(differences, for_figure=True)
    scanned = {key: value for key, value in differences.items() if key in series.results.axes}
    return joined(study.labels[series.file], study.keys.text(scanned, for_figure=True))


def thinned(items: Sequence[_Item], most: int = MOST_SHOWN) -> list[_Item]:
    """Evenly, keeping the first and the last."""
    return [items[round(place)] for place in np.linspace(0, len(items) - 1, min(most, len(items)))]


def drawn_couplings(study: Study) -> list[Coupling]:
    """Too many for a page are thinned out, unless the user chose them."""
    couplings = sorted(study.couplings, key=lambda alpha_s: np.inf if isinstance(alpha_s, str) else alpha_s)
    return couplings if "scan.alpha_s" in study.chosen_keys else thinned(couplings)


def drawn_series(study: Study, without: Sequence[str] = ()) -> list[Series]:
    """Likewise each file's combinations of its axes, leaving aside those that the figure itself runs along."""
    def combination(series: Series) -> Hashable:
        return tuple(item for item in series.intercept.settings.items() if item[0] not in without)

    combinations: dict[tuple[int, Coupling], dict[Hashable, None]] = {}
    for series in study.series:
        combinations.setdefault((series.file, series.alpha_s), {})[combination(series)] = None
    kept = {
        (file, alpha_s): found if set(study.files[file].axes) <= {*study.chosen_keys, *without} else thinned([*found])
        for (file, alpha_s), found in combinations.items()
    }
    return [series for series in study.series if combination(series) in kept[series.file, series.alpha_s]]


def typed_points(study: Study, series: Series) -> list[Point]:
    """Those that the user asked for. The long ladders added for the intercept would dwarf them."""
    return [point for point in series.points if not point.added or "scan.Y" in study.chosen_keys]


def coupling_name(group: Sequence[Series], named: Sequence[str] = ()) -> str:
    """Of series that share it. `named` are keys that the figure gives elsewhere."""
    if not isinstance(alpha_s := group[0].alpha_s, str):
        return rf"$\alpha_s$ = {alpha_s:g}"
    if alpha_s == "pdf":
        return r"$\alpha_s$ of the parton densities"
    infrared = {key: value for key, value in infrared_settings(group).items() if key not in named}
    return joined(r"running $\alpha_s$", group[0].results.contents.keys.text(infrared, for_figure=True))


def span_name(points: Iterable[Point]) -> str:
    if not (ranges := {point.bin or (point.setting(point.abscissa),): point for point in points}):
        return ""
    spans, point = sorted({Y for found in ranges for Y in found}), next(iter(ranges.values()))
    symbol = point.contents.keys[point.abscissa].math
    if len(spans) > 2 or len(spans) > len(ranges):
        return f"{symbol} = {spans[0]:g} to {spans[-1]:g}"
    return f"{symbol} = {' and '.join(f'{Y:g}' for Y in spans)}"


def shown_points(study: Study, group: Sequence[Series], has: Callable[[Point], object]) -> list[Chosen]:
    """Of the points that have something to show: those at each Y that the user chose. Without a choice, those
    at the largest Y that all series share, or else each one's last."""
    candidates = [(series, found) for series in group if (found := list(filter(has, typed_points(study, series))))]
    spans = [{point.Y for point in found} for _, found in candidates]
    if not candidates:
        return []
    if "scan.Y" in study.chosen_keys:
        return [[(series, point) for series, found in candidates for point in found if point.Y == Y]
                for Y in sorted(set.union(*spans))]
    shared = set.intersection(*spans)
    return [[(series, [p for p in found if p.Y in shared or not shared][-1]) for series, found in candidates]]


def point_panels(
    pens: Pens, has: Callable[[Point], object], traces: Callable[[Series, Point], Iterable[Trace]]
) -> list[Panel]:
    """Panels that show one point of each case."""
    return [
        Panel(panel_title(pens.study, group, span_name(point for _, point in chosen)),
              results_first(trace for series, point in chosen for trace in traces(series, point)))
        for group in pens.by_coupling() for chosen in shown_points(pens.study, group, has)
    ]


def panel_title(study: Study, group: Sequence[Series], span: str = "") -> str:
    return joined(coupling_name(group, () if study.labels else study.differing_keys), span)


def results_first(traces: Iterable[Trace]) -> list[Trace]:
    """The order of the legend. A prediction that cases share is kept once, or its dashes would blur."""
    distinct = {(t.kind, t.label, t.style, t.x.tobytes(), t.y.tobytes()): t for t in traces}
    return sorted(distinct.values(), key=lambda trace: trace.kind == "line")


def curve_of(x: Iterable[float], estimates: Iterable[Estimate | None]) -> Curve:
    value, error = floats([estimate or (None, None) for estimate in estimates]).reshape(-1, 2).T
    return Curve(floats(list(x)), value, error)


def along_Y(points: Sequence[Point], name: str) -> Curve:
    return curve_of((point.Y for point in points), (point.get(name) for point in points))


def dots(curve: Curve, drawn_with: Pen, joined: bool = False) -> Trace:
    return Trace("points", curve.x, curve.value, *drawn_with, curve.error, joined=joined)


def plain_coupling(point: Point, *leading: str) -> float | None:
    """The coupling, if analytic leading-order BFKL describes the point's model, and it leads with one of these
    results. Without any, it must lead with one between fixed ends."""
    plain = (point.get("kernel"), point.get("constraint"), point.get("dy_min")) == ("ll", "none", 0)
    leads = point.main in (leading or ("green", "sigma"))
    return point.alpha_s if plain and leads and not isinstance(point.alpha_s, str) else None


def diffusing_coupling(point: Point) -> float | None:
    """The coupling, if BFKL's diffusion between equal ends, an expansion in 1/(ᾱY), has a meaning there."""
    alpha_s = plain_coupling(point)
    return alpha_s if alpha_s and point["q_a"] == point["q_b"] and alpha_bar(alpha_s) * point.Y >= 1 else None


def papers_coupling(point: Point) -> float | None:
    """The coupling, if the point's model is the paper's."""
    alpha_s = plain_coupling(point)
    same = alpha_s and all(math.isclose(point[key], value, rel_tol=1e-3) for key, value in PAPER_SETTINGS.items())
    return alpha_s if same else None
