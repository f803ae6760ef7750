"""A measurement's whole error, from the sources that YODA or HEPData list."""

import re
from collections.abc import Sequence
from typing import TypeAlias

import numpy as np

from .estimates import Floats

Source: TypeAlias = tuple[str, Floats, Floats]  # its label, and its two signed shifts; NaN where a bin lacks it

_FILLERS = {"err", "error", "errors", "unc", "uncert", "uncertainty", "uncertainties", "exp", "experimental"}
_STEMS = {"tot": "total", "total": "total", "stat": "stat", "stats": "stat", "statistical": "stat", "sys": "sys",
          "syst": "sys", "systematic": "sys", "systematics": "sys"}


def total_errors(sources: Sequence[Source], bins: int) -> tuple[Floats, Floats]:
    """Below and above. Sources add in quadrature, but a total stands in for its parts.

    A source without a label or called "total" is the whole error. "Total syst." or "sys,total" is all but the
    statistical one, and "total stat" that one.
    """
    words = [{_STEMS.get(word, word) for word in re.findall(r"[a-z]+", label.lower())} - _FILLERS
             for label, _, _ in sources]
    shifts = np.array([source[1:] for source in sources]).reshape(-1, 2, bins)
    given, shifts = ~np.isnan(shifts).all(axis=1), np.nan_to_num(shifts)  # both shifts may have the same sign
    squares = np.stack([shifts.min(axis=1, initial=0), shifts.max(axis=1, initial=0)], axis=1)**2

    def unless_given(totals: list[int], parts: Floats) -> Floats:
        for total in totals:
            parts = np.where(given[total], squares[total], parts)
        return parts

    def called(*names: set[str]) -> list[int]:
        return [place for place, found in enumerate(words) if found in names]

    whole = called({"total"}, {"total", "stat", "sys"}) + [i for i, source in enumerate(sources) if not source[0]]
    statistical = [place for place, found in enumerate(words) if "stat" in found and "sys" not in found]
    systematic = [place for place in range(len(sources)) if place not in whole + statistical]
    parts = unless_given(called({"total", "stat"}), squares[statistical].sum(axis=0))
    parts += unless_given(called({"total", "sys"}), squares[systematic].sum(axis=0))
    below, above = np.sqrt(unless_given(whole, parts))
    return below, above
