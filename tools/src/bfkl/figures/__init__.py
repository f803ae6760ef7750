"""The figures of `bfkl plot` and `bfkl report`."""

from ..results import listed
from ..study import Study
from . import against, growth, ladders, profiles, spectra
from .chart import Chart
from .layout import drawn_couplings

__all__ = ["Chart", "charts", "omissions"]


def charts(study: Study) -> list[Chart]:
    """Every figure for which the study has numbers. None is drawn until it is asked for."""
    groups = growth.charts, against.charts, ladders.charts, profiles.charts, spectra.charts
    return [chart for group in groups for chart in group(study) if chart]


def omissions(study: Study) -> list[str]:
    """What a reader might look for in the figures in vain."""
    notes = []
    if len(drawn := drawn_couplings(study)) < len(study.couplings):
        notes.append(f"of {len(study.couplings)} couplings, the panels show {listed(drawn)}; "
                     "--alpha-s chooses others")
    if not any(results.stored_ladders for results in study.files):
        notes.append("no ladders are stored, so none is drawn")
    return notes
