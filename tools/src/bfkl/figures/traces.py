"""What a figure shows, as plain data. A marker is always a data point. Fits and predictions are black or grey."""

from dataclasses import dataclass, field, replace
from typing import Literal, NamedTuple, TypeAlias

import numpy as np

from ..estimates import Floats

Dashes: TypeAlias = str | tuple[int, tuple[float, ...]]


class Style(NamedTuple):
    colour: str
    marker: str = ""
    dashes: Dashes = "-"
    fill: str = "full"
    opacity: float = 0.25  # of a band
    width: float = 1.0  # of a line, in units of the style's
    size: float = 1.0  # of a marker, likewise


MARKERS = "os^Dv<>ph"
DASHES: list[Dashes] = [
    "-", (0, (4, 1.5)), (0, (1, 1.2)), (0, (5, 1.2, 1, 1.2)), (0, (9, 2)), (0, (5, 1.2, 1, 1.2, 1, 1.2)),
]
FIT = Style("black", width=0.6)
EXACT = Style("0.25", width=0.7)
PREDICTION = Style("0.4", dashes=(0, (7, 2, 1, 2)))
SECOND_PREDICTION = Style("0.4", dashes=(0, (1, 2.5)))
GUIDE = Style("0.6")


def style_of(index: int, variant: int = 0) -> Style:
    """Colour and marker tell models apart; dashes and the marker's filling, quantities of one model."""
    fill = ("full", "none", "left", "top")[variant % 4]
    return Style(f"C{index:d}", MARKERS[index % len(MARKERS)], DASHES[variant % len(DASHES)], fill, width=0.7)


def curve_style(colour: int, dashes: int) -> Style:
    """Without markers, it takes dashes to tell curves apart in grey."""
    return Style(f"C{colour}", dashes=DASHES[dashes % len(DASHES)], width=1.4)


@dataclass(frozen=True, eq=False)
class Trace:
    """`band` is a result as a curve, with any error band, and `line` is a fit or a prediction. `points` has error
    bars, `bins` also has a width, and `steps` is a `band` against a count. `shade` fills y ± error, `boxes` does so
    bin by bin, and `level` spans the panel."""

    kind: Literal["band", "points", "bins", "steps", "line", "shade", "boxes", "level"]
    x: Floats
    y: Floats
    style: Style
    label: str = ""
    error: Floats | None = None
    systematic: Floats | None = None
    half_width: Floats | None = None
    joined: bool = False  # whether a line joins the points
    error_below: Floats | None = None  # if it differs from the error above
    notes: tuple[str, ...] = ()  # on the label, to stand under the legend

    @property
    def is_empty(self) -> bool:
        return not np.isfinite(self.y).any()

    def divided_by(self, unit: Floats) -> "Trace":
        columns = {name: getattr(self, name) for name in ("y", "error", "systematic", "error_below")}
        return replace(self, **{name: column / unit for name, column in columns.items() if column is not None})


def scale_band(
    x: Floats, half_width: Floats | None, low: Floats, high: Floats, colour: str, source: str = "scale",
) -> Trace:
    """The range of a result under the variations of its scales, or in grey that from another source."""
    kind: Literal["shade", "boxes"] = "shade" if half_width is None and len(x) > 1 else "boxes"
    style = Style(colour) if source == "scale" else Style("0.3", opacity=0.35)
    return Trace(kind, x, (low + high) / 2, style, f"{source} variations", (high - low) / 2, half_width=half_width)


@dataclass
class Panel:
    title: str = ""
    traces: list[Trace] = field(default_factory=list)
    below: list[Trace] = field(default_factory=list)  # residuals or ratios
    ticks: dict[float, str] = field(default_factory=dict)  # of the x axis, in place of plain numbers
    divider: float | None = None  # beyond this x, the axis is no longer one of numbers

    @property
    def has_results(self) -> bool:
        return any(trace.kind != "line" and not trace.is_empty for trace in self.traces)


class Axis(NamedTuple):
    label: str
    scale: Literal["linear", "log", "steep", "count"] = "linear"  # "steep" is "log" for positive values far apart
    from_zero: bool = False  # while it is linear, or it would magnify the noise of a flat curve


class Frame(NamedTuple):
    x: Axis
    y: Axis
    below: str = ""  # the label of the lower panel
    level: float = 0  # and where its guide line lies
    columns: int = 2  # of panels, at most
