"""The flags of the command `bfkl`."""

import argparse
import math
import re
from pathlib import Path

from .estimates import Coupling
from .intercepts import FITS
from .tables import TABLES
from .version import __version__


def condition(text: str) -> tuple[str, list[str]]:
    key, _, values = text.partition("=")
    if not key.strip() or not values.strip():
        raise argparse.ArgumentTypeError("must be KEY=VALUE, such as mu=0.5")
    return key, [value.strip(" \"'") for value in values.strip(" []").split(",")]


def coupling(text: str) -> Coupling:
    words: dict[str, Coupling] = {"running": "running", "pdf": "pdf"}
    return words.get(text.lower()) or float(text)


def resolution(text: str) -> int:
    if not 30 <= int(text) <= 1200:
        raise argparse.ArgumentTypeError("must be from 30 to 1200")
    return int(text)


def make_parser() -> argparse.ArgumentParser:
    common = argparse.ArgumentParser(add_help=False)
    add = common.add_argument
    add("files", nargs="+", type=Path, metavar="FILE.h5", help="results of bfklmpi; several are overlaid")
    add("--against", metavar="KEY", help="also give the results against an input key, such as model.mu")
    add("--alpha-s", type=coupling, action="append", default=[], metavar="A",
        help="keep only this coupling, a number, 'running' or 'pdf'; may be repeated")
    add("--Y", type=float, action="append", default=[],
        help="keep only this Y; may be repeated. Without it, profiles are drawn at the largest Y.")
    add("--where", type=condition, action="append", default=[], metavar="KEY=VALUE",
        help="keep only these values of an input key, as in mu=0.5 or kernel=ll,nll; may be repeated")
    common.set_defaults(label=[], fit=[])

    parser = argparse.ArgumentParser(prog="bfkl", description="Plot, report and export results of bfklmpi.")
    parser.add_argument("--version", action="version", version=f"bfkl {__version__}")
    commands = parser.add_subparsers(required=True, metavar="report|plot|export|verify|compare")

    def command(name: str, text: str, output: str, metavar: str, meaning: str) -> argparse.ArgumentParser:
        added = commands.add_parser(name, parents=[common], help=text, description=text)
        added.add_argument("-o", "--output", type=Path, default=output, metavar=metavar,
                           help=f"{meaning} (default: %(default)s)")
        return added

    page = command("report", "write one page with everything", "report.html", "FILE", "the HTML page")
    page.set_defaults(command="report")
    _add_content_flags(page)

    plot = command("plot", "draw the figures", "figures", "DIR", "the folder for the figures")
    plot.set_defaults(command="plot")
    plot.add_argument("--only", action="append", default=[], metavar="NAME",
                      help="draw only this figure, such as intercepts; may be repeated")
    _add_content_flags(plot)
    _add_design_flags(plot)

    table = command("export", "write a table", "-", "FILE", "a .csv or .json file, or - to print CSV")
    table.set_defaults(command="export")
    table.add_argument("--table", choices=list(TABLES), default="points", help="(default: %(default)s)")

    text = "read every chain and ladder, and look for damage"
    verify = commands.add_parser("verify", help=text, description=text)
    verify.add_argument("files", nargs="+", type=Path, metavar="FILE.h5")
    verify.set_defaults(command="verify")

    text = "draw Rivet's histograms over the measurements, and tabulate both"
    compare = commands.add_parser("compare", help=text, description=text)
    compare.set_defaults(command="compare", files=[])
    add = compare.add_argument
    add("histograms", type=Path, metavar="FILE.yoda", help="what Rivet made of our events")
    add("--measurements", required=True, metavar="DIR", help="Rivet's data folder, from rivet-config --datadir")
    add("-o", "--output", type=Path, default="figures", metavar="DIR", help="(default: %(default)s)")
    add("--only", action="append", default=[], metavar="NAME",
        help="draw only this histogram, such as d08-x01-y01; may be repeated")
    add("--from", dest="least_x", type=float, default=-math.inf, metavar="X", help="leave out the bins below this")
    add("--label", default="bfklmpi", metavar="TEXT", help="our result's name in the legend")
    _add_design_flags(compare)
    return parser


def _add_content_flags(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--label", action="append", default=[], metavar="TEXT", help="a file's name in legends; once for each file")
    add("--intercept", dest="fit", action="append", default=[], choices=FITS,
        help="draw only this fit in the figures of the intercept; may be repeated")


def _add_design_flags(parser: argparse.ArgumentParser) -> None:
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
        help="points to draw on top, in the columns x, y and error; may be repeated")
    parser._negative_number_matcher = re.compile(r"-\.?\d")  # argparse would take -1e-6 for a flag
