"""The command `bfkl`. Exit status: 0 done, 2 bad input, 1 any other failure."""

import argparse
import signal
import sys
import threading
from collections.abc import Sequence
from contextlib import ExitStack
from dataclasses import fields
from typing import TYPE_CHECKING

from .errors import BfklError
from .export import export
from .flags import make_parser
from .output import STANDARD_OUTPUT, is_stream, prepare_standard_streams, replacing, require_extension, tell
from .paths import expanded
from .results import Results
from .rivet import comparison_table, read_comparisons
from .study import Study
from .tables import TABLES

if TYPE_CHECKING:
    from .figures import Chart


def main(arguments: Sequence[str] | None = None) -> int:
    prepare_standard_streams()
    options = make_parser().parse_args(arguments)
    try:
        with ExitStack() as stack:
            _leave_cleanly_on_signals(stack)
            files = [stack.enter_context(Results(path)) for path in options.files]
            _COMMANDS[options.command](files, options)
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
    from .figures import named_charts, omissions  # Matplotlib is slow to import, and `export` does without

    study = _study(files, options)
    _write_figures(named_charts(study, options.only), options)
    for note in omissions(study, options.only):
        _tell(note)


def _compare(files: list[Results], options: argparse.Namespace) -> None:
    from .figures import measurements

    found = read_comparisons(options.histograms, options.measurements, options.only, options.least_x)
    _write_figures([chart for one in found if (chart := measurements.chart(one, options.label))], options)
    path = expanded(options.output) / f"{options.histograms.name.removesuffix('.gz').removesuffix('.yoda')}.csv"
    export(comparison_table(found), path)
    tell(sys.stdout, str(path))


def _write_figures(charts: Sequence["Chart"], options: argparse.Namespace) -> None:
    from .figures import Design, read_overlay

    if (folder := expanded(options.output)) == STANDARD_OUTPUT:
        raise BfklError("-o -: the figures need a folder")
    options.overlay = [read_overlay(name) for name in options.overlay]
    design = Design(**{part.name: getattr(options, part.name) for part in fields(Design)})
    if design.suits_one_figure and not options.only:
        raise BfklError("a title, an overlay, or an axis's label, range or scale needs --only to name its figure")
    for chart in charts:
        path = folder / f"{chart.name}.{options.format}"
        image = chart.image(options.format, options.dpi, design)
        with replacing(path, binary=True) as file:
            file.write(image)
        tell(sys.stdout, str(path))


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
        if not results.summary_has_checksum:
            _tell(f"{results.path} is so old that its curves and intercepts have no checksum; "
                  "bfklmpi reduce computes them afresh")


_COMMANDS = {"report": _report, "plot": _plot, "export": _export, "verify": _verify, "compare": _compare}
