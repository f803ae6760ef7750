"""draw the figures"""

from argparse import ArgumentParser, Namespace

from ..output import remark
from . import add_figure_flags, add_study_flags, study_of, write_figures


def add_flags(parser: ArgumentParser) -> None:
    add_study_flags(parser, drawn=True)
    add_figure_flags(parser, "intercepts")


def run(options: Namespace) -> None:
    from ..figures import named_charts, omissions

    with study_of(options) as study:
        write_figures(named_charts(study, options.only), options)
        for note in omissions(study, options.only):
            remark(note)
