"""What a figure shows, as plain data. Results carry markers; fits and predictions are bare lines."""

from dataclasses import dataclass, field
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
    stagger: float = 0.0  # where a curve's first marker stands, so that equal curves do not hide each other


COLOURS = ["#0b5394", "#d55e00", "#00875a", "#a23b8c", "#b8860b", "#2a9fd6", "#6b4226"]
MARKERS = "os^Dv<>ph"
DASHES: list[Dashes] = ["-", (0, (4, 1.5)), (0, (1, 1.2)), (0, (5, 1.2, 1, 1.2))]
FIT = Style("black", dashes=(0, (5, 2)))
SECOND_FIT = Style("black", dashes=(0, (1, 1.5)))
PREDICTION = Style("0.4", dashes=(0, (7, 2, 1, 2)))
SECOND_PREDICTION = Style("0.4", dashes=(0, (1, 2.5)))
GUIDE = Style("0.6")


def style_of(index: int, variant: int = 0) -> Style:
    """Colour and marker tell files apart; dashes and the marker's filling, quantities of one file."""
    return Style(
        COLOURS[index % len(COLOURS)], MARKERS[index % len(MARKERS)], DASHES[variant % len(DASHES)],
        ("full", "none", "left")[variant % 3], stagger=(0.382 * (index + variant)) % 1,
    )


@dataclass(frozen=True, eq=False)
class Trace:
    """`band` is a curve with an error band, `points` has error bars, `bins` also has a width, `path` is a
    line with markers and `line` one without, `shade` fills y ± error, and `level` spans the panel."""

    kind: Literal["band", "points", "bins", "path", "line", "shade", "level"]
    x: Floats
    y: Floats
    style: Style
    label: str = ""
    error: Floats | None = None
    systematic: Floats | None = None
    half_width: Floats | None = None
    joined: bool = False  # whether a line joins the points

    @property
    def is_empty(self) -> bool:
        return not np.isfinite(self.y).any()


@dataclass
class Panel:
    title: str = ""
    traces: list[Trace] = field(default_factory=list)
    below: list[Trace] = field(default_factory=list)  # residuals or ratios
    ticks: dict[float, str] = field(default_factory=dict)  # of the x axis, in place of plain numbers

    @property
    def has_results(self) -> bool:
        return any(trace.kind != "line" and not trace.is_empty for trace in self.traces)


class Axis(NamedTuple):
    label: str
    scale: Literal["linear", "log", "count"] = "linear"
    plain: bool = False  # the label holds the user's text, not mathematics


class Frame(NamedTuple):
    x: Axis
    y: Axis
    below: str = ""  # the label of the lower panel
    level: float = 0  # and where its guide line lies
