"""The figures of `bfkl plot` and `bfkl report`."""

import importlib
from collections.abc import Sequence
from dataclasses import replace

from ..contents import OWN
from ..errors import NotFound
from ..keys import listed
from ..study import Study
from .chart import Chart
from .design import Design
from .layout import MOST_SHOWN, drawn_couplings, drawn_series
from .overlay import read_overlay, read_overlays
from .scales import against_keys, chart_name
from .wording import shared_model

__all__ = ["Chart", "Design", "charts", "named_charts", "omissions", "read_overlay", "read_overlays"]

# Each has `charts(study)`. The report shows them in this order.
_MODULES = ("transfer", "intercepts", "fits", "green", "growth", "paper", "profiles", "spectra", "against", "ladders")


def charts(study: Study) -> list[Chart]:
    """Every figure for which the study has numbers. None is drawn until it is asked for."""
    modules = (importlib.import_module(f".{name}", __package__) for name in _MODULES)
    model = shared_model(study)
    return [replace(chart, model=model) for module in modules for chart in module.charts(study) if chart]


def named_charts(study: Study, names: Sequence[str]) -> list[Chart]:
    """No name asks for all. A user's own observable may go by its own name."""
    available = {chart.name: chart for chart in charts(study)}
    names = [OWN + name if name not in available and OWN + name in available else name for name in names]
    for name in names:
        if name not in available:
            if reasons := _null_reasons(study).get(name):
                raise NotFound(f"no figure {name}: {reasons}")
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
    shows_every_t = names and set(names) <= {"trajectory", "jet_gap_jet"}
    if not shows_every_t and any(len(drawn_series(study, keys)) < len(study.series) for keys in along):
        notes.append(f"there are too many combinations of {', '.join(study.axes)} for a curve each, so figures show "
                     f"up to {MOST_SHOWN} of them; --where chooses others")
    notes += [f"{name} lacks entries: {reasons}" for name, reasons in _null_reasons(study).items()
              if name in names or not names]
    if not names and not any(results.stored_ladders for results in study.files):
        notes.append("no ladders are stored, so none is drawn")
    return notes


def _null_reasons(study: Study) -> dict[str, str]:
    """For each curve and histogram that has null entries, one point's reason."""
    points = (point for series in reversed(study.series) for point in series.points)
    curves = (item for point in points for item in [*point.profiles.items(), *point.distributions.items()])
    return {name: curve.reason for name, curve in curves if curve.reason}
