"""A benchmark's figures, beside their targets."""

import math
import statistics
from collections.abc import Iterable
from dataclasses import dataclass


@dataclass(frozen=True)
class Figure:
    name: str
    value: float
    least: float = -math.inf
    most: float = math.inf


def print_medians(rounds: Iterable[list[Figure]]) -> bool:
    """Each round holds the same figures. Returns whether every median meets its target."""
    all_met = True
    for repeats in zip(*rounds):
        first, values = repeats[0], [figure.value for figure in repeats]
        median = statistics.median(values)
        met = first.least <= median <= first.most
        all_met &= met
        bounds = [f"{sign} {bound:.3g}" for sign, bound in ((">=", first.least), ("<=", first.most))
                  if math.isfinite(bound)]
        verdict = f"{bounds[0]}: {'met' if met else 'MISSED'}" if bounds else ""
        spread = f"({min(values):.3g} to {max(values):.3g})"
        print(f"{first.name:64}{median:10.3g}  {spread:24}{verdict}", flush=True)
    return all_met
