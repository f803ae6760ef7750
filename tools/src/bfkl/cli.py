"""The command `bfkl`. Exit status: 0 done, 2 bad input, 1 any other failure."""

import argparse
import importlib
import io
import os
import signal
import sys
import threading
from collections.abc import Sequence
from contextlib import ExitStack

from .errors import BfklError
from .output import remark
from .version import __version__

# Each is a module of bfkl.commands with `add_flags(parser)` and `run(options)`. Its docstring is its help.
COMMANDS = ("report", "plot", "export", "verify", "compare", "fit", "jpsi")


def main(arguments: Sequence[str] | None = None) -> int:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8")
    sys.stderr = sys.stderr or open(os.devnull, "w")  # or argparse would fall back on standard output
    options = _parser().parse_args(arguments)
    try:
        with ExitStack() as stack:
            _leave_cleanly_on_signals(stack)
            options.run(options)
    except (BfklError, OSError) as error:
        remark(str(error))
        return 2 if isinstance(error, BfklError) else 1
    except KeyboardInterrupt:
        return 130
    return 0


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="bfkl", description="Plot, report and export results of bfklmpi.")
    parser.add_argument("--version", action="version", version=f"bfkl {__version__}")
    commands = parser.add_subparsers(required=True, metavar="|".join(COMMANDS))
    for name in COMMANDS:
        module = importlib.import_module(f".commands.{name}", __package__)
        command = commands.add_parser(name, help=module.__doc__, description=module.__doc__)
        command.set_defaults(run=module.run)
        module.add_flags(command)
    return parser


def _leave_cleanly_on_signals(stack: ExitStack) -> None:
    """So that a batch system's time limit leaves no partial file behind."""
    for number in (signal.SIGTERM, signal.SIGHUP):
        if signal.getsignal(number) == signal.SIG_DFL and threading.current_thread() is threading.main_thread():
            signal.signal(number, lambda received, _: sys.exit(128 + received))
            stack.callback(signal.signal, number, signal.SIG_DFL)
