"""write one page with everything"""

import sys
from argparse import ArgumentParser, Namespace

from ..output import is_stream, replacing, require_extension, tell
from . import add_output_flag, add_study_flags, study_of


def add_flags(parser: ArgumentParser) -> None:
    add_study_flags(parser, drawn=True)
    add_output_flag(parser, "report.html", "FILE", "the HTML page")


def run(options: Namespace) -> None:
    from ..report import report

    with study_of(options) as study:
        require_extension(options.output, [".html", ".htm"])
        with replacing(options.output) as file:
            file.write(report(study))
        if not is_stream(options.output):
            tell(sys.stdout, str(options.output))
