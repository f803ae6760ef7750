"""How well a fit describes its data."""

from typing import NamedTuple

FAILS = "does not describe its data"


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
