"""The histograms of a user's own observable. Its means are drawn like any other estimate."""

from collections.abc import Iterator

import numpy as np

from ..estimates import Histogram
from ..point import OWN, Point
from ..quantities import described, unit_for_figure
from ..study import Series, Study
from .chart import Chart
from .layout import Pens, point_panels
from .render import panel_chart
from .traces import Axis, Frame, Trace, scale_band


def charts(study: Study) -> list[Chart | None]:
    pens = Pens(study)
    first: dict[str, tuple[Series, Histogram]] = {}
    for series in study.series:
        for name, found in (item for point in series.points for item in point.observables.items()):
            if isinstance(found, Histogram):
                first.setdefault(name, (series, found))
    return [_chart(pens, name, *found) for name, found in first.items()]


def _chart(pens: Pens, name: str, source: Series, example: Histogram) -> Chart | None:
    def has(point: Point) -> bool:
        return isinstance(point.observables.get(name), Histogram)

    def traces(series: Series, point: Point) -> Iterator[Trace]:
        found, pen = point.observable(name), pens(series)
        assert isinstance(found, Histogram)
        half_width = np.diff(found.edges) / 2
        yield Trace("bins", found.x, found.value, *pen, found.error, half_width=half_width)
        if band := point.histogram_band(name):
            yield scale_band(found.x, half_width, *band, pen.style.colour)

    title, label, density_unit = described(source.results, OWN + name)
    unit = density_unit.removesuffix("^-1")
    unit = unit[1:-1] if unit.startswith("(") and unit.endswith(")") else unit
    widths = np.diff(example.edges)
    spread = example.edges[0] > 0 and widths[-1] > 5 * widths[0]
    frame = Frame(Axis(f"{label}, $x${unit_for_figure(unit)}", "log" if spread else "linear"),
                  Axis(f"d$N$/d$x${unit_for_figure(density_unit)}", "log", from_zero=True))
    return panel_chart(OWN + name, title, "Your own observable: entries per ladder and per unit of x.", frame,
                       point_panels(pens, has, traces))
