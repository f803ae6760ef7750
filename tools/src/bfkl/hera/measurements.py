"""Measured reduced cross sections, and their covariance. The shipped files are H1's and ZEUS's."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..binding import compiled
from ..errors import BfklError, InputError
from ..estimates import Floats, floats
from ..files import PathLike, expanded, read_input

INCLUSIVE = Path(__file__).parents[1] / "data" / "hera_nc_eplus.csv"
CHARM = Path(__file__).parents[1] / "data" / "hera_charm.csv"
CREDITS = {INCLUSIVE: "H1 and ZEUS, arXiv:1506.06042", CHARM: "H1 and ZEUS, arXiv:1804.01019"}

_PLACE = ("Ep", "Q2", "x", "y")  # in a file of shifts, these say which point a row belongs to
_ERROR_PARTS = ("err_uncorrelated", "err_correlated", "err_procedural")


class Cuts(NamedTuple):
    Q2_min: float = 6.5  # GeV²
    Q2_max: float = 90
    x_min: float = 0
    x_max: float = 0.003

    def keep(self, x: Floats, Q2: Floats) -> NDArray[np.bool_]:
        return (Q2 >= self.Q2_min) & (Q2 <= self.Q2_max) & (x >= self.x_min) & (x <= self.x_max)

    def __str__(self) -> str:
        lowest_x = f"{self.x_min:g} ≤ " if self.x_min else ""
        return f"{self.Q2_min:g} ≤ Q² ≤ {self.Q2_max:g} GeV² and {lowest_x}x ≤ {self.x_max:g}"


@dataclass(frozen=True, eq=False)
class Measurements:
    credit: str
    Q2: Floats
    x: Floats
    y: Floats
    sigma_r: Floats
    uncorrelated: Floats  # the absolute error
    shifts: Floats  # shares of `shifted`: a row for each point, and a column for each correlated source
    shifted: Floats  # the measured sigma_r, or a fit's

    def __len__(self) -> int:
        return len(self.x)

    @property
    def covariance(self) -> Floats:
        absolute = self.shifts * self.shifted[:, None]
        return floats(np.diag(self.uncorrelated**2) + absolute @ absolute.T)

    @property
    def error(self) -> Floats:
        return floats(np.sqrt(np.diag(self.covariance)))

    def __getitem__(self, kept: NDArray[Any]) -> "Measurements":
        return replace(self, Q2=self.Q2[kept], x=self.x[kept], y=self.y[kept], sigma_r=self.sigma_r[kept],
                       uncorrelated=self.uncorrelated[kept], shifts=self.shifts[kept], shifted=self.shifted[kept])

    def within(self, cuts: Cuts) -> "Measurements":
        if not (kept := cuts.keep(self.x, self.Q2)).any():
            spanned = Cuts(self.Q2.min(), self.Q2.max(), self.x.min(), self.x.max())
            raise BfklError(f"the cuts {cuts} leave no points; the data lie within {spanned}")
        return self[kept]


def shifts_beside(path: PathLike) -> Path | None:
    """NAME_correlated.csv goes with NAME.csv."""
    data = expanded(path)
    beside = data.parent / f"{data.stem}_correlated{data.suffix}"
    return beside if beside.is_file() else None


def read_measurements(path: PathLike = INCLUSIVE, correlated: PathLike | None = None) -> Measurements:
    """`correlated` has the shifts in percent. Without such a file, each point's whole error counts as its own."""
    correlated = correlated or shifts_beside(path)
    with _refusals():
        table = _table(path)
        names = ["Q2", "x", "y", "sigma_r", *_error_columns(table, correlated is not None)]
        _require(table, path, names)
        Q2, x, y, sigma_r, *errors = (_column(table, name) for name in names)
        shifts = np.empty((len(x), 0)) if correlated is None else _shifts(table, path, correlated)
    uncorrelated = np.linalg.norm(errors, axis=0)
    for is_right, rule in [(Q2 > 0, "Q2 must be above 0"), ((x > 0) & (x < 1), "x must be between 0 and 1"),
                           ((y >= 0) & (y <= 1), "y must be from 0 to 1"),
                           ((np.min(errors, axis=0) >= 0) & (uncorrelated > 0), "the error must be above 0")]:
        if not is_right.all():
            raise InputError(f"{path}:{table.lines[np.argmin(is_right)]}: {rule}")
    if np.mean(uncorrelated > np.abs(sigma_r)) > 0.5:
        raise InputError(f"{path}: most errors are above sigma_r. They must be absolute; type a percentage as 2.5%")
    return Measurements(CREDITS.get(Path(path), Path(path).name), Q2, x, y, sigma_r, uncorrelated, shifts, sigma_r)


