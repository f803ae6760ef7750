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

Per: TypeAlias = Literal["ladder", "gluon", "propagator", "jet"]
Observable: TypeAlias = Callable[[Any], ArrayLike | None]
Weight: TypeAlias = Callable[[Any], ArrayLike]

# The program's rule: a denominator, and each entry of a histogram, must be worth this many ladders.
_LEAST_LADDERS = 50
_LEAST_SIGNIFICANCE = 10  # of a denominator, in its own standard deviations
# Of Σw⁴/(Σw²)², the relative variance of an error's square. At this limit the error is known to 5%.
_LARGEST_VARIANCE_OF_VARIANCE = 0.01
_NO_BIAS_YET = 1e100  # above any bias, and finite, since it multiplies the zero of an empty bin

_ENTRIES_OF_A_LADDER: dict[str, Callable[[Chunk], Integers]] = {
    "ladder": lambda chunk: np.ones_like(chunk.n), "gluon": lambda chunk: chunk.n,
    "propagator": lambda chunk: chunk.n + 1, "jet": lambda chunk: chunk.jets().n,
}


class Entries(NamedTuple):
    """What a function made of one chunk."""

    weight: Floats  # of each ladder
    value: Floats  # of each entry
    ladder: Integers  # that made each entry
    reweighted: bool = False  # by a function of the user's
    bias: Floats | float = 1.0  # each ladder was drawn so much more often than is typical, and weighs so much less


def evaluate(
    function: Observable, chunks: Iterable[Chunk], per: Per | None, weight: Weight | None = None,
) -> Iterator[Entries]:
    """Calls the functions on each Ladder, or with `per` on each Chunk. None and NaN make no entry."""
    if per is not None and per not in _ENTRIES_OF_A_LADDER:
        raise ValueError(f"per must be 'ladder', 'gluon', 'propagator' or 'jet', not {per!r}")
    for chunk in chunks:
        if per is None:
            results = [floats(function(ladder)).ravel() for ladder in chunk]
            value, counts = np.concatenate(results), np.array([len(result) for result in results])
        else:
            value, counts = floats(function(chunk)), _ENTRIES_OF_A_LADDER[per](chunk)
            if value.shape != (counts.sum(),):
                raise ValueError(f"the function gave the shape {value.shape} for {counts.sum()} {per}s")
        ladder, kept, weights = np.repeat(np.arange(len(chunk)), counts), ~np.isnan(value), chunk.weight
        if weight is not None:
            weights = weights * _factors(weight, chunk, per)
            kept &= weights[ladder] != 0  # a cut may be there to keep an infinite value out
        yield Entries(weights, value[kept], ladder[kept], weight is not None, chunk.record.get("bias", 1.0))


def _factors(weight: Weight, chunk: Chunk, per: Per | None) -> Floats:
    factors = floats([weight(ladder) for ladder in chunk] if per is None else weight(chunk))
    if factors.shape != (len(chunk),):
        raise ValueError(f"weight must give one number a ladder, but gave the shape {factors.shape} for {len(chunk)}")
    if not np.isfinite(factors).all():
        raise ValueError("weight gave a number that is not finite; give 0 to leave a ladder out")
    return factors


