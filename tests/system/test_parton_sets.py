"""A set of parton densities is taken for what it says it is."""

import subprocess

import pytest

from program import ROOT
from scans import COLLIDER


def scan(bfklmpi, pdf='"Toy"', **keys):
    return bfklmpi.write_input(**{**COLLIDER, "tables": f'{COLLIDER["tables"]}\npdf = {pdf}', **keys})


def set_numbers(bfklmpi):
    events = bfklmpi.run("export", "scan.h5", "-o", "-").stdout
    return {word for line in events.splitlines() if "GenPdfInfo" in line for word in line.split()[-2:]}


@pytest.mark.parametrize("claims, cause", [
    (dict(Particle=211), "Particle: 211"),
    (dict(Particle=-2212), "Particle: -2212"),
    (dict(Particle=1000822080), "proton"),
    (dict(SetType="fragfn"), "SetType: fragfn"),
    (dict(flavours=(-2, -1, 1, 2)), "no gluon"),
    (dict(AlphaS_MZ=0.121), "AlphaS_MZ: 0.121"),
    (dict(AlphaS_Type="ode", MTop="1e10", AlphaS_MassReference=91.1876, AlphaS_Reference=0.118), "would hang"),
    (dict(last_x=0.8), "ends at x = 0.8"),
    (dict(XMin=0.01), "starts at 0.01"),
    (dict(QMax=1000), "ends at 1000 GeV"),
], ids=str)
def test_a_set_that_cannot_serve_is_refused(bfklmpi, toy_set, claims, cause):
    toy_set(**claims)
    assert cause in bfklmpi.run("check", scan(bfklmpi), status=2).error


def test_a_declared_range_holds_only_as_far_as_the_grid(bfklmpi, toy_set):
    toy_set(XMin=None, QMin=1, QMax=1e6)
    bfklmpi.run("check", scan(bfklmpi))
    assert "starts at 8 GeV" in bfklmpi.run("check", "scan.toml", "--set", "process.k_min=12", status=2).error
    assert "ends at 8000 GeV" in bfklmpi.run("check", "scan.toml", "--set", "collider.sqrt_s=13000", status=2).error


def test_a_grid_may_end_just_below_one(bfklmpi, toy_set):
    toy_set()
    toy_set("Short", last_x=0.99)
    toy_set("Boastful", last_x=0.99, XMax=1)
    points = bfklmpi.summary(scan(bfklmpi, '["Toy", "Short", "Boastful"]', samples=20_000))["points"]
    whole, *others = (point["cross_section"] for point in points)
    for other in others:
        assert abs(other["value"] - whole["value"]) < 6 * whole["error"] < 0.04 * whole["value"]


def test_its_coupling_counts_only_where_it_is_used(bfklmpi, toy_set):
    toy_set(AlphaS_MZ=0.13)
    bfklmpi.run("check", scan(bfklmpi, alpha_s=0.15))


def test_four_flavours_are_not_taken_for_five(bfklmpi, toy_set):
    toy_set(NumFlavors=4, flavours=(-4, -3, -2, -1, 1, 2, 3, 4, 21))
    flags = [scan(bfklmpi), "--set", "model.kernel=nll_resummed"]
    assert "set model.n_f = 4" in bfklmpi.run(*flags, status=2).error
    bfklmpi.run(*flags, "--set", "model.n_f=4")
    assert "NumFlavors: 4" in " ".join(bfklmpi.summary("reduce", "scan.h5")["points"][0]["warnings"])


@pytest.mark.parametrize("pdf", ['"Toy/1"', "990001", '"990001"', '"990000/1"'])
def test_a_member_is_named_or_numbered_and_its_events_say_which(bfklmpi, toy_set, pdf):
    toy_set(factors=[lambda flavour, x: 0, lambda flavour, x: 1])
    assert bfklmpi.summary(scan(bfklmpi, pdf))["points"][0]["cross_section"]["value"] > 0
    del bfklmpi.environment["LHAPDF_DATA_PATH"]
    assert set_numbers(bfklmpi) == {"990001"}


def test_the_index_numbers_a_set_that_does_not_number_itself(bfklmpi, toy_set):
    toy_set(SetIndex=None)
    (bfklmpi.folder / "sets" / "pdfsets.index").write_text("7000 Toy 1\n9000 Absent 1\n")
    bfklmpi.run(scan(bfklmpi, "7000"))
    assert set_numbers(bfklmpi) == {"7000"}
    assert "current/Absent.tar.gz | tar xz" in bfklmpi.run("check", scan(bfklmpi, "9000"), status=2).error
    assert "no set with the number 12" in bfklmpi.run("check", scan(bfklmpi, "12"), status=2).error
    assert "one named Toy" in bfklmpi.run("check", scan(bfklmpi, '"toy"'), status=2).error


def test_the_build_passes_over_an_lhapdf_that_would_broadcast(tmp_path):
    (tmp_path / "CMakeLists.txt").write_text(
        "cmake_minimum_required(VERSION 3.20)\nproject(trial C)\nadd_library(bfkl_input STATIC reader.c)\n"
        f"include({ROOT}/src/scan/input/lhapdf.cmake)\n")
    (tmp_path / "reader.c").write_text("#include <mpi.h>\nvoid share(int* n) { MPI_Bcast(n, 1, MPI_INT, 0, 0); }\n")
    for folder in ("include/LHAPDF", "lib"):
        (tmp_path / folder).mkdir(parents=True)
    (tmp_path / "include/LHAPDF/LHAPDF.h").touch()
    subprocess.run(["mpicc", "-shared", "-fPIC", "reader.c", "-o", "lib/libLHAPDF.so"], cwd=tmp_path, check=True)
    outcome = subprocess.run(["cmake", "-B", "build", f"-DLHAPDF_ROOT={tmp_path}"], cwd=tmp_path, check=True,
                             capture_output=True, text=True)
    assert "built with MPI" in " ".join(outcome.stderr.split()) and "Building without [collider]" in outcome.stdout
