"""Means and histograms of a user's function of a ladder.

Both are ratios of weighted sums. The independent unit is the ladder, so the errors allow for the
correlation between the several entries that one ladder can make. Weights may be negative.
"""

import warnings
from collections.abc import Callable, Iterable, Iterator
from typing import Any, Literal, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from .estimates import Estimate, Floats, Histogram, Integers, floats
from .ladders import Chunk

Per: TypeAlias = Literal["ladder", "gluon", "propagator"]
Observable: TypeAlias = Callable[[Any], ArrayLike | None]

# A ratio has a Gaussian error only if its denominator is this many standard deviations from zero.
_LEAST_SIGNIFICANCE = 4


class Entries(NamedTuple):
    """What a function made of one chunk."""

    weight: Floats  # of each ladder
    value: Floats  # of each entry
    ladder: Integers  # that made each entry


def evaluate(function: Observable, chunks: Iterable[Chunk], per: Per | None) -> Iterator[Entries]:
    """Calls the function on each Ladder, or with `per` on each Chunk. None and NaN make no entry."""
    for chunk in chunks:
        if per is None:
            results = [floats(function(ladder)).ravel() for ladder in chunk]
            value, counts = np.concatenate(results), np.array([len(result) for result in results])
        else:
            value, counts = floats(function(chunk)), _entries_per_ladder(chunk, per)
            if value.shape != (counts.sum(),):
                raise ValueError(f"the function gave the shape {value.shape} for {counts.sum()} {per}s")
        kept = ~np.isnan(value)
        yield Entries(chunk.weight, value[kept], np.repeat(np.arange(len(chunk)), counts)[kept])


def _entries_per_ladder(chunk: Chunk, per: Per) -> Integers:
    counts = {"ladder": np.ones_like(chunk.n), "gluon": chunk.n, "propagator": chunk.n + 1}
    if per not in counts:
        raise ValueError(f"per must be 'ladder', 'gluon' or 'propagator', not {per!r}")
    return counts[per]


def mean(all_entries: Iterable[Entries]) -> Estimate:
    """The weighted mean over entries."""
    sums = np.zeros(5)
    signed = False
    origin = None  # values are taken from the first one, or a large mean would swamp a small spread
    for weight, value, ladder in all_entries:
        if not len(value):
            continue
        origin = value[0] if origin is None else origin
        a = weight * np.bincount(ladder, value - origin, len(weight))
        b = weight * np.bincount(ladder, minlength=len(weight))
        sums += [a.sum(), b.sum(), a @ a, a @ b, b @ b]
        signed |= bool((b < 0).any())
    ratio, error = _ratio(*sums, signed=signed)
    return Estimate(float(ratio + (origin or 0)), float(error))


def histogram(all_entries: Iterable[Entries], edges: ArrayLike, density: bool) -> Histogram:
    """Entries a ladder in each bin. As in NumPy, only the last bin includes its upper edge."""
    edges = floats(edges)
    if edges.ndim != 1 or len(edges) < 2 or not (edges[1:] > edges[:-1]).all():
        raise ValueError("edges must be two or more rising numbers, such as numpy.linspace(0, 10, 21)")
    bins = len(edges) - 1
    a, aa, ab = np.zeros((3, bins))
    b = bb = 0.0
    signed = False
    for weight, value, ladder in all_entries:
        inside = (value >= edges[0]) & (value <= edges[-1])
        place = np.searchsorted(edges[:-1], value[inside], side="right") - 1
        pairs, counts = np.unique(ladder[inside] * bins + place, return_counts=True)
        pair_bin, pair_weight = pairs % bins, weight[pairs // bins]
        filled = counts * pair_weight
        a += np.bincount(pair_bin, filled, bins)
        aa += np.bincount(pair_bin, filled * filled, bins)
        ab += np.bincount(pair_bin, filled * pair_weight, bins)
        b += float(weight.sum())
        bb += float(weight @ weight)
        signed |= bool((weight < 0).any())
    share, error = _ratio(a, b, aa, ab, bb, signed=signed)
    width = np.diff(edges) if density else np.ones(bins)
    return Histogram(edges, share / width, error / width)


def _ratio(*sums: Floats | float, signed: bool) -> tuple[Floats, Floats]:
    """Σa/Σb and its error, from Σa, Σb, Σa², Σab and Σb². One ladder gives no error, and none no value."""
    a, b, aa, ab, bb = map(floats, sums)
    if signed and b * b < _LEAST_SIGNIFICANCE**2 * bb:
        warnings.warn(
            f"the ladders' signed weights add up to {b:.3g} ± {np.sqrt(bb):.2g}, too near zero to divide by, so "
            "the result is NaN; store more ladders, or lower Y", RuntimeWarning, stacklevel=4,
        )
        return a * np.nan, a * np.nan
    with np.errstate(divide="ignore", invalid="ignore"):
        ratio = a / b + 0.0  # never -0
        variance = np.maximum(aa - 2 * ratio * ab + ratio * ratio * bb, 0) / (b * b - bb)
        return ratio, np.where(b * b > bb, np.sqrt(variance), np.nan)
