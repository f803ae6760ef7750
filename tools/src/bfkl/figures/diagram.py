"""One sampled ladder as a diagram, after the paper's Fig. 1, with its momenta beside it."""

from itertools import islice
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import to_hex

from ..ladders import Ladder
from ..point import Point
from ..study import Series
from .chart import Chart, Drawing, new_drawing
from .layout import RAPIDITY, Pens, joined, panel_title, shown_points
from .legend import legible

_LEGIBLE_RUNGS = 12
_LINE_HEIGHT = 0.04  # of a label, as a share of Y


def chart(pens: Pens) -> Chart | None:
    """One ladder, or one at each Y that the user chose."""
    study = pens.study
    candidates: dict[float, list[tuple[Series, Point]]] = {}
    for group in pens.by_coupling():
        for chosen in shown_points(study, group, lambda point: point.stored_ladders):
            candidates.setdefault(chosen[0][1].Y if "scan.Y" in study.chosen_keys else 0, []).extend(chosen)
    shown = [min(found, key=lambda pair: abs(_rungs(pair[1]) - _LEGIBLE_RUNGS))
             for _, found in sorted(candidates.items())]

    def draw() -> Drawing:
        drawing = new_drawing(5.8, 5.4 * len(shown))
        rows = drawing.figure.subplots(len(shown), 2, sharey="row", width_ratios=[3, 2], squeeze=False)
        for (series, point), (left, right) in zip(shown, rows):
            ladder = min(islice(point.ladders(), 20), key=lambda ladder: abs(ladder.n - _rungs(point)))
            Y = float(ladder.dy.sum())  # its own, in a collider's bin
            title = joined(panel_title(study, [series], f"$Y$ = {Y:.4g}"), pens.name(series), f"$n$ = {ladder.n}",
                           "negative weight" * (ladder.weight < 0))
            left.set_title(legible(title))
            _draw_diagram(left, ladder, Y)
            _label_diagram(left, ladder, Y)
            drawing.legend |= _draw_momenta(right, ladder, Y)
            drawing.panels.append((right, right))
        return drawing

    return Chart(
        "ladder", "A sampled ladder",
        "A stored ladder of typical length, after the paper's Fig. 1. The rails are the reggeised gluons q, "
        "and each rung is an emitted gluon k at its own rapidity.", draw,
    ) if shown else None


def _rungs(point: Point) -> float:
    return max(float((point.get("multiplicity") or [0])[0]), 1)


def _draw_momenta(axes: Axes, ladder: Ladder, Y: float) -> dict[str, Any]:
    y = np.concatenate([[0], np.repeat(ladder.y, 2), [Y]])
    rails, = axes.plot(np.repeat(ladder.q, 2), y, color=to_hex("C0"), gid="q")
    rungs, = axes.plot(ladder.k, ladder.y, "o", color=to_hex("C1"), gid="k")
    momenta = np.concatenate([ladder.q, ladder.k[ladder.k > 0]])
    axes.set(xscale="log", xlabel="$|q|$, $|k|$ [GeV]", xlim=(momenta.min() / 4, momenta.max() * 4))
    axes.tick_params(axis="x", which="minor", labelbottom=False)
    axes.locator_params(axis="x", numticks=5)
    return {"propagators $|q|$": rails, "emitted gluons $|k|$": rungs}


def _draw_diagram(axes: Axes, ladder: Ladder, Y: float) -> None:
    axes.set(xlim=(-0.4, 1.4), ylim=(-0.04 * Y, 1.04 * Y), ylabel=RAPIDITY.label, xticks=[])
    axes.spines[["top", "right", "bottom"]].set_visible(False)
    axes.tick_params(right=False)
    axes.hlines([0, Y], -0.25, 1.25, color="black", linewidth=2.5)
    along = np.linspace(0, 1, 700)
    for x in (0, 1):
        axes.plot(x + 0.018 * np.sin(2 * np.pi * 45 * along), Y * along, color=to_hex("C0"), linewidth=1.4)
    along = np.linspace(0, 1, 250)
    turn = 2 * np.pi * 11.5 * along
    coil_x, coil_y = 0.95 * along + 0.025 * (1 - np.cos(turn)), 0.007 * Y * np.sin(turn)
    for y in ladder.y:
        axes.plot(coil_x, y + coil_y, color=to_hex("C1"), linewidth=0.9)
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
