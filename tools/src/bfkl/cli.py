"""The command `bfkl`. Exit status: 0 done, 2 bad input, 1 any other failure."""

import argparse
import os
import sys
from collections.abc import Sequence
from contextlib import ExitStack
from pathlib import Path

from .errors import BfklError, NotFound
from .estimates import Coupling
from .export import export, write_csv
from .output import replacing, require_extension, visible
from .results import Results
from .study import Study
from .tables import TABLES
from .version import __version__


def main(arguments: Sequence[str] | None = None) -> int:
    options = _parser().parse_args(arguments)
    try:
        with ExitStack() as stack:
            files = [stack.enter_context(Results(path)) for path in options.files]
            options.command(Study(files, options.against, options.alpha_s, options.Y), options)
            sys.stdout.flush()
            for results in files:
                for warning in results.warnings:
                    _tell(f"{results.path}: {warning}")
    except BrokenPipeError:  # the reader, such as head, has all that it wants
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except (BfklError, OSError) as error:
        _tell(str(error))
        return 2 if isinstance(error, BfklError) else 1
    except KeyboardInterrupt:
        return 130
    return 0


def _tell(message: str) -> None:
    print(f"bfkl: {visible(message)}", file=sys.stderr)


def _plot(study: Study, options: argparse.Namespace) -> None:
    from .figures import charts, omissions  # Matplotlib is slow to import, and `export` does without

    available = {chart.name: chart for chart in charts(study)}
    for name in options.only:
        if name not in available:
            raise NotFound(f"--only {name}: these results give the figures {', '.join(available)}")
    for name in options.only or available:
        path = options.output / f"{name}.{options.format}"
        image = available[name].image(options.format, options.dpi)
        with replacing(path, binary=True) as file:
            file.write(image)
        print(visible(str(path)))
    for note in [] if options.only else omissions(study):
        _tell(note)


def _report(study: Study, options: argparse.Namespace) -> None:
    from .report import report

    require_extension(options.output, [".html", ".htm"])
    with replacing(options.output) as file:
        file.write(report(study))
    print(visible(str(options.output)))


def _export(study: Study, options: argparse.Namespace) -> None:
    table = TABLES[options.table](study)
    if options.output == Path("-"):
        write_csv(table, sys.stdout)
    else:
        export(table, options.output)
    for results in study.files:
        if options.table == "ladders" and not results.stored_ladders:
            _tell(f"{results.path} stores no ladders, so it gives no rows")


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
        help="keep only this Y; may be repeated. Profiles are drawn at the largest Y.")

    parser = argparse.ArgumentParser(prog="bfkl", description="Plot, report and export results of bfklmpi.")
    parser.add_argument("--version", action="version", version=f"bfkl {__version__}")
    commands = parser.add_subparsers(required=True, metavar="report|plot|export")

    def command(name: str, text: str, output: str, metavar: str, meaning: str) -> argparse.ArgumentParser:
        added = commands.add_parser(name, parents=[common], help=text, description=text)
        added.add_argument("-o", "--output", type=Path, default=output, metavar=metavar,
                           help=f"{meaning} (default: %(default)s)")
        return added

    page = command("report", "write one page with everything", "report.html", "FILE", "the HTML page")
    page.set_defaults(command=_report)

    plot = command("plot", "draw the figures", "figures", "DIR", "the folder for the figures")
    plot.set_defaults(command=_plot)
    plot.add_argument("--format", type=str.lower, choices=["png", "pdf", "svg"], default="png")
    plot.add_argument("--dpi", type=resolution, default=150, help="of PNG (default: %(default)s)")
    plot.add_argument("--only", action="append", default=[], metavar="NAME",
                      help="draw only this figure, such as intercepts; may be repeated")

    table = command("export", "write a table", "-", "FILE", "a .csv or .json file, or - to print CSV")
    table.set_defaults(command=_export)
    table.add_argument("--table", choices=list(TABLES), default="points", help="(default: %(default)s)")
    return parser
