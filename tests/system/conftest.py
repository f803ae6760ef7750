"""Fixtures for tests of the real program, which is $BFKLMPI or build/bfklmpi."""

import functools
import shutil
from pathlib import Path

import pytest

from program import EXECUTABLE, Program, preloaded, skip_outside_ci
from scans import COLLIDER, STEADY
from toy_set import write_toy_set


@pytest.fixture
def bfklmpi(tmp_path):
    """The program, working in an empty folder. Whatever a test leaves running is killed."""
    with Program(tmp_path) as program:
        yield program


@pytest.fixture(scope="module")
def module_bfklmpi(tmp_path_factory):
    """The same, for results that the tests of one file share."""
    with Program(tmp_path_factory.mktemp("module")) as program:
        yield program


@pytest.fixture(scope="session")
def with_fault():
    """Gives the `wrapper` that runs the program with one of the faults in faults.c."""
    return lambda name: preloaded(FAULT=name)


@pytest.fixture(scope="session")
def unbroken(tmp_path_factory):
    """The result file of scans.STEADY, from one undisturbed rank."""
    with Program(tmp_path_factory.mktemp("unbroken")) as program:
        program.run(program.write_input(**STEADY))
    return program.folder / "scan.h5"


@pytest.fixture(scope="session")
def needs_lhapdf(tmp_path_factory):
    """For a test that needs LHAPDF and the default set of parton densities."""
    with Program(tmp_path_factory.mktemp("lhapdf")) as program:
        outcome = program.run("check", program.write_input(**COLLIDER), status=None)
    if outcome.status != 0 and "LHAPDF" in outcome.stderr:
        skip_outside_ci(outcome.error)


@pytest.fixture
def toy_set(bfklmpi, needs_lhapdf):
    """Gives `write_toy_set`, for a folder in which `bfklmpi` finds the set."""
    bfklmpi.environment["LHAPDF_DATA_PATH"] = str(bfklmpi.folder / "sets")
    return functools.partial(write_toy_set, bfklmpi.folder / "sets")


@pytest.fixture(scope="session")
def rivet_bin():
    """The folder of Rivet's programs, to put first on the path while they run."""
    found = shutil.which("rivet") or shutil.which("rivet", path=EXECUTABLE.parent / "external" / "rivet" / "bin")
    if not found:
        skip_outside_ci("Rivet is not installed; with micromamba, mamba or conda, tests/run.sh gets it")
    return Path(found).parent
