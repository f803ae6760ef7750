"""One sampled ladder as a diagram, after the paper's Fig. 1, with its momenta beside it."""

from itertools import islice

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ..ladders import Ladder
from ..point import Point
from ..study import Study
from .chart import Chart
from .layout import RAPIDITY, by_coupling, coupling_title, longest_points
from .render import add_legend, new_figure
from .traces import COLOURS

_LEGIBLE_RUNGS = 12
_LINE_HEIGHT = 0.04  # of a label, as a share of Y


def chart(study: Study) -> Chart | None:
    candidates = [
        found for _, group in by_coupling(study)
        for found in longest_points(group, lambda point: point.stored_ladders)
    ]
    if not candidates:
        return None
    series, point = min(candidates, key=lambda found: abs(_rungs(found[1]) - _LEGIBLE_RUNGS))
    ladder = min(islice(point.ladders(), 20), key=lambda ladder: abs(ladder.n - _rungs(point)))
    return Chart(
        "ladder", "A sampled ladder",
        "A stored ladder of typical length, after the paper's Fig. 1. The rails are the reggeised gluons q, "
        "and each rung is an emitted gluon k at its own rapidity.",
        lambda: _draw(point, ladder, study.label(series.file)),
    )


def _rungs(point: Point) -> float:
    return max(float(point["multiplicity"] or 0), 1)


def _draw(point: Point, ladder: Ladder, origin: str) -> Figure:
    figure = new_figure(5.8, 5.4)
    left, right = figure.subplots(1, 2, sharey=True, width_ratios=[3, 2])
    figure.suptitle(f"{coupling_title(point.alpha_s, [point.Y])}, $n$ = {ladder.n}", fontsize="medium")
    _draw_diagram(left, ladder, point.Y)
    _label_diagram(left, ladder, point.Y)

    y = np.concatenate([[0], np.repeat(ladder.y, 2), [point.Y]])
    rails, = right.plot(np.repeat(ladder.q, 2), y, color=COLOURS[0], gid="q")
    rungs, = right.plot(ladder.k, ladder.y, "o", color=COLOURS[1], gid="k")
    momenta = np.concatenate([ladder.q, ladder.k[ladder.k > 0]])
    right.set(xscale="log", xlabel="$|q|$, $|k|$ [GeV]", xlim=(momenta.min() / 4, momenta.max() * 4))
    right.tick_params(axis="x", which="minor", labelbottom=False)
    right.locator_params(axis="x", numticks=5)
    add_legend(figure, {f"propagators |q| of {origin}": rails, "emitted gluons |k|": rungs})
    return figure


def _draw_diagram(axes: Axes, ladder: Ladder, Y: float) -> None:
    axes.set(xlim=(-0.4, 1.4), ylim=(-0.04 * Y, 1.04 * Y), ylabel=RAPIDITY.label, xticks=[])
    axes.spines[["top", "right", "bottom"]].set_visible(False)
    axes.tick_params(right=False)
    axes.hlines([0, Y], -0.25, 1.25, color="black", linewidth=2.5)
    along = np.linspace(0, 1, 700)
    for x in (0, 1):
        axes.plot(x + 0.018 * np.sin(2 * np.pi * 45 * along), Y * along, color=COLOURS[0], linewidth=1.4)
    along = np.linspace(0, 1, 250)
    turn = 2 * np.pi * 11.5 * along
    coil_x, coil_y = 0.95 * along + 0.025 * (1 - np.cos(turn)), 0.007 * Y * np.sin(turn)
    for y in ladder.y:
        axes.plot(coil_x, y + coil_y, color=COLOURS[1], linewidth=0.9)
    axes.plot(np.tile([0, 1], ladder.n), np.repeat(ladder.y, 2), "o", color="black", markersize=3.5)


def _label_diagram(axes: Axes, ladder: Ladder, Y: float) -> None:
    """Names the rungs and propagators that leave room for it."""
    room = _LINE_HEIGHT * Y
    last = -0.3 * room
    for i, y in enumerate(ladder.y, 1):
        if last + room <= y <= Y - 0.7 * room:
            axes.text(1.08, y, f"$k_{{{i}}}$", verticalalignment="center")
            last = y
    for i, (end, dy) in enumerate(zip(ladder.dy.cumsum(), ladder.dy), 1):
        if dy >= 1.2 * room:
            axes.text(-0.08, end - dy / 2, f"$q_{{{i}}}$", horizontalalignment="right",
                      verticalalignment="center")
