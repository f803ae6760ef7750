"""Numbers, fits and models as a figure's legend writes them. "HKK" are the authors of hep-ph/9610528."""

import re
from collections.abc import Sequence

from ..estimates import Estimate
from ..quality import FAILS, Quality
from ..study import Study

FIT_NAMES = {"asymptotic": r"limit $Y\to\infty$", "acceptance": "fit at finite $Y$", "mean_ladder": "mean-ladder fit"}
HKK = "HKK: Haakman, Kancheli and Koch, hep-ph/9610528."
_DAGGER = "†"
_FAILED = f"{_DAGGER} The fit {FAILS}."
_CHI2 = "; χ²/dof = "
_MOST_LISTED = 8
_NUMBER = re.compile(r"(-?\d+(?:\.(\d+))?)\((\d+)\)(?:e([+-]\d+))?")


def typeset(estimate: Estimate, systematic: float | None = None) -> str:
    """As in −1.23(4)(5)×10⁻⁶, where the second bracket is the systematic error."""
    if estimate.error < 1e-7 * abs(estimate.value) or not (found := _NUMBER.fullmatch(str(estimate))):
        return f"{estimate.value:.4g}".replace("-", "−")  # the solver's many digits would crowd the legend
    power = int(found[4] or 0)
    second = f"({max(1, round(systematic * 10.0**(len(found[2] or '') - power)))})" if systematic else ""
    return f"{found[1].replace('-', '−')}({found[3]}){second}" + (rf"$\times10^{{{power}}}$" if power else "")


def with_quality(label: str, qualities: Sequence[Quality | None]) -> str:
    """Each fit's own χ², in the order of the points."""
    qualities = [quality if quality and quality.dof else None for quality in qualities]  # 0/0 says nothing

    def text(quality: Quality | None) -> str:
        return quality.ratio + _DAGGER * (quality.describes_data is False) if quality else "–"

    known = sorted(filter(None, qualities), key=lambda quality: quality.chi2 / max(quality.dof, 1))
    if len(known) <= _MOST_LISTED:
        return label + _CHI2 + ", ".join(map(text, qualities)) if known else label
    failed = sum(quality.describes_data is False for quality in known)
    span = f"{known[0].ratio} to {known[-1].ratio}"
    return label + _CHI2 + span + (f", {failed} of {len(known)}{_DAGGER}" if failed else "")


def without_quality(label: str) -> str:
    return label.partition(_CHI2)[0]


def verdict_notes(labels: Sequence[str]) -> list[str]:
    return [_FAILED] * any(_DAGGER in label.partition(_CHI2)[2] for label in labels)


def shared_model(study: Study) -> str:
    """What a figure's curves have in common, so that the figure says what it shows wherever it is copied to."""
    keys = ["model.kernel", "model.constraint", "model.dy_min", "process.kind", "collider.beams", "collider.sqrt_s",
            "sampler.method", "sampler.q_max"]
    values = {key: {series.physics.get(key) for series in study.series} for key in keys}
    shared = {key: found.pop() for key, found in values.items() if len(found) == 1}
    unusual = {key: value for key, value in shared.items() if value not in (None, 0, "none", "exact", "solver")}
    return study.keys.text(unusual, for_figure=True)
