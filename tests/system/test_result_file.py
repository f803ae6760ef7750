"""The result file against docs/file-format.md, through plain h5py."""

import math

import h5py
import numpy as np
import pytest

from program import ROOT, differences, summary_in
from scans import SMALL


@pytest.fixture(scope="module")
def path(module_bfklmpi):
    scan = module_bfklmpi.write_input(**{**SMALL, "alpha_s": ["running", 0.1]},
                                      tables="[output]\nladders = 7\n[sampler]\nsweeps = 1")
    module_bfklmpi.run(scan, ranks=3)
    return module_bfklmpi.folder / "scan.h5"


@pytest.fixture
def file(path):
    with h5py.File(path) as opened:
        yield opened


def scalar_names(point):
    """The columns that the page derives from a point of the summary."""
    for name, value in point.items():
        yield name
        if isinstance(value, dict):
            yield from (f"{name}_{inner}" for inner in value)


def test_every_dataset_has_units_and_is_documented(file, path):
    assert (file.attrs["format"], file.attrs["version"], file.attrs["kind"]) == ("bfklmpi", 2, "monte_carlo")
    page = (ROOT / "docs" / "file-format.md").read_text()
    results = set(scalar_names(summary_in(path)["points"][0]))
    names = []
    file.visititems(lambda name, item: names.append(name) if isinstance(item, h5py.Dataset) else None)
    assert len(names) > 90
    for name in names:
        assert file[name].attrs["units"] and file[name].attrs["description"]
        column = name.rpartition("/")[2].removesuffix("_error")
        assert any(f"`{form}`" in page for form in (column, f"/{column}", column[column.rfind("_"):])) \
            or f"## /{column}" in page or column in results, name
    assert file["ladders/qx"].attrs["units"] == "GeV"


def test_points_repeat_the_summary(file, path):
    table = {name: column[:] for name, column in file["points"].items()}
    for row, point in enumerate(summary_in(path)["points"]):
        assert table["running"][row] == (point["alpha_s"] == "running") == math.isnan(table["alpha_s"][row])
        assert (table["Y"][row], table["mu"][row]) == (point["Y"], 0.5)
        assert table["accepted"][row] == point["acceptance"]["accepted"]
        estimates = {name: point[name] for name in ("green", "slope", "multiplicity", "cos_phi", "cos_2phi")}
        for name, estimate in {**estimates, "acceptance_sigma": point["acceptance"]["sigma"]}.items():
            assert (table[name][row], table[f"{name}_error"][row]) == (estimate["value"], estimate["error"])
    assert np.isnan(table["ratio_to_born"]).all()
    assert list(table["scheme"]) == [b"paper"] * 3 + [b""] * 3


def test_tasks_give_green_by_the_documented_formula(file):
    tasks = {name: column[:] for name, column in file["tasks"].items()}
    assert list(zip(tasks["point"], tasks["chain"])) == [(point, chain) for point in range(6) for chain in range(4)]
    weights = np.bincount(tasks["point"], tasks["weight_a"] * tasks["bound"])
    green = weights / np.bincount(tasks["point"], tasks["weight_b"])
    assert green == pytest.approx(file["points/green"][:], rel=1e-12)


def test_ladders_belong_to_their_tasks_and_points(file):
    ladders = {name: column[:] for name, column in file["ladders"].items()}
    assert (ladders["task"] == np.repeat(np.arange(24), 7)).all()
    assert (ladders["point"] == file["tasks/point"][:][ladders["task"]]).all()
    assert (ladders["offset"][file["tasks/first_ladder"][:]] == file["tasks/first_propagator"][:]).all()
    assert ladders["offset"][-1] == len(ladders["dy"]) == len(ladders["qx"]) == len(ladders["qy"])
    spans = np.add.reduceat(ladders["dy"], ladders["offset"][:-1])
    assert spans == pytest.approx(file["points/Y"][:][ladders["point"]], rel=1e-5)


def test_the_stored_input_runs_again_as_it_is(bfklmpi, file, path):
    (bfklmpi.folder / "again.toml").write_bytes(file["inputs"][0])
    bfklmpi.run("again.toml")
    assert differences(bfklmpi.folder / "scan.h5", path) == []


def test_a_file_without_ladders(bfklmpi):
    bfklmpi.run(bfklmpi.write_input(**SMALL, tables="[output]\nladders = 0"), ranks=2)
    bfklmpi.run("reduce", "scan.h5", "--output", "copy.h5")
    with h5py.File(bfklmpi.folder / "copy.h5") as copy:
        assert list(copy["ladders/offset"]) == [0] and len(copy["ladders/dy"]) == 0
