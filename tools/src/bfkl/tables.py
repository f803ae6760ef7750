"""The tables of `bfkl export`, as streams of rows. None is a cell that does not apply."""

import math
from collections.abc import Callable, Iterator
from dataclasses import asdict, fields
from itertools import chain, zip_longest
from typing import Any, NamedTuple, TypeAlias

from .estimates import Floats, Histogram, floats
from .intercepts import FITS, Fit
from .keys import main_name
from .output import visible
from .point import COLUMNS, DISTRIBUTIONS, OWN, PROFILES, Point
from .quality import Quality
from .study import Series, Study, value_of

Row: TypeAlias = list[Any]

_METROPOLIS = [
    "sweeps", "rapidity_acceptance", "momentum_acceptance", "block_acceptance", "autocorrelation_time",
    "r_hat",
]
_PROFILE_FITS = [f"{fit}_{part}" for fit in ("diffusion", "density") for part in Quality._fields]
_VERDICTS = [name for name in _PROFILE_FITS if name.endswith("describes_data")]  # 1 or 0 in the file
# Scripts may count columns, so these keep their places and any others go to the end of the row.
_FIT_PARTS = ["value", "error", "systematic", "chi2", "dof", "constant", "power", "inverse", "Y_min", "Y_max"]
_MODEL = ["mu", "scheme", "kernel", "constraint", "dy_min", "n_f"]


class Table(NamedTuple):
    columns: list[str]
    rows: Iterator[Row]


def points(study: Study) -> Table:
    found = dict.fromkeys(name for results in study.files for name in sorted(results.points[0].columns))
    others = [name for name in found if name not in ("alpha_s", "Y", "settings", *COLUMNS, *_PROFILE_FITS)]

    def rows(point: Point) -> Iterator[Row]:
        metropolis = point.summary["metropolis"] or {}
        cells = {name: point[name] for name in point.columns}
        cells |= {name: bool(cells[name]) for name in _VERDICTS if cells.get(name) is not None}
        yield [*map(cells.get, COLUMNS), *map(metropolis.get, _METROPOLIS), _joined(point.warnings),
               *map(cells.get, [*_PROFILE_FITS, *others])]

    return _by_point(study, [*COLUMNS, *_METROPOLIS, "warnings", *_PROFILE_FITS, *others], rows)


def intercepts(study: Study) -> Table:
    later_parts = [part.name for part in fields(Fit) if part.name not in _FIT_PARTS]

    def columns(parts: list[str]) -> list[str]:
        return [name if part == "value" else f"{name}_{part}" for name in FITS for part in parts]

    def cells(series: Series, parts: list[str]) -> Iterator[Any]:
        for fit in map(series.intercept.fits.get, FITS):
            found = asdict(fit) | (fit.quality._asdict() if fit.quality else {}) if fit else {}
            yield from map(found.get, parts)

    def row(series: Series) -> Row:
        return [
            *_origin(study, series), series.results.method, series.intercept.bfkl, *cells(series, _FIT_PARTS),
            _joined(series.intercept.warnings), *cells(series, later_parts),
            *(series.points[0][name] for name in _MODEL),
        ]

    names = ["method", "bfkl", *columns(_FIT_PARTS), "warnings", *columns(later_parts), *_MODEL]
    return Table([*_origin_columns(study), *names], map(row, study.series))


def profiles(study: Study) -> Table:
    def rows(point: Point) -> Iterator[Row]:
        columns = [(point.summary["profile"] or {"y": []})["y"]]
        for curve in map(point.profile, PROFILES):
            columns += [cells_of(curve.value), cells_of(curve.error)] if curve else [[], []]
        return map(list, zip_longest(*columns))

    return _by_point(study, ["y", *(name + end for name in PROFILES for end in ("", "_error"))], rows)


def distributions(study: Study) -> Table:
    def rows(point: Point) -> Iterator[Row]:
        curves = {name: point.distribution(name) for name in DISTRIBUTIONS}
        own = {name: found for name, found in point.observables.items() if isinstance(found, Histogram)}
        bands = {OWN + name: point.histogram_band(name) for name in own}
        for name, curve in (curves | {OWN + name: found for name, found in own.items()}).items():
            if curve:
                edges = curve.edges.tolist() if isinstance(curve, Histogram) else []
                band = map(cells_of, bands.get(name) or floats([[], []]))
                columns = cells_of(curve.x), edges[:-1], edges[1:], cells_of(curve.value), cells_of(curve.error), *band
                yield from ([name, *cells] for cells in zip_longest(*columns))

    return _by_point(study, ["distribution", "x", "x_low", "x_high", "value", "error", "band_low", "band_high"], rows)


def variations(study: Study) -> Table:
    """A collider's results for each choice of the scales."""
    def rows(point: Point) -> Iterator[Row]:
        for found in point.variations:
            estimates = (found.estimates.get(name) or (None, None) for name in names)
            yield [*(point.bin or (None, None)), found.xi_r, found.xi_f, *chain(*estimates)]

    names = list(dict.fromkeys(name for series in study.series for point in series.points
                               for found in point.variations for name in found.estimates))
    columns = (name + end for name in names for end in ("", "_error"))
    return _by_point(study, ["Y_low", "Y_high", "xi_r", "xi_f", *columns], rows)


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


TABLES = {table.__name__: table for table in (points, intercepts, profiles, distributions, variations, ladders)}


def _by_point(study: Study, columns: list[str], rows_of: Callable[[Point], Iterator[Row]]) -> Table:
    def rows() -> Iterator[Row]:
        for series in study.series:
            for point in series.points:
                origin = [*_origin(study, series, point), point.Y]
                yield from (origin + row for row in rows_of(point))

    return Table([*_origin_columns(study), "Y", *columns], rows())


def _origin_keys(study: Study) -> list[str]:
    if study.against is None:
        return study.axes
    return [study.against, *(key for key in study.axes if key != main_name(study.against))]


def _origin_columns(study: Study) -> list[str]:
    return ["file", *_origin_keys(study), "alpha_s"]


def _origin(study: Study, series: Series, point: Point | None = None) -> Row:
    settings = [value_of(key, series, point) for key in _origin_keys(study)]
    return [visible(str(series.results.path)), *settings, series.alpha_s]


def cells_of(array: Floats) -> Row:
    return [None if math.isnan(number) else number for number in array.tolist()]


def _joined(warnings: list[str]) -> str | None:
    return " | ".join(warnings) or None
