"""Real result files of every kind, each made by bfklmpi when a test first asks for it."""

import functools
import shutil
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
sys.path[:0] = [str(ROOT / "tools" / "src"), str(ROOT / "tests" / "system")]

import bfkl  # noqa: E402
from bfkl.cli import main  # noqa: E402
from program import Program  # noqa: E402
from samples import Page, make_sample  # noqa: E402


@pytest.fixture(scope="session")
def sample(tmp_path_factory):
    """Gives the path of one of samples.KINDS."""
    with Program(tmp_path_factory.mktemp("samples")) as program:
        yield functools.cache(functools.partial(make_sample, program))


@pytest.fixture
def copy_of(sample, tmp_path):
    """The same, for a test that changes or renames the file."""
    return lambda kind, name="scan.h5": Path(shutil.copy(sample(kind), tmp_path / name))


@pytest.fixture
def draw(sample, monkeypatch):
    """Gives the axes of a figure of some sample files. Typesetting is most of its cost, and is left out."""
    monkeypatch.setattr("bfkl.figures.chart.add_legend", lambda *arguments: None)
    monkeypatch.setattr("bfkl.figures.chart._wrap_title", lambda axes: None)
    monkeypatch.setattr("bfkl.figures.chart._lay_out", lambda figure: None)

    def axes(name, *kinds, **choices):
        return bfkl.figure(name, *(sample(kind) if isinstance(kind, str) else kind for kind in kinds), **choices).axes

    return axes


@pytest.fixture
def tables_of(command, monkeypatch):
    """Gives the report of some files, without its figures."""
    monkeypatch.setattr("bfkl.report.charts", lambda study: [])

    def page(*arguments):
        command("report", *arguments)
        return Page("report.html")

    return page


@pytest.fixture
def command(capsys, tmp_path, monkeypatch):
    """Runs `bfkl` in this process and in an empty folder, and gives what it printed."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments, status=0):
        assert main([str(argument) for argument in arguments]) == status, capsys.readouterr().err
        return capsys.readouterr()

    return run
