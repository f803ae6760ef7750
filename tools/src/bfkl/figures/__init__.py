"""The figures of `bfkl plot` and `bfkl report`."""

from collections.abc import Sequence
from dataclasses import replace

from ..errors import NotFound
from ..keys import listed
from ..point import OWN
from ..study import Study
from . import against, fits, green, growth, intercepts, ladders, own, paper, profiles, spectra
from .chart import Chart
from .design import Design
from .layout import MOST_SHOWN, drawn_couplings, drawn_series
from .overlay import read_overlay
from .scales import against_keys, chart_name
from .wording import shared_model

__all__ = ["Chart", "Design", "charts", "named_charts", "omissions", "read_overlay"]


def charts(study: Study) -> list[Chart]:
    """Every figure for which the study has numbers. None is drawn until it is asked for."""
    modules = intercepts, fits, green, growth, own, paper, profiles, spectra, against, ladders
    model = shared_model(study)
    return [replace(chart, model=model) for module in modules for chart in module.charts(study) if chart]


def named_charts(study: Study, names: Sequence[str]) -> list[Chart]:
    """No name asks for all. A user's own observable may go by its own name."""
    available = {chart.name: chart for chart in charts(study)}
    names = [OWN + name if name not in available and OWN + name in available else name for name in names]
    for name in names:
        if name not in available:
            raise NotFound(f"no figure {name}: these results give the figures {', '.join(available)}")
    return [available[name] for name in names or available]


def omissions(study: Study, names: Sequence[str] = ()) -> list[str]:
    """What a reader might look for in vain, in the figures of these names or in all."""
    notes = []
    if len(drawn := drawn_couplings(study)) < len(study.couplings) and set(names) != {"intercepts"}:
        notes.append(f"of {len(study.couplings)} couplings, the panels show {listed(drawn)}; "
                     "--alpha-s chooses others")
    only_against = names and all("against" in name for name in names)
    along = [[key] for key in against_keys(study) if any(name.endswith(chart_name(study, "", key)) for name in names)]
    along = (along or [against_keys(study)]) if only_against else [[]]
    if any(len(drawn_series(study, keys)) < len(study.series) for keys in along):
        notes.append(f"there are too many combinations of {', '.join(study.axes)} for a curve each, so figures show "
                     f"up to {MOST_SHOWN} of them; --where chooses others")
    if not names and not any(results.stored_ladders for results in study.files):
        notes.append("no ladders are stored, so none is drawn")
    return notes
