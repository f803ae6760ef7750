"""How the report and the figures name a point's estimates. One that is not listed goes by its name in the file."""

import re
from typing import NamedTuple

from .contents import OWN, Declared
from .keys import raised
from .study import Study

_LONGEST_LABEL = 45


class Quantity(NamedTuple):
    text: str
    math: str  # for Matplotlib
    title: str = ""
    logarithmic: bool = False


_STRUCTURE_FUNCTIONS = {
    "F2": Quantity("F₂", "$F_2$", "The structure function F₂", True),
    "FL": Quantity("F_L", "$F_L$", "The longitudinal structure function", True),
    "F2_charm": Quantity("F₂, charm", r"$F_2^{c\bar c}$", "The part of F₂ from charm", True),
    "FL_charm": Quantity("F_L, charm", r"$F_L^{c\bar c}$", "The part of F_L from charm", True),
    "F2_hard": Quantity("F₂, hard", "$F_T+F_L$", "F₂ without the soft Pomeron", True),
    "F2_slope": Quantity("d ln F₂/d ln(1/x)", "d ln $F_2$ / d ln$(1/x)$", "The slope of F₂"),
    "unintegrated_gluon": Quantity("f(x, Q²)", "$f(x,\\,k^2=Q^2)$", "The unintegrated gluon", True),
    "xg": Quantity("x g(x, Q²)", "$x\\,g(x,\\,Q^2)$", "The gluon's density", True),
}
# Each group is a table of the report, and each of its quantities a figure.
GROUPS = {"Structure functions": _STRUCTURE_FUNCTIONS}
GROUPED = {name: quantity for group in GROUPS.values() for name, quantity in group.items()}
QUANTITIES = GROUPED | {
    "green": Quantity("G [GeV⁻²]", "$G$ [GeV$^{-2}$]", "The Green function", True),
    "convolution": Quantity(
        "convolution [GeV⁻²]", r"$\Phi_a\otimes G\otimes\Phi_b$ [GeV$^{-2}$]", "The convolution", True),
    "cross_section": Quantity("dσ/dY [pb]", r"d$\sigma$/d$Y$ [pb]", "The dijet cross section", True),
    "dsigma_dt": Quantity(
        "dσ/dt [pb/GeV²]", r"d$\sigma$/d$t$ [pb/GeV$^2$]", "The cross section of two quarks", True),
    "ratio_to_born": Quantity("ratio to Born", "ratio to Born", "The ratio to the Born value", True),
    "sigma": Quantity("σ", r"$\sigma$", "The cross section of the paper's method", True),
    "mean_ladder_sigma": Quantity("σ, mean ladder", r"$\sigma$"),
    "acceptance_sigma": Quantity("σ from acceptance", r"$\sigma$"),
    "slope": Quantity("d ln G/dY", "d ln $G$ / d$Y$", "The slope"),
    "multiplicity": Quantity("⟨n⟩", r"$\langle n\rangle$", "The mean number of rungs"),
    "cos_phi": Quantity("⟨cos φ⟩", r"$\langle\cos\varphi\rangle$", "The azimuthal correlation"),
    "cos_2phi": Quantity("⟨cos 2φ⟩", r"$\langle\cos2\varphi\rangle$"),
    "cos_3phi": Quantity("⟨cos 3φ⟩", r"$\langle\cos3\varphi\rangle$"),
    "cos_2phi_over_cos_phi": Quantity("C₂ / C₁", "$C_2/C_1$"),
    "cos_3phi_over_cos_phi": Quantity("C₃ / C₁", "$C_3/C_1$"),
    "cos_3phi_over_cos_2phi": Quantity("C₃ / C₂", "$C_3/C_2$"),
    "diffusion_slope": Quantity(
        "slope", r"d$\langle|\ln(q^2/q_a^2)|\rangle^2$ / d$y$", "The fitted slope of the diffusion"),
    "diffusion_offset": Quantity("offset", "offset"),
    "c0": Quantity("c₀", "$c_0$"),
    "c1": Quantity("c₁", "$c_1$"),
    "log_q_a": Quantity("⟨ln(q_a/GeV)⟩", r"$\langle\ln(q_a/\mathrm{GeV})\rangle$", "The scale of the first end"),
    "jet_multiplicity": Quantity("jets an event", r"$\langle N_\mathrm{jets}\rangle$", "The mean number of jets"),
    "jet_mean_gap": Quantity("mean gap", r"mean gap $\langle\Delta y\rangle$"),
    "jet_gap_fraction": Quantity("gap fraction", "gap fraction", logarithmic=True),
}
FIT_NAMES = {"asymptotic": "limit Y → ∞", "acceptance": "the paper's fit", "mean_ladder": "mean-ladder fit"}


def other_quantities(study: Study) -> dict[str, Quantity]:
    """The estimates in the files that are not listed above, with the files' own units and descriptions."""
    found = {}
    for point in (results.points[0] for results in study.files):
        for name in (name for name in point.estimates if name not in QUANTITIES):
            declared = point.contents.scalars.get(name, Declared())
            title, label = described(name, declared)
            text = name.removeprefix(OWN) + f" [{declared.units}]" * (declared.units != "1")
            found[name] = Quantity(text, label + unit_for_figure(declared.units), title, name == point.main)
    return found


def described(name: str, declared: Declared) -> tuple[str, str]:
    """A title, and a label for an axis. The label is the description, unless that is too long."""
    words = name.removeprefix(OWN).replace("_", " ")
    title = declared.description or words
    label = title if len(title) <= _LONGEST_LABEL else words
    capital = title[0].upper() + title[1:] if re.match(r"[a-z]{3,} ", title) else title
    return capital, label.replace("$", r"\$")


def unit_for_figure(unit: str) -> str:
    """To follow a label."""
    return f" [{raised(unit)}]" if unit != "1" else ""
