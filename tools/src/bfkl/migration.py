"""Adds to the files of 5b9b176 and 1802249 what later ones say of themselves. These tables never grow."""

from collections.abc import Sequence
from typing import Any

from .intercepts import FITS
from .keys import Key

_KEYS = {
    "scan.alpha_s": Key("", "αₛ", r"$\alpha_s$"),
    "scan.Y": Key("Y", "Y", "$Y$"),
    "sampler.method": Key("method", "method", "method"),
    "sampler.q_max": Key("q_max", "q_max", r"$q_\mathrm{max}$", "GeV"),
    "model.kernel": Key("kernel", "kernel", "kernel"),
    "model.constraint": Key("constraint", "constraint", "constraint"),
    "process.kind": Key("process", "ends", "ends"),
    "model.mu": Key("mu", "μ", r"$\mu$", "GeV"),
    "model.q_a": Key("q_a", "q_a", "$q_a$", "GeV"),
    "model.q_b": Key("q_b", "q_b", "$q_b$", "GeV"),
    "model.dy_min": Key("dy_min", "δy_min", r"$\delta\,\!y_\mathrm{min}$"),
    "model.n_f": Key("n_f", "n_f", "$n_f$"),
    "model.running.lambda": Key("lambda", "Λ", r"$\Lambda$", "GeV"),
    "model.running.a": Key("a", "a", "$a$"),
    "model.running.scheme": Key("scheme", "scheme", "scheme"),
    "process.k_min": Key("k_min", "k_min", r"$k_\mathrm{min}$", "GeV"),
    "process.k_min_b": Key("k_min_b", "k_min,b", r"$k_{\mathrm{min},b}$", "GeV"),
    "process.k_max": Key("k_max", "k_max", r"$k_\mathrm{max}$", "GeV"),
    "process.a.photon": Key("", "photon a", "end $a$"),
    "process.a.Q": Key("impact_a_Q", "Q_a", "$Q_a$", "GeV"),
    "process.a.table": Key("", "Φ_a", r"$\Phi_a$"),
    "process.b.photon": Key("", "photon b", "end $b$"),
    "process.b.Q": Key("impact_b_Q", "Q_b", "$Q_b$", "GeV"),
    "process.b.table": Key("", "Φ_b", r"$\Phi_b$"),
    "collider.sqrt_s": Key("sqrt_s", "√s", r"$\sqrt{s}$", "GeV"),
    "collider.beams": Key("beams", "beams", "beams"),
    "collider.y_max": Key("y_max", "y_max", r"$y_\mathrm{max}$"),
    "collider.pdf": Key("pdf", "PDF", "PDF"),
    "collider.energy": Key("energy", "energy", "energy"),
    "collider.xi_r": Key("xi_r", "ξ_R", r"$\xi_R$"),
    "collider.xi_f": Key("xi_f", "ξ_F", r"$\xi_F$"),
    "jets.radius": Key("", "R", "$R$"),
    "jets.pt_min": Key("", "p_T,min", r"$p_{T,\mathrm{min}}$", "GeV"),
}
_MAIN = {"ladder": "green", "dijet": "ratio_to_born", "impact": "convolution"}
_QUANTITIES: dict[str, dict[str, Any]] = {
    **{f"profile.{name}": dict(kind="curve")
       for name in ("abs_log_q", "density", "hard_fraction", "multi_regge_fraction")},
    **{name: dict(kind="curve") for name in ("multiplicity_distribution", "jets.multiplicity_distribution")},
    **{name: dict(kind="histogram") for name in ("phi_distribution", "jets.pt", "jets.rapidity")},
    "rung_interval": dict(kind="curve", first=1), "green": dict(units="GeV^-2"),
}
_LATER_COLUMNS = dict(kernel="ll", added=False) | dict.fromkeys([
    "convolution", "convolution_error", "cross_section", "cross_section_error", "negative_share",
])
_LEAST_PROBABILITY = 1e-3  # of the χ² of a fit that describes its data


def migrate(summary: dict[str, Any], rows: Sequence[dict[str, Any]], runs: Sequence[dict[str, Any]]) -> None:
    """In place. `rows` are those of /points, and `runs` the inputs with dotted keys."""
    if "keys" in summary:
        return
    _declare_quantities(summary.setdefault("quantities", {}), rows[0])
    summary["keys"] = {name: key._asdict() for name, key in _KEYS.items()}
    for run in (run for run in runs if "model.running.n_f" in run):
        run["model.n_f"] = run.pop("model.running.n_f")
    for point, row in zip(summary["points"], rows):
        moves = {f"metropolis_{name}": value for name, value in (point["metropolis"] or {}).items()}
        row |= _LATER_COLUMNS | moves | row
        point["main"] = "cross_section" if row.get("sqrt_s") else _MAIN[row["process"]]
        if row["q_max"] is not None:  # the cut of the paper's method
            point["main"] = "sigma"
    for fit in (intercept[name] for intercept in summary["intercepts"] for name in FITS):
        if fit and fit.get("dof") and "describes_data" not in fit:
            from scipy.special import chdtrc  # slow to import
            fit["describes_data"] = bool(chdtrc(fit["dof"], fit["chi2"]) >= _LEAST_PROBABILITY)


def _declare_quantities(quantities: dict[str, dict[str, Any]], row: dict[str, Any]) -> None:
    for name, fields in _QUANTITIES.items():
        quantities[name] = fields | quantities.get(name, {})
    for name, fields in quantities.items():
        if name.startswith("observable.") and name.replace(".", "_") not in row:
            unit = fields["units"].removesuffix("^-1")
            unit = unit[1:-1] if unit.startswith("(") and unit.endswith(")") else unit
            quantities[name] = dict(kind="histogram", variable_units=unit) | fields
