"""read the whole file, and look for damage"""

import sys
from argparse import ArgumentParser, Namespace

from ..output import remark, tell
from ..results import Results


def add_flags(parser: ArgumentParser) -> None:
    parser.add_argument("files", nargs="+", metavar="FILE.h5")


def run(options: Namespace) -> None:
    for name in options.files:
        with Results(name) as results:
            results.verify()
        tell(sys.stdout, f"{results.path}: no damage found")
        if not results.summary_has_checksum:
            remark(f"{results.path} is so old that its results have no checksum, only its chains; "
                   "bfklmpi reduce computes them afresh")
        for warning in results.warnings:
            remark(f"{results.path}: {warning}")
