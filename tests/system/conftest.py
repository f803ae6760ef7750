"""Fixtures for tests of the real program, which is $BFKLMPI or build/bfklmpi."""

import subprocess
from pathlib import Path

import pytest

from program import Program
from scans import STEADY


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
def with_fault(tmp_path_factory):
    """Gives the `wrapper` that runs the program with one of the faults in faults.c."""
    library = tmp_path_factory.mktemp("faults") / "faults.so"
    subprocess.run(["cc", "-shared", "-fPIC", "-o", library, Path(__file__).with_name("faults.c")], check=True)
    return lambda name: ["env", f"LD_PRELOAD={library}", f"FAULT={name}"]


@pytest.fixture(scope="session")
def unbroken(tmp_path_factory):
    """The result file of scans.STEADY, from one undisturbed rank."""
    with Program(tmp_path_factory.mktemp("unbroken")) as program:
        program.run(program.write_input(**STEADY))
    return program.folder / "scan.h5"
