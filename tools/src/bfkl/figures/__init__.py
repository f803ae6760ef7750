"""The figures of `bfkl plot` and `bfkl report`."""

from collections.abc import Sequence

from ..errors import NotFound
from ..keys import listed
from ..study import Study
from . import against, fits, green, growth, intercepts, ladders, paper, profiles, spectra
from .chart import Chart
from .design import Design
from .layout import drawn_couplings, drawn_series
from .overlay import read_overlay

__all__ = ["Chart", "Design", "charts", "named_charts", "omissions", "read_overlay"]


def charts(study: Study) -> list[Chart]:
    """Every figure for which the study has numbers. None is drawn until it is asked for."""
    modules = intercepts, fits, green, against, growth, paper, profiles, spectra, ladders
    return [chart for module in modules for chart in module.charts(study) if chart]


def named_charts(study: Study, names: Sequence[str]) -> list[Chart]:
    """No name asks for all."""
    available = {chart.name: chart for chart in charts(study)}
    for name in names:
        if name not in available:
            raise NotFound(f"no figure {name}: these results give the figures {', '.join(available)}")
    return [available[name] for name in names or available]


def omissions(study: Study, of_ladders: bool = True) -> list[str]:
    """What a reader might look for in the figures in vain."""
    notes = []
    if len(drawn := drawn_couplings(study)) < len(study.couplings):
        notes.append(f"of {len(study.couplings)} couplings, the panels show {listed(drawn)}; "
                     "--alpha-s chooses others")
    cases, shown = ({series.case for series in group} for group in (study.series, drawn_series(study)))
    if len(shown) < len(cases):
        notes.append(f"of {len(cases)} combinations of {', '.join(study.axes)}, figures with a curve for each show "
                     f"{len(shown)}; --where chooses others")
    if of_ladders and not any(results.stored_ladders for results in study.files):
        notes.append("no ladders are stored, so none is drawn")
    return notes
