"""Puts each fit's own χ² beside its value, for a curve whose points are fits."""

from collections.abc import Sequence

import numpy as np

from ..quality import FAILS, Quality
from .traces import Style, Trace

_MOST_LISTED = 8


def with_quality(label: str, qualities: Sequence[Quality | None]) -> str:
    """In the order of the points."""
    known = [quality for quality in qualities if quality]
    if len(qualities) == 1 and known:
        return f"{label}; {known[0]}"
    if len(known) > _MOST_LISTED:
        known.sort(key=lambda quality: quality.chi2 / max(quality.dof, 1))
        return f"{label}; χ²/dof = {known[0].ratio} to {known[-1].ratio}"
    return f"{label}; χ²/dof = {', '.join(q.ratio if q else '–' for q in qualities)}" if known else label


def failures(trace: Trace, qualities: Sequence[Quality | None]) -> Trace:
    """Crosses out the points whose fit fails."""
    fails = np.array([quality is not None and quality.describes_data is False for quality in qualities])
    return Trace("marks", trace.x[fails], trace.y[fails], Style("0.25", "x"), f"the fit {FAILS}")
