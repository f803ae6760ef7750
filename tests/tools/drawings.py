"""Reads back what Matplotlib was given to draw."""

import numpy as np

EXACT = "exact LL, massless gluons"


def labels(axes):
    return [line.get_gid() for line in axes.lines if line.get_gid()]


def drawn(axes, start):
    """The x and y of the one line whose label starts so."""
    line, = (line for line in axes.lines if (line.get_gid() or "").startswith(start))
    return [np.asarray(data).tolist() for data in line.get_data()]


def all_drawn(axes, label):
    return [np.array(line.get_data()) for line in axes.lines if line.get_gid() == label]


def half_bars(axes, start):
    bars, = (bars for bars in axes.collections if (bars.get_gid() or "").startswith(f"error of {start}"))
    return [(high - low) / 2 for (_, low), (_, high) in bars.get_segments()]
