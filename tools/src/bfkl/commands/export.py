"""write a table"""

from argparse import ArgumentParser, Namespace

from ..export import export
from ..output import remark
from ..tables import TABLES
from . import add_output_flag, add_study_flags, study_of


def add_flags(parser: ArgumentParser) -> None:
    add_study_flags(parser, drawn=False)
    add_output_flag(parser, "-", "FILE", "a .csv or .json file, or - to print CSV")
    parser.add_argument("--table", choices=list(TABLES), default="points", help="(default: %(default)s)")


def run(options: Namespace) -> None:
    with study_of(options) as study:
        export(TABLES[options.table](study), options.output)
        for results in study.files:
            if options.table == "ladders" and not results.stored_ladders:
                remark(f"{results.path} stores no ladders, so it gives no rows")
