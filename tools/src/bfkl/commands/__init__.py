"""One module a command of `bfkl`, and here the flags that they share.

Matplotlib and SciPy are slow to import, so a command imports them only when it runs.
"""

import re
import sys
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import fields
from pathlib import Path
from typing import TYPE_CHECKING

from ..errors import BfklError
from ..estimates import Coupling
from ..files import expanded
from ..intercepts import FITS
from ..output import STANDARD_OUTPUT, remark, replacing, tell
from ..plotting import opened
from ..study import Study

if TYPE_CHECKING:
    from ..figures import Chart


def condition(text: str) -> tuple[str, str]:
    key, _, values = text.partition("=")
    if not key.strip() or not values.strip():
        raise ArgumentTypeError("must be KEY=VALUE, such as mu=0.5")
    return key, values


def coupling(text: str) -> Coupling:
    words: dict[str, Coupling] = {"running": "running", "pdf": "pdf"}
    return words.get(text.lower()) or float(text)


def resolution(text: str) -> int:
    if not 30 <= int(text) <= 1200:
        raise ArgumentTypeError("must be from 30 to 1200")
    return int(text)


def add_output_flag(parser: ArgumentParser, default: str, metavar: str, meaning: str) -> None:
    parser.add_argument("-o", "--output", type=expanded, default=default, metavar=metavar,
                        help=f"{meaning} (default: %(default)s)")


def add_study_flags(parser: ArgumentParser, drawn: bool) -> None:
    add = parser.add_argument
    add("files", nargs="+", type=Path, metavar="FILE.h5", help="results of bfklmpi; several are overlaid")
    add("--against", metavar="KEY", help="also give the results against an input key, such as model.mu")
    add("--alpha-s", type=coupling, action="append", default=[], metavar="A",
        help="keep only this coupling, a number, 'running' or 'pdf'; may be repeated")
    add("--Y", type=float, action="append", default=[],
        help="keep only this Y; may be repeated. Without it, profiles are drawn at the largest Y.")
    add("--where", type=condition, action="append", default=[], metavar="KEY=VALUE",
        help="keep only these values of an input key, as in mu=0.5 or kernel=ll,nll; may be repeated")
    parser.set_defaults(label=[], fit=[])
    if drawn:
        add("--label", action="append", metavar="TEXT", help="a file's name in legends; once for each file")
        add("--intercept", dest="fit", action="append", choices=FITS,
            help="draw only this fit in the figures of the intercept; may be repeated")


@contextmanager
def study_of(options: Namespace) -> Iterator[Study]:
    """The files' warnings follow the command's own words."""
    with opened(options.files) as files:
        yield Study(files, options.against, options.alpha_s, options.Y, options.where, options.label, options.fit)
        for results in files:
            for warning in results.warnings:
                remark(f"{results.path}: {warning}")


def add_figure_flags(parser: ArgumentParser, example: str) -> None:
    add_output_flag(parser, "figures", "DIR", "the folder for the figures")
    parser.add_argument("--only", action="append", default=[], metavar="NAME",
                        help=f"draw only this one, such as {example}; may be repeated")
    add = parser.add_argument_group("the look", "Text between $ signs is mathematics, as in Matplotlib.").add_argument
    add("--format", type=str.lower, choices=["png", "pdf", "svg"], default="png")
    add("--dpi", type=resolution, default=150, help="of PNG (default: %(default)s)")
    add("--style", action="append", default=[], metavar="NAME", help="a Matplotlib style, or a .mplstyle file")
    add("--size", type=float, nargs=2, metavar=("WIDTH", "HEIGHT"), help="in inches; the legend adds to the height")
    add("--legend", choices=["full", "short", "none"], default="full", help="short leaves out each fit's chi^2")
    add("--title", metavar="TEXT")
    for axis in "xy":
        add(f"--{axis}label", metavar="TEXT")
        add(f"--{axis}lim", type=float, nargs=2, metavar=("LOW", "HIGH"))
        add(f"--{axis}scale", choices=["linear", "log"])
    add("--overlay", action="append", default=[], metavar="FILE.csv",
        help="points to draw on top: the columns x, y and error, or a table from HEPData; may be repeated")
    parser._negative_number_matcher = re.compile(r"-\.?\d")  # argparse would take -1e-6 for a flag


def write_figures(charts: Sequence["Chart"], options: Namespace) -> None:
    from ..figures import Design, read_overlays

    if options.output == STANDARD_OUTPUT:
        raise BfklError("-o -: the figures need a folder")
    options.overlay = read_overlays(options.overlay)
    design = Design(**{part.name: getattr(options, part.name) for part in fields(Design)})
    if design.suits_one_figure and not options.only:
        raise BfklError("a title, an overlay, or an axis's label, range or scale needs --only to name its figure")
    for chart in charts:
        path = options.output / f"{chart.name}.{options.format}"
        image = chart.image(options.format, options.dpi, design)
        with replacing(path, binary=True) as file:
            file.write(image)
        tell(sys.stdout, str(path))
