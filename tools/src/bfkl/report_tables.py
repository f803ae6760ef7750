"""The report's tables, as rounded text. `bfkl export` has the full digits."""

from collections.abc import Callable
from itertools import product
from typing import NamedTuple

from .estimates import Estimate
from .intercepts import Fit
from .point import Point
from .study import Series, Study

MOST_ROWS = 500

_ESTIMATES = {
    "Results": {
        "green": "G [GeV⁻²]", "ratio_to_born": "σ / Born", "sigma": "σ",
        "mean_ladder_sigma": "σ, mean ladder", "slope": "d ln G/dY", "multiplicity": "⟨n⟩",
        "cos_phi": "⟨cos φ⟩", "cos_2phi": "⟨cos 2φ⟩", "cos_3phi": "⟨cos 3φ⟩",
    },
    "Ratios of azimuthal moments": {
        "cos_2phi_over_cos_phi": "C₂ / C₁", "cos_3phi_over_cos_phi": "C₃ / C₁",
        "cos_3phi_over_cos_2phi": "C₃ / C₂",
    },
    "Jets": {
        "jet_multiplicity": "jets an event", "jet_mean_gap": "mean gap", "jet_gap_fraction": "gap fraction",
    },
    "Fits to the diffusion and the density of rungs": {
        "diffusion_slope": "diffusion slope", "diffusion_offset": "diffusion offset", "c0": "C₀", "c1": "C₁",
    },
}
_METROPOLIS = {
    "sweeps": "sweeps", "rapidity_acceptance": "rapidity moves", "momentum_acceptance": "momentum moves",
    "block_acceptance": "block moves", "autocorrelation_time": "τ [sweeps]", "r_hat": "R-hat",
}


class TextTable(NamedTuple):
    title: str
    rows: list[dict[str, str]]  # by heading; an empty cell does not apply
    left_out: int

    @property
    def headings(self) -> list[str]:
        return [heading for heading in self.rows[0] if any(row[heading] for row in self.rows)]


def intercept_table(study: Study) -> TextTable:
    def row(series: Series) -> dict[str, str]:
        found = series.intercept
        return {
            "file": study.label(series.file) if len(study.files) > 1 else "",
            "αₛ": str(series.alpha_s),
            "Δ asymptotic": _text(found.asymptotic),
            "systematic": _text(found.asymptotic.systematic if found.asymptotic else None, ".2g"),
            "χ² / dof": _quality(found.asymptotic),
            "Δ acceptance": _text(found.acceptance),
            "Δ mean ladder": _text(found.mean_ladder),
            "BFKL": _text(found.bfkl, ".6g"),
        }

    return TextTable("", [row(series) for series in study.series[:MOST_ROWS]], len(study.series[MOST_ROWS:]))


def point_tables(study: Study) -> list[TextTable]:
    """Each file has its own, since the columns of several methods would not fit a page."""
    def estimates(headings: dict[str, str]) -> Callable[[Point], dict[str, str]]:
        return lambda point: {heading: _text(point.estimate(name)) for name, heading in headings.items()}

    makers = {title: estimates(headings) for title, headings in _ESTIMATES.items()}
    makers |= {"Sampling": _sampling, "Metropolis: shares of moves accepted, and mixing": _metropolis}
    tables = []
    for (title, make), file in product(makers.items(), range(len(study.files))):
        points = [point for series in study.series if series.file == file for point in series.points]
        rows = [{"αₛ": str(point.alpha_s), "Y": f"{point.Y:.10g}"} | cells
                for point in points[:MOST_ROWS] if any((cells := make(point)).values())]
        if rows:
            name = f"{title}: {study.label(file)}" if len(study.files) > 1 else title
            tables.append(TextTable(name, rows, len(points[MOST_ROWS:])))
    return tables


def _sampling(point: Point) -> dict[str, str]:
    if not point["chains"]:
        return {}
    return {
        "chains": f"{point['chains']:,}", "accepted": f"{point['accepted']:,}",
        "out of": f"{point['total']:,}", "σ from acceptance": _text(point.acceptance_sigma),
        "effective ladders": _text(point["effective_ladders"], ",.0f"), "stored": f"{point.stored_ladders:,}",
    }


def _metropolis(point: Point) -> dict[str, str]:
    moves = point.summary["metropolis"] or {}
    return {heading: _text(moves.get(name)) for name, heading in _METROPOLIS.items()}


def _quality(fit: Fit | None) -> str:
    return f"{fit.chi2:.1f} / {fit.dof}" if fit and fit.chi2 is not None else ""


def _text(cell: Fit | Estimate | float | None, digits: str = ".4g") -> str:
    if isinstance(cell, Fit):
        return str(cell.estimate)
    return "" if cell is None else format(cell, digits) if isinstance(cell, float) else str(cell)
