"""The report's tables, as rounded text. `bfkl export` has the full digits."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import product
from typing import NamedTuple, TypeAlias

from .contents import OWN
from .estimates import Estimate
from .keys import in_words
from .point import Point
from .quality import FAILS, Quality
from .quantities import FIT_NAMES, GROUPS, QUANTITIES, Quantity, other_quantities
from .study import Series, Study, infrared_settings, value_of

MOST_ROWS = 500
OWN_TITLE = "Your own observable"

Cells: TypeAlias = dict[str, str]  # by heading; an empty cell does not apply

_ESTIMATES = {
    **{title: list(group) for title, group in GROUPS.items()},
    "Results": [
        "green", "convolution", "cross_section", "ratio_to_born", "dsigma_dt", "sigma", "mean_ladder_sigma",
        "slope", "multiplicity", "cos_phi", "cos_2phi", "cos_3phi",
    ],
    "Ratios of azimuthal moments, where ⟨cos mφ⟩ = Cₘ / C₀": [
        "cos_2phi_over_cos_phi", "cos_3phi_over_cos_phi", "cos_3phi_over_cos_2phi",
    ],
    "Jets": ["jet_multiplicity", "jet_mean_gap", "jet_gap_fraction"],
}
_PROFILE_FITS = {
    "Fit to the diffusion, offset + slope · y": ("diffusion", ["diffusion_slope", "diffusion_offset"]),
    "Fit to the density of rungs, c₀ + c₁ √y": ("density", ["c0", "c1"]),
}
_METROPOLIS = {
    "sweeps": "sweeps", "rapidity_acceptance": "rapidity moves", "momentum_acceptance": "momentum moves",
    "block_acceptance": "block moves", "autocorrelation_time": "τ [sweeps]", "r_hat": "R-hat",
}
_NUMBERS_SHOWN_ELSEWHERE = ("alpha_s", "Y", "added", "chains", "effective_ladders", "negative_share")


class TextTable(NamedTuple):
    title: str
    rows: list[Cells]
    left_out: int

    @property
    def headings(self) -> list[str]:
        found = dict.fromkeys(heading for row in self.rows for heading in row)
        return [heading for heading in found if any(row.get(heading) for row in self.rows)]


def intercept_table(study: Study, names: Sequence[str]) -> TextTable:
    """One row for each of these fits that was made."""
    def row(series: Series, name: str) -> Cells:
        fit = series.intercept.fits[name]
        infrared = study.keys.text(infrared_settings([series]))
        span = "" if fit.Y_min is None else f"{fit.Y_min:.6g} to {fit.Y_max:.6g}"
        return {
            "file": study.label(series.file) if len(study.files) > 1 else "",
            "αₛ": f"running ({infrared})" if infrared else str(series.alpha_s), **_axis_cells(study.axes, series),
            "fit": FIT_NAMES[name] if len({name for _, name in pairs}) > 1 else "", "Δ": str(fit.estimate),
            "systematic": _text(fit.systematic, ".2g"), "LL BFKL": _text(series.intercept.bfkl, ".6g"),
            "fitted Y": span, **_quality_cells(fit.quality),
        }

    pairs = [(series, name) for series in study.series for name in names if name in series.intercept.fits]
    return TextTable("", [row(*pair) for pair in pairs[:MOST_ROWS]], len(pairs[MOST_ROWS:]))


def point_tables(study: Study) -> list[TextTable]:
    """Each file has its own, since the columns of several methods would not fit a page."""
    others = other_quantities(study)
    leading = {name: others[name] for series in study.series if (name := series.points[0].main) in others}
    makers = {title: _estimates(names) for title, names in _ESTIMATES.items()}
    makers["Results"] = lambda point: _cells_of(point, leading) | _estimates(_ESTIMATES["Results"])(point)
    own = {name: found for name, found in others.items() if name.startswith(OWN)}
    makers[OWN_TITLE] = lambda point: _cells_of(point, own)
    makers["Least and greatest values under the variations"] = lambda point: _bands(point, QUANTITIES | others)
    rest = {name: found for name, found in others.items() if name not in own | leading}
    makers["Other results"] = _other_results({"log_q_a": QUANTITIES["log_q_a"]} | rest)
    makers |= {title: _profile_fit(*fit) for title, fit in _PROFILE_FITS.items()}
    makers |= {"Sampling": _sampling, "Metropolis: shares of moves accepted, and mixing": _metropolis}
    tables = []
    for (title, make), file in product(makers.items(), range(len(study.files))):
        pairs = [(series, point) for series in study.series if series.file == file for point in series.points]
        rows = [_place(series, point) | cells
                for series, point in pairs[:MOST_ROWS] if any((cells := make(point)).values())]
        if rows:
            name = f"{title}: {study.label(file)}" if len(study.files) > 1 else title
            tables.append(TextTable(name, rows, len(pairs[MOST_ROWS:])))
    return tables


def _place(series: Series, point: Point) -> Cells:
    span = " to ".join(f"{Y:.10g}" for Y in point.bin or [point.Y]) + " (added)" * point.added
    keys = dict.fromkeys([*series.results.axes, point.abscissa])
    return {"αₛ": str(point.alpha_s), **_axis_cells(keys, series, point), "Y": span}


def _axis_cells(axes: Iterable[str], series: Series, point: Point | None = None) -> Cells:
    cells = {}
    for key in axes:
        value = value_of(key, series, point)
        text = "" if value is None else f"{value:.6g}" if isinstance(value, float) else in_words(key, value)
        cells[series.results.contents.keys.heading(key)] = text.removeprefix("scheme ")
    return cells


def _estimates(names: Sequence[str]) -> Callable[[Point], Cells]:
    def heading(name: str, point: Point) -> str:
        if name == "slope" and point.main != "green":
            return "d ln amplitude/dY" if point.main == "amplitude" else "d ln σ/dY"
        return QUANTITIES[name].text

    return lambda point: {heading(name, point): _text(point.get(name)) for name in names}


def _cells_of(point: Point, quantities: Mapping[str, Quantity]) -> Cells:
    """A file need not have them all."""
    return {found.text: _text(point.get(name)) for name, found in quantities.items()}


def _bands(point: Point, quantities: Mapping[str, Quantity]) -> Cells:
    return {found.text + f", {source}" * (source != "scale"): f"{low:.4g} to {high:.4g}"
            for name, found in quantities.items() for source, (low, high) in point.bands(name).items()}


def _other_results(others: Mapping[str, Quantity]) -> Callable[[Point], Cells]:
    """Whatever else the program measured."""
    def make(point: Point) -> Cells:
        cells = _cells_of(point, others)
        shown = (*_NUMBERS_SHOWN_ELSEWHERE, point.contents.keys[point.abscissa].column)
        numbers = {name: _text(field) for name, field in point.summary.items()
                   if isinstance(field, (int, float)) and name not in shown and not name.endswith(("_low", "_high"))}
        return {"spread of n": numbers.pop("multiplicity_sd", "")} | cells | numbers

    return make


def _profile_fit(fit: str, names: Sequence[str]) -> Callable[[Point], Cells]:
    return lambda point: _estimates(names)(point) | _quality_cells(point.fit_quality(fit))


def _sampling(point: Point) -> Cells:
    if not point.is_sampled:
        return {}
    signed = point.get("kernel") != "ll" or point["negative_share"]
    return {
        "chains": f"{point['chains']:,}", "accepted": f"{point['accepted']:,}",
        "out of": f"{point['total']:,}", "σ from acceptance": _text(point.get("acceptance_sigma")),
        "effective ladders": _text(point["effective_ladders"], ",.0f"),
        "negative share": _text(point["negative_share"]) if signed else "", "stored": f"{point.stored_ladders:,}",
    }


def _metropolis(point: Point) -> Cells:
    moves = point.summary.get("metropolis") or {}
    return {heading: _text(moves.get(name)) for name, heading in _METROPOLIS.items()}


def _quality_cells(quality: Quality | None) -> Cells:
    fails = quality is not None and quality.describes_data is False
    return {"χ²/dof": quality.ratio if quality and quality.dof else "", "remark": FAILS if fails else ""}


def _text(cell: Estimate | float | None, digits: str = ".4g") -> str:
    return "" if cell is None else format(cell, digits) if isinstance(cell, float) else str(cell)