@contextmanager
def _refusals() -> Iterator[None]:
    refusal = compiled().InputError
    try:
        yield
    except refusal as error:
        raise InputError(str(error)) from None


def _table(path: PathLike) -> Any:
    first, *others = compiled().parse_tables(read_input(path), str(path))
    if others:
        raise InputError(f"{path}:{others[0].header_line}: a second table begins here; the fit takes one")
    return first


def _plain(heading: str) -> str:
    """So that Q², Q^2 [GeV^2] and Sigma R are recognised. A heading with any other unit is not."""
    text = re.sub(r"[\s_^]|\*\*", "", unicodedata.normalize("NFKC", heading).lower()).replace("σ", "sigma")
    return re.sub(r"[\[(]gev2?[\])]$", "", text)


def _has(table: Any, name: str) -> bool:
    return _plain(name) in map(_plain, table.header)


def _index(table: Any, name: str) -> int:
    alike = [heading for heading in table.header if _plain(heading) == _plain(name)]
    return int(table.column(alike[0] if len(alike) == 1 else name))


def _require(table: Any, path: PathLike, names: list[str]) -> None:
    if missing := [name for name in names if not _has(table, name)]:
        found = f"the headings are {', '.join(filter(None, table.header))}" if any(table.header) else "none is headed"
        raise InputError(f"{path}:{table.header_line}: no column {' or '.join(missing)}; the fit needs "
                         f"{', '.join(names)}, and {found}")


def _column(table: Any, name: str) -> Floats:
    """An error may be typed as a percentage."""
    whole = _index(table, "sigma_r") if name.startswith("err") else None
    return floats(table.numbers(_index(table, name), percent_of=whole))


def _error_columns(table: Any, has_shifts: bool) -> list[str]:
    """Those to add in quadrature."""
    if has_shifts:
        return [_ERROR_PARTS[0]]
    if _has(table, _ERROR_PARTS[0]) and not _has(table, "err_total"):
        return [name for name in _ERROR_PARTS if _has(table, name)]
    return ["err_total"]


def _shifts(data: Any, data_path: PathLike, path: PathLike) -> Floats:
    """Rows are matched by their place, so the data may be any part of the points that have shifts."""
    table = _table(path)
    names = [name for name in _PLACE if name in ("Q2", "x") or _has(table, name)]
    _require(table, path, names)
    _require(data, data_path, names)
    rows = defaultdict(list)
    for row, place in enumerate(zip(*(_column(table, name) for name in names))):
        rows[place].append(row)
    matched = []
    for line, place in zip(data.lines, zip(*(_column(data, name) for name in names))):
        if not rows[place]:
            where = ", ".join(f"{name} = {value:g}" for name, value in zip(names, place))
            raise InputError(f"{path} has no row of shifts for {where}, which is line {line} of the data")
        matched.append(rows[place].pop(0))
    sources = sorted(set(range(table.width)) - {_index(table, name) for name in names})
    percent = floats([table.numbers(source) for source in sources]).reshape(len(sources), len(table.lines))
    return floats(percent.T[matched] / 100)
