"""The tables of `bfkl export`, as streams of rows. None is a cell that does not apply."""

import math
from collections.abc import Callable, Iterator
from dataclasses import fields
from itertools import chain, zip_longest
from typing import Any, NamedTuple, TypeAlias

from .estimates import Floats, Histogram, floats
from .intercepts import FITS, Fit
from .output import visible
from .point import Point
from .study import Series, Study, value_of

Row: TypeAlias = list[Any]

# The fit c0 + c1 √y to the density of rungs. Without its context, c0 and c1 would read as azimuthal moments.
_CLEARER_NAMES = {column + end: name + end for end in ("", "_error")
                  for column, name in [("c0", "density_fit_constant"), ("c1", "density_fit_sqrt_y")]}
_MODEL = ["mu", "scheme", "kernel", "constraint", "dy_min", "n_f"]


class Table(NamedTuple):
    columns: list[str]
    rows: Iterator[Row]


def points(study: Study) -> Table:
    found = {name for results in study.files for name in results.points[0].columns} - {"alpha_s", "Y", "settings"}
    declared = (name + end for results in study.files for name in results.contents.scalars for end in ("", "_error"))
    names = [name for name in dict.fromkeys([*declared, *sorted(found)]) if name in found]
    verdicts = [name for name in names if name.endswith("describes_data")]  # 1 or 0 in the file

    def rows(series: Series, point: Point) -> Iterator[Row]:
        cells = {name: point[name] for name in point.columns}
        cells |= {name: bool(cells[name]) for name in verdicts if cells.get(name) is not None}
        yield list(map(series.results.without_folders, [*map(cells.get, names), _joined(point.warnings)]))

    return _by_point(study, [*(_CLEARER_NAMES.get(name, name) for name in names), "warnings"], rows)


def intercepts(study: Study) -> Table:
    parts = [(name, part.name) for name in FITS for part in fields(Fit)]

    def row(series: Series) -> Row:
        found = series.intercept
        return [
            *_origin(study, series), series.results.method, found.bfkl,
            *(getattr(found.fits.get(name), part, None) for name, part in parts), *map(series.points[0].get, _MODEL),
            series.results.without_folders(_joined(found.warnings)),
        ]

    columns = (name if part == "value" else f"{name}_{part}" for name, part in parts)
    return Table([*_origin_columns(study), "method", "bfkl", *columns, *_MODEL, "warnings"], map(row, study.series))


def profiles(study: Study) -> Table:
    names = list(dict.fromkeys(name for results in study.files for name in results.contents.profiles))

    def rows(_: Series, point: Point) -> Iterator[Row]:
        columns = [(point.summary.get("profile") or {"y": []})["y"]]
        for curve in map(point.profiles.get, names):
            columns += [cells_of(curve.value), cells_of(curve.error)] if curve else [[], []]
        return map(list, zip_longest(*columns))

    return _by_point(study, ["y", *(name + end for name in names for end in ("", "_error"))], rows)


def distributions(study: Study) -> Table:
    def rows(_: Series, point: Point) -> Iterator[Row]:
        for name, curve in point.distributions.items():
            edges = curve.edges.tolist() if isinstance(curve, Histogram) else []
            band = map(cells_of, point.histogram_band(name) or floats([[], []]))
            columns = cells_of(curve.x), edges[:-1], edges[1:], cells_of(curve.value), cells_of(curve.error), *band
            reasons = [curve.reason if value is None else None for value in columns[3]]
            yield from ([name, *cells] for cells in zip_longest(*columns, reasons))

    names = ["distribution", "x", "x_low", "x_high", "value", "error", "band_low", "band_high", "reason"]
    return _by_point(study, names, rows)


def variations(study: Study) -> Table:
    """A collider's results for each choice of the scales."""
    def rows(_: Series, point: Point) -> Iterator[Row]:
        for found in point.variations:
            estimates = (found.estimates.get(name) or (None, None) for name in names)
            settings = found.xi_r, found.xi_f, *map(found.settings.get, varied)
            yield [*(point.bin or (None, None)), *settings, *chain(*estimates)]

    every = [found for series in study.series for point in series.points for found in point.variations]
    names = list(dict.fromkeys(name for found in every for name in found.estimates))
    varied = list(dict.fromkeys(name for found in every for name in found.settings))
    columns = (name + end for name in names for end in ("", "_error"))
    return _by_point(study, ["Y_low", "Y_high", "xi_r", "xi_f", *varied, *columns], rows)


def ladders(study: Study) -> Table:
    """One row a propagator, with the gluon that follows it."""
    arrays = ["dy", "qx", "qy", "y", "kx", "ky"]

    def rows(_: Series, point: Point) -> Iterator[Row]:
        for chunk in point.chunks():
            for number, ladder in enumerate(chunk, chunk.first):
                columns = (getattr(ladder, name).tolist() for name in arrays)
                for i, cells in enumerate(zip_longest(*columns), 1):
                    yield [number, ladder.weight, i, *cells]

    return _by_point(study, ["ladder", "weight", "i", *arrays], rows)


TABLES = {table.__name__: table for table in (points, intercepts, profiles, distributions, variations, ladders)}


def _by_point(study: Study, columns: list[str], rows_of: Callable[[Series, Point], Iterator[Row]]) -> Table:
    def rows() -> Iterator[Row]:
        for series in study.series:
            for point in series.points:
                origin = [*_origin(study, series, point), point.Y]
                yield from (origin + row for row in rows_of(series, point))

    return Table([*_origin_columns(study), "Y", *columns], rows())


def _origin_keys(study: Study) -> list[str]:
    others = [*study.axes, *{study.abscissa} - {"scan.Y"}]
    return list(dict.fromkeys(others if study.against is None else [study.against, *others]))


def _origin_columns(study: Study) -> list[str]:
    return ["file", *_origin_keys(study), "alpha_s"]


def _origin(study: Study, series: Series, point: Point | None = None) -> Row:
    settings = [value_of(key, series, point) for key in _origin_keys(study)]
    path = series.results.path
    return [visible(study.names[series.file] if path.is_absolute() else str(path)), *settings, series.alpha_s]


def cells_of(array: Floats) -> Row:
    return [None if math.isnan(number) else number for number in array.tolist()]


def _joined(warnings: list[str]) -> str | None:
    return " | ".join(warnings) or None
