"""How well a fit describes its data."""

import math
from typing import NamedTuple

FAILS = "does not describe its data"
_LEAST_PROBABILITY = 1e-3  # the program's rule


class Quality(NamedTuple):
    chi2: float
    dof: int
    describes_data: bool | None  # None without a degree of freedom

    def __str__(self) -> str:
        return f"χ²/dof = {self.ratio}" + (f": {FAILS}" if self.describes_data is False else "")

    @property
    def ratio(self) -> str:
        """As in 2.4/3 or 4.0e5/3."""
        text = f"{self.chi2:.1f}" if self.chi2 < 100 else f"{self.chi2:.0f}" if self.chi2 < 1e4 else f"{self.chi2:.1e}"
        return f"{text.replace('e+0', 'e').replace('e+', 'e')}/{self.dof}"


def quality_of(chi2: float | None, dof: int | None, describes_data: bool | None) -> Quality | None:
    """The earliest files hold an intercept's χ² without a verdict, which is then made here."""
    if chi2 is None or dof is None:
        return None
    if describes_data is None and dof > 0:
        describes_data = _tail_probability(chi2, dof) >= _LEAST_PROBABILITY
    return Quality(chi2, dof, describes_data)


def _tail_probability(chi2: float, dof: int) -> float:
    """Of a χ² at least this large: the incomplete gamma function Q(dof/2, χ²/2), by its recurrence."""
    x = max(chi2 / 2, 1e-300)
    terms = (math.exp(k / 2 * math.log(x) - x - math.lgamma(k / 2 + 1)) for k in range(dof % 2, dof, 2))
    return sum(terms) + dof % 2 * math.erfc(math.sqrt(x))
