"""draw Rivet's histograms over the measurements, and tabulate both"""

import math
import sys
from argparse import ArgumentParser, Namespace
from pathlib import Path

from ..export import export
from ..output import remark, tell
from . import add_figure_flags, write_figures


def add_flags(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("histograms", type=Path, metavar="FILE.yoda", help="what Rivet made of our events")
    add("--measurements", required=True, metavar="DIR", help="Rivet's data folder, from rivet-config --datadir")
    add("--from", dest="least_x", type=float, default=-math.inf, metavar="X", help="leave out the bins below this")
    add("--from-dy", dest="least_dy", type=float, default=-math.inf, metavar="DY",
        help="the same, only in histograms against the rapidity between jets")
    add("--unmeasured", action="store_true", help="also draw the histograms that have no measurement")
    add("--run", dest="results", type=Path, metavar="FILE.h5",
        help="the events' result file, for the band of the parton densities")
    add("--label", default="bfklmpi", metavar="TEXT", help="our result's name in the legend")
    add_figure_flags(parser, "d08-x01-y01")


def run(options: Namespace) -> None:
    from ..figures import measurements
    from ..rivet import Choice, comparison_table, read_comparisons

    choice = Choice(options.only, options.least_x, options.least_dy, options.unmeasured)
    found, left_out = read_comparisons(options.histograms, options.measurements, choice, options.results)
    write_figures([chart for one in found if (chart := measurements.chart(one, options.label))], options)
    path = options.output / f"{options.histograms.name.removesuffix('.gz').removesuffix('.yoda')}.csv"
    export(comparison_table(found), path)
    tell(sys.stdout, str(path))
    for note in left_out:
        remark(note)
