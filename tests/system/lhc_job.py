"""Runs jobs/lhc.sh from a copy laid out as an installed one, where it builds nothing."""

import csv
import shutil
import sys

from program import EXECUTABLE, ROOT, Job


def add_rivet_and_tools(prefix, environment):
    """To an installation in `prefix`, which finds what tests/run.sh fetched."""
    (prefix / "bin" / "bfkl").symlink_to(ROOT / "tools" / "bfkl")
    (prefix / "share" / "bfklmpi" / "build").symlink_to(EXECUTABLE.parent)
    environment["BFKL_PYTHON"] = sys.executable


def sets(**keys):
    """scan_chains=1 gives --set scan.chains=1."""
    return [word for key, value in keys.items() for word in ("--set", f"{key.replace('_', '.', 1)}={value}")]


def compared(path):
    """The rows of `bfkl compare`'s table by histogram, with NaN for an empty cell."""
    histograms = {}
    with open(path) as file:
        for row in csv.DictReader(file):
            numbers = {name: float(cell or "nan") for name, cell in list(row.items())[2:]}
            histograms.setdefault(row["histogram"], []).append(numbers)
    return histograms


class LhcJob:
    def __init__(self, program):
        self.program, self.folder = program, program.folder
        self.jobs = shutil.copytree(ROOT / "jobs", self.folder / "share" / "bfklmpi" / "jobs")
        (self.folder / "bin").mkdir()
        (self.folder / "bin" / "bfklmpi").symlink_to(EXECUTABLE)
        add_rivet_and_tools(self.folder, program.environment)

    def run(self, *arguments, status=0):
        command = [str(word) for word in (self.jobs / "lhc.sh", *arguments)]
        return Job(command, cwd=self.folder, env=self.program.environment).wait(status, seconds=900)

    def table_of(self, outcome):
        """Its name is the last thing that the job prints."""
        return compared(self.folder / outcome.stdout.splitlines()[-1])

    def compare(self, *arguments):
        return self.table_of(self.run(*arguments))
