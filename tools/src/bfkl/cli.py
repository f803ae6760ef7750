"""The command `bfkl`. Exit status: 0 done, 2 bad input, 1 any other failure."""

import argparse
import re
import signal
import sys
import threading
from collections.abc import Sequence
from contextlib import ExitStack
from dataclasses import fields
from pathlib import Path

from .errors import BfklError
from .estimates import Coupling
from .export import export
from .intercepts import FITS
from .output import STANDARD_OUTPUT, is_stream, prepare_standard_streams, replacing, require_extension, tell
from .paths import expanded
from .results import Results
from .study import Study
from .tables import TABLES
from .version import __version__


def main(arguments: Sequence[str] | None = None) -> int:
    prepare_standard_streams()
    options = _parser().parse_args(arguments)
    try:
        with ExitStack() as stack:
            _leave_cleanly_on_signals(stack)
            files = [stack.enter_context(Results(path)) for path in options.files]
            options.command(files, options)
            for results in files:
                for warning in results.warnings:
                    _tell(f"{results.path}: {warning}")
    except (BfklError, OSError) as error:
        _tell(str(error))
        return 2 if isinstance(error, BfklError) else 1
    except KeyboardInterrupt:
        return 130
    return 0


def _leave_cleanly_on_signals(stack: ExitStack) -> None:
    """So that a batch system's time limit leaves no partial file behind."""
    for number in (signal.SIGTERM, signal.SIGHUP):
        if signal.getsignal(number) == signal.SIG_DFL and threading.current_thread() is threading.main_thread():
            signal.signal(number, lambda received, _: sys.exit(128 + received))
            stack.callback(signal.signal, number, signal.SIG_DFL)


def _tell(message: str) -> None:
    tell(sys.stderr, f"bfkl: {message}")


def _study(files: list[Results], options: argparse.Namespace) -> Study:
    return Study(files, options.against, options.alpha_s, options.Y, options.where, options.label, options.fit)


def _plot(files: list[Results], options: argparse.Namespace) -> None:
    from .figures import Design, named_charts, omissions, read_overlay  # Matplotlib is slow to import

    study, folder = _study(files, options), expanded(options.output)
    if folder == STANDARD_OUTPUT:
        raise BfklError("-o -: the figures need a folder")
    options.overlay = [read_overlay(name) for name in options.overlay]
    design = Design(**{part.name: getattr(options, part.name) for part in fields(Design)})
    if design.suits_one_figure and not options.only:
        raise BfklError("a title, an overlay, or an axis's label, range or scale needs --only to name its figure")
    for chart in named_charts(study, options.only):
        path = folder / f"{chart.name}.{options.format}"
        image = chart.image(options.format, options.dpi, design)
        with replacing(path, binary=True) as file:
            file.write(image)
        tell(sys.stdout, str(path))
    for note in omissions(study, options.only):
        _tell(note)


def _report(files: list[Results], options: argparse.Namespace) -> None:
    from .report import report

    study, path = _study(files, options), expanded(options.output)
    require_extension(path, [".html", ".htm"])
    with replacing(path) as file:
        file.write(report(study))
    if not is_stream(path):
        tell(sys.stdout, str(path))


def _export(files: list[Results], options: argparse.Namespace) -> None:
    export(TABLES[options.table](_study(files, options)), expanded(options.output))
    for results in files:
        if options.table == "ladders" and not results.stored_ladders:
            _tell(f"{results.path} stores no ladders, so it gives no rows")


def _verify(files: list[Results], options: argparse.Namespace) -> None:
    for results in files:
        results.verify()
        tell(sys.stdout, f"{results.path}: no damage found")


def condition(text: str) -> tuple[str, list[str]]:
    key, _, values = text.partition("=")
    if not key.strip() or not values.strip():
        raise argparse.ArgumentTypeError("must be KEY=VALUE, such as mu=0.5")
    return key, [value.strip(" \"'") for value in values.strip(" []").split(",")]


