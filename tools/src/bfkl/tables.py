"""The tables of `bfkl export`, as streams of rows. None is a cell that does not apply."""

import math
from collections.abc import Callable, Iterator
from dataclasses import asdict, fields
from itertools import zip_longest
from typing import Any, NamedTuple, TypeAlias

from .estimates import Floats, Histogram
from .intercepts import FITS, Fit
from .output import visible
from .point import COLUMNS, DISTRIBUTIONS, PROFILES, Point
from .study import Series, Study

Row: TypeAlias = list[Any]

_METROPOLIS = [
    "sweeps", "rapidity_acceptance", "momentum_acceptance", "block_acceptance", "autocorrelation_time",
    "r_hat",
]


class Table(NamedTuple):
    columns: list[str]
    rows: Iterator[Row]


def points(study: Study) -> Table:
    def rows(point: Point) -> Iterator[Row]:
        metropolis = point.summary["metropolis"] or {}
        yield [*(point[c] for c in COLUMNS), *map(metropolis.get, _METROPOLIS), _joined(point.warnings)]

    return _by_point(study, [*COLUMNS, *_METROPOLIS, "warnings"], rows)


def intercepts(study: Study) -> Table:
    parts = [field.name for field in fields(Fit)]
    fit_columns = [name if part == "value" else f"{name}_{part}" for name in FITS for part in parts]

    def row(series: Series) -> Row:
        cells = [*_origin(study, series), series.results.method, series.intercept.bfkl]
        for fit in map(series.intercept.fits.get, FITS):
            cells += asdict(fit).values() if fit else [None] * len(parts)
        return [*cells, _joined(series.intercept.warnings)]

    columns = [*_origin_columns(study), "method", "bfkl", *fit_columns, "warnings"]
    return Table(columns, map(row, study.series))


def profiles(study: Study) -> Table:
    def rows(point: Point) -> Iterator[Row]:
        columns = [(point.summary["profile"] or {"y": []})["y"]]
        for curve in map(point.profile, PROFILES):
            columns += [_cells(curve.value), _cells(curve.error)] if curve else [[], []]
        return map(list, zip_longest(*columns))

    return _by_point(study, ["y", *(name + end for name in PROFILES for end in ("", "_error"))], rows)


def distributions(study: Study) -> Table:
    def rows(point: Point) -> Iterator[Row]:
        for name in DISTRIBUTIONS:
            if curve := point.distribution(name):
                edges = curve.edges.tolist() if isinstance(curve, Histogram) else []
                columns = _cells(curve.x), edges[:-1], edges[1:], _cells(curve.value), _cells(curve.error)
                yield from ([name, *cells] for cells in zip_longest(*columns))

    return _by_point(study, ["distribution", "x", "x_low", "x_high", "value", "error"], rows)


def ladders(study: Study) -> Table:
    """One row a propagator, with the gluon that follows it."""
    arrays = ["dy", "qx", "qy", "y", "kx", "ky"]

    def rows(point: Point) -> Iterator[Row]:
        for chunk in point.chunks():
            for number, ladder in enumerate(chunk, chunk.first):
                columns = (getattr(ladder, name).tolist() for name in arrays)
                for i, cells in enumerate(zip_longest(*columns), 1):
                    yield [number, ladder.weight, i, *cells]

    return _by_point(study, ["ladder", "weight", "i", *arrays], rows)


TABLES = {table.__name__: table for table in (points, intercepts, profiles, distributions, ladders)}


def _by_point(study: Study, columns: list[str], rows_of: Callable[[Point], Iterator[Row]]) -> Table:
    def rows() -> Iterator[Row]:
        for series in study.series:
            for point in series.points:
                origin = [*_origin(study, series, point), point.Y]
                yield from (origin + row for row in rows_of(point))

    return Table([*_origin_columns(study), "Y", *columns], rows())


def _origin_columns(study: Study) -> list[str]:
    return ["file", *([study.against] if study.against else []), "alpha_s"]


def _origin(study: Study, series: Series, point: Point | None = None) -> Row:
    against = [study.against_value(series, point)] if study.against else []
    return [visible(str(series.results.path)), *against, series.alpha_s]


def _cells(array: Floats) -> Row:
    return [None if math.isnan(number) else number for number in array.tolist()]


def _joined(warnings: list[str]) -> str | None:
    return " | ".join(warnings) or None