class _Denominator:
    """The sums of a ratio's denominator over ladders, and whether they allow an error."""

    def __init__(self) -> None:
        self.b = self.bb = self._sizes = self._unbiased_squares = self._fourths = 0.0
        self._count = 0
        self._reweighted = False
        self._exponent: int | None = None

    def scaled(self, weight: Floats) -> Floats:
        """In a unit near the first weights, since the powers of a user's own could leave a double's range."""
        if self._exponent is None and weight.any():
            self._exponent = int(np.frexp(np.abs(weight).max())[1]) - 1
        return floats(np.ldexp(weight, -self._exponent)) if self._exponent else weight

    def add(self, b: Floats, bias: Floats | float, reweighted: bool) -> None:
        squares = b * b
        self.b += float(b.sum())
        self.bb += float(squares.sum())
        self._sizes += float(np.abs(b).sum())
        self._unbiased_squares += float((squares * bias).sum())
        self._fourths += float((squares * squares).sum())
        self._count += int(np.count_nonzero(b))
        self._reweighted |= reweighted

    def ratio(self, sums: Floats, support: ArrayLike, scarce: str) -> tuple[Floats, Floats, str | None]:
        """Σa/Σb and its error, from Σa, Σa² and Σab, and why any is NaN.

        `support` is Σ|b| of the ladders that tell, times the least bias among them.
        """
        a, aa, ab = sums
        if doubt := self._doubt():
            value = error = floats(a * np.nan)
        else:
            # Rare ladders may be the heavy ones, so the scatter of the few that were seen is no guide.
            rare = floats(support) * self._sizes < _LEAST_LADDERS * self._unbiased_squares
            value = np.where(rare, np.nan, a / self.b + 0.0)  # never -0
            error = np.sqrt(np.maximum(aa - 2 * value * ab + value * value * self.bb, 0) / (self.b**2 - self.bb))
            doubt = f"{scarce}; take more ladders" if rare.any() else None
        if doubt:
            warnings.warn(doubt, RuntimeWarning, stacklevel=4)
        return value, error, doubt

    def _doubt(self) -> str | None:
        if self._reweighted and self._count:
            # Even weights give 1/count, and are no worse for being few than they are without a function.
            if not self._fourths / self.bb / self.bb <= max(_LARGEST_VARIANCE_OF_VARIANCE, 2 / self._count):
                return ("a few ladders carry most of the weight, so no error can be trusted and the result is NaN; "
                        "take more ladders, or a model nearer to the weighted one")
        if not self._count or self._sizes**2 < _LEAST_LADDERS * self.bb:
            return f"the entries are worth fewer than {_LEAST_LADDERS} ladders, so the result is NaN; take more ladders"
        if self.b**2 < max(_LEAST_LADDERS * self.bb, _LEAST_SIGNIFICANCE**2 * (self.bb - self.b**2 / self._count)):
            b, spread = np.ldexp([self.b, np.sqrt(self.bb)], self._exponent or 0)
            return (f"the ladders' weights add up to {b:.3g} ± {spread:.2g}, too near zero to divide by, so "
                    "the result is NaN; take more ladders, or lower Y")
        return None


def mean(all_entries: Iterable[Entries]) -> Estimate:
    """The weighted mean over entries. A share or a count that is nearly always 0, or 1, rests on the exceptions."""
    sums, support, least_bias = np.zeros(3), np.zeros(2), np.full(2, _NO_BIAS_YET)
    denominator = _Denominator()
    origin = None  # values are taken from the first one, or a large mean would swamp a small spread
    for weight, value, ladder, reweighted, bias in all_entries:
        if not len(value):
            continue
        origin = value[0] if origin is None else origin
        weight = denominator.scaled(weight)
        a = weight * np.bincount(ladder, value - origin, len(weight))
        b = weight * np.bincount(ladder, minlength=len(weight))
        sums += [a.sum(), a @ a, a @ b]
        for level in (0, 1):
            tells = np.bincount(ladder, value != level, len(b)) > 0
            support[level] += np.abs(b) @ tells
            least_bias[level] = np.where(tells, bias, least_bias[level]).min(initial=least_bias[level])
        denominator.add(b, bias, reweighted)
    support *= least_bias
    scarce = f"fewer than {_LEAST_LADDERS} ladders give anything but {support.argmin()}, so the mean is NaN"
    ratio, error, _ = denominator.ratio(sums, support.min(), scarce)
    return Estimate(float(ratio + (origin or 0)), float(error))


def histogram(all_entries: Iterable[Entries], edges: ArrayLike, density: bool) -> Histogram:
    """Entries a ladder in each bin. As in NumPy, only the last bin includes its upper edge."""
    edges = floats(edges)
    if edges.ndim != 1 or len(edges) < 2 or not (edges[1:] > edges[:-1]).all():
        raise ValueError("edges must be two or more rising numbers, such as numpy.linspace(0, 10, 21)")
    bins = len(edges) - 1
    a, aa, ab, support = np.zeros((4, bins))
    least_bias = np.full(bins, _NO_BIAS_YET)
    denominator = _Denominator()
    for weight, value, ladder, reweighted, bias in all_entries:
        weight = denominator.scaled(weight)
        inside = (value >= edges[0]) & (value <= edges[-1])
        place = np.searchsorted(edges[:-1], value[inside], side="right") - 1
        pairs, counts = np.unique(ladder[inside] * bins + place, return_counts=True)
        pair_bin, pair_weight = pairs % bins, weight[pairs // bins]
        filled = counts * pair_weight
        a += np.bincount(pair_bin, filled, bins)
        aa += np.bincount(pair_bin, filled * filled, bins)
        ab += np.bincount(pair_bin, filled * pair_weight, bins)
        support += np.bincount(pair_bin, np.abs(pair_weight), bins)
        np.minimum.at(least_bias, pair_bin, np.broadcast_to(bias, len(weight))[pairs // bins])
        denominator.add(weight, bias, reweighted)
    scarce = f"bins that hold less than the weight of {_LEAST_LADDERS} typical ladders are NaN"
    share, error, reason = denominator.ratio(floats([a, aa, ab]), support * least_bias, scarce)
    width = np.diff(edges) if density else np.ones(bins)
    return Histogram(edges, share / width, error / width, reason)