def coupling(text: str) -> Coupling:
    return "running" if text.lower() == "running" else float(text)


def resolution(text: str) -> int:
    if not 30 <= int(text) <= 1200:
        raise argparse.ArgumentTypeError("must be from 30 to 1200")
    return int(text)


def _parser() -> argparse.ArgumentParser:
    common = argparse.ArgumentParser(add_help=False)
    add = common.add_argument
    add("files", nargs="+", type=Path, metavar="FILE.h5", help="results of bfklmpi; several are overlaid")
    add("--against", metavar="KEY", help="also give the results against an input key, such as model.mu")
    add("--alpha-s", type=coupling, action="append", default=[], metavar="A",
        help="keep only this coupling, a number or 'running'; may be repeated")
    add("--Y", type=float, action="append", default=[],
        help="keep only this Y; may be repeated. Without it, profiles are drawn at the largest Y.")
    add("--where", type=condition, action="append", default=[], metavar="KEY=VALUE",
        help="keep only these values of an input key, as in mu=0.5 or kernel=ll,nll; may be repeated")
    common.set_defaults(label=[], fit=[])

    parser = argparse.ArgumentParser(prog="bfkl", description="Plot, report and export results of bfklmpi.")
    parser.add_argument("--version", action="version", version=f"bfkl {__version__}")
    commands = parser.add_subparsers(required=True, metavar="report|plot|export|verify")

    def command(name: str, text: str, output: str, metavar: str, meaning: str) -> argparse.ArgumentParser:
        added = commands.add_parser(name, parents=[common], help=text, description=text)
        added.add_argument("-o", "--output", type=Path, default=output, metavar=metavar,
                           help=f"{meaning} (default: %(default)s)")
        return added

    page = command("report", "write one page with everything", "report.html", "FILE", "the HTML page")
    page.set_defaults(command=_report)
    _add_content_flags(page)

    plot = command("plot", "draw the figures", "figures", "DIR", "the folder for the figures")
    plot.set_defaults(command=_plot)
    plot.add_argument("--format", type=str.lower, choices=["png", "pdf", "svg"], default="png")
    plot.add_argument("--dpi", type=resolution, default=150, help="of PNG (default: %(default)s)")
    plot.add_argument("--only", action="append", default=[], metavar="NAME",
                      help="draw only this figure, such as intercepts; may be repeated")
    _add_content_flags(plot)
    _add_design_flags(plot)

    table = command("export", "write a table", "-", "FILE", "a .csv or .json file, or - to print CSV")
    table.set_defaults(command=_export)
    table.add_argument("--table", choices=list(TABLES), default="points", help="(default: %(default)s)")

    text = "read every chain and ladder, and look for damage"
    verify = commands.add_parser("verify", help=text, description=text)
    verify.add_argument("files", nargs="+", type=Path, metavar="FILE.h5")
    verify.set_defaults(command=_verify)
    return parser


def _add_content_flags(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--label", action="append", default=[], metavar="TEXT", help="a file's name in legends; once for each file")
    add("--intercept", dest="fit", action="append", default=[], choices=FITS,
        help="draw only this fit in the figures of the intercept; may be repeated")


def _add_design_flags(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("the look", "Text between $ signs is mathematics, as in Matplotlib.").add_argument
    add("--style", action="append", default=[], metavar="NAME", help="a Matplotlib style, or a .mplstyle file")
    add("--size", type=float, nargs=2, metavar=("WIDTH", "HEIGHT"), help="in inches; the legend adds to the height")
    add("--title", metavar="TEXT")
    for axis in "xy":
        add(f"--{axis}label", metavar="TEXT")
        add(f"--{axis}lim", type=float, nargs=2, metavar=("LOW", "HIGH"))
        add(f"--{axis}scale", choices=["linear", "log"])
    add("--overlay", action="append", default=[], metavar="FILE.csv",
        help="points to draw on top, in the columns x, y and error; may be repeated")
    parser._negative_number_matcher = re.compile(r"-\.?\d")  # argparse would take -1e-6 for a flag
