"""`bfklmpi export`, read back by HepMC3's own reader, and the runs that feed it."""

import json
import math
import resource
import subprocess

import h5py
import numpy as np
import pytest

from program import EXECUTABLE, ROOT, differences, skip_outside_ci, summary_in
from scans import run_and_stop

READER = EXECUTABLE.parent / "tests" / "read_events"
PX, PY, PZ, E, MASS, PID, STATUS, CHILDREN = range(8)
DIJETS = '[model]\nmu = 0.35\n[process]\nkind = "dijet"\nk_min = 35\n'
JETS = "[jets]\nradius = 0.4\npt_min = 20\n"
COLLINEAR = '[model]\nconstraint = "collinear"\n'
PAPER = '[sampler]\nmethod = "paper"\n'
ALL_LADDERS = '[output]\nladders = "all"\n'


def read_events(path):
    """The events, and the run's information."""
    if not READER.exists():
        skip_outside_ci("HepMC3's reader is not built; it needs libhepmc3-dev")
    lines = subprocess.run([READER, path], check=True, capture_output=True, text=True, timeout=120).stdout
    *events, run = (json.loads(line) for line in lines.splitlines())
    for event in events:
        event["particles"] = np.array(event["particles"], dtype=float)
    return events, run


def exported(bfklmpi, tables, **scan):
    summary = bfklmpi.summary(bfklmpi.write_input(tables=tables, **scan))
    assert bfklmpi.run("export", "scan.h5", "--output", "events.hepmc").stdout == ""
    return summary, read_events(bfklmpi.folder / "events.hepmc")[0]


def check_kinematics(event):
    particles = event["particles"]
    incoming, outgoing = particles[:2], particles[2:]
    energy = incoming[:, E].sum()
    assert event["unit"] == "GEV" and math.isfinite(energy)
    assert np.abs(incoming[:, :4].sum(axis=0) - outgoing[:, :4].sum(axis=0)).max() <= 1e-14 * energy
    # The energy dwarfs the transverse momenta, which must balance on their own scale too.
    assert np.abs(outgoing[:, :2].sum(axis=0)).max() <= 1e-14 * np.abs(outgoing[:, :2]).max()
    length = np.hypot(np.hypot(particles[:, PX], particles[:, PY]), particles[:, PZ])
    assert (np.abs(length - particles[:, E]) <= 1e-14 * length).all()
    assert (particles[:, MASS] == 0).all() and (particles[:, PID] == 21).all()
    assert (incoming[:, STATUS] == 4).all() and (outgoing[:, STATUS] == 1).all()
    assert (incoming[:, :2] == 0).all() and (incoming[:, CHILDREN] == len(outgoing)).all()


def rapidities(event):
    outgoing = event["particles"][2:]
    return np.arcsinh(outgoing[:, PZ] / np.hypot(outgoing[:, PX], outgoing[:, PY]))


def check_mean(values, events, estimate):
    """The file's ladders are among the summary's, so the two errors together bound their difference."""
    weights = np.array([event["weight"] for event in events])
    mean = np.average(values, weights=weights)
    error = np.linalg.norm(weights * (values - mean)) / weights.sum()
    assert abs(mean - estimate["value"]) <= 4 * math.hypot(error, estimate["error"])


@pytest.fixture(scope="module")
def scan_file(module_bfklmpi):
    name = module_bfklmpi.write_input(tables="[output]\nladders = 40", alpha_s=[0.1, "running"],
                                      Y=[5, 12.345678901234], chains=2, samples=300)
    module_bfklmpi.run(name)
    return module_bfklmpi.folder / "scan.h5"


def test_events_are_the_stored_ladders(bfklmpi, scan_file):
    assert "320 events of 4 points" in bfklmpi.run("export", scan_file).stderr
    assert bfklmpi.files() == ["scan.hepmc"]
    events, run = read_events(bfklmpi.folder / "scan.hepmc")
    points = summary_in(scan_file)["points"]
    with h5py.File(scan_file) as file:
        ladders = {name: column[:] for name, column in file["ladders"].items()}
    assert run["tool"] == "bfklmpi"
    assert run["attributes"].items() >= {"model.mu": "0.5", "model.running.scheme": "paper"}.items()
    assert [event["weight"] for event in events] == list(ladders["weight"])
    for row, event in enumerate(events):
        check_kinematics(event)
        point = points[ladders["point"][row]]
        attributes = event["attributes"]
        assert event["number"] == int(attributes["ladder"]) == row
        assert int(attributes["point"]) == ladders["point"][row]
        assert (attributes["alpha_s"], float(attributes["Y"])) == (str(point["alpha_s"]), point["Y"])
        assert attributes["cross_section_kind"] == "green"
        assert event["cross_section"] == pytest.approx(point["green"], rel=1e-8)
        dy, qx, qy = (ladders[name][slice(*ladders["offset"][row:row + 2])] for name in ("dy", "qx", "qy"))
        assert list(event["particles"][2:, PX]) == list(-np.diff([0, *qx, 0]))
        assert list(event["particles"][2:, PY]) == list(-np.diff([0, *qy, 0]))
        assert rapidities(event) + point["Y"] / 2 == pytest.approx([0, *np.cumsum(dy)], abs=1e-9)


@pytest.mark.parametrize("tables, kind", [
    ("", "green"), (COLLINEAR, "green"), (DIJETS, "ratio_to_born"), (PAPER, "sigma"),
], ids=["ladders", "collinear", "dijets", "paper"])
def test_weighted_means_match_the_summary(bfklmpi, tables, kind):
    summary, events = exported(bfklmpi, tables + ALL_LADDERS, alpha_s=0.15, Y=4, chains=2, samples=5000)
    point = summary["points"][0]
    assert len(events) > 5000
    assert events[0]["attributes"]["cross_section_kind"] == kind
    assert events[0]["cross_section"] == pytest.approx(point[kind], rel=1e-8)
    for event in events:
        check_kinematics(event)
    check_mean(np.array([len(event["particles"]) - 4 for event in events]), events, point["multiplicity"])
    first, last = (np.array([complex(*event["particles"][end, :2]) for event in events]) for end in (2, -1))
    phi = np.angle(-last / first)
    check_mean(np.cos(phi), events, point["cos_phi"])
    check_mean(np.cos(2 * phi), events, point["cos_2phi"])
    if kind == "ratio_to_born":
        assert min(np.abs(first).min(), np.abs(last).min()) >= 35 * (1 - 1e-6)


def test_events_at_the_largest_rapidity(bfklmpi):
    tables = "[output]\nladders = 5"
    bfklmpi.run(bfklmpi.write_input(tables=tables, alpha_s=0.02, Y=[1000, 1001], chains=1, samples=32))
    assert "Y = 1001" in bfklmpi.run("export", "scan.h5", status=2).error
    bfklmpi.run("export", "scan.h5", "--point", "0")
    events, _ = read_events(bfklmpi.folder / "scan.hepmc")
    assert len(events) == 5
    for event in events:
        check_kinematics(event)
        assert rapidities(event)[[0, -1]] == pytest.approx([-500, 500], abs=1e-9)


def test_a_flag_picks_one_point(bfklmpi, scan_file):
    bfklmpi.run("export", scan_file, "--point", "2", "-o", "number.hepmc")
    bfklmpi.run("export", scan_file, "--point", "Running, 5.0", "-o", "name.hepmc", ranks=2)
    assert (bfklmpi.folder / "number.hepmc").read_bytes() == (bfklmpi.folder / "name.hepmc").read_bytes()
    events, _ = read_events(bfklmpi.folder / "name.hepmc")
    assert [int(event["attributes"]["ladder"]) for event in events] == list(range(160, 240))
    assert {event["attributes"]["alpha_s"] for event in events} == {"running"}


@pytest.mark.parametrize("point", ["4", "-1", "0.2,5", "0,1,5", "fixed,5", "0.1,nan", " "])
def test_an_unknown_point_is_refused_with_the_known_ones(bfklmpi, scan_file, point):
    assert "running,5" in bfklmpi.run("export", scan_file, f"--point={point}", status=2).error
    assert bfklmpi.files() == []


def test_a_point_may_be_named_as_the_program_prints_it(bfklmpi):
    tables = ('[process]\nkind = "impact"\nb = { photon = "T", Q = 2 }\n[process.a]\nq = [1, 2, 4]\n'
              'phi = [[0, 1, 0], [0, 2, 0], [0, 3, 0]]\nlabel = ["soft, wide", "Soft, wide", "a,Y=3"]\n'
              "[output]\nladders = 1")
    bfklmpi.run(bfklmpi.write_input(tables=tables, alpha_s=0.1, Y=[3, 10 / 3], chains=1, samples=200))
    listed = bfklmpi.run("export", "scan.h5", "--point", "0.1", status=2).error.partition("name one of ")[2]
    names = listed.split("  ")
    assert len(names) == 6
    for number, name in [*enumerate(names), (1, "0.1, 3.33333, table=soft, wide")]:
        assert f"\nA 0 point {number}\n" in bfklmpi.run("export", "scan.h5", "--point", name, "-o", "-").stdout


def test_only_overwrite_replaces_a_file_and_never_results(bfklmpi, scan_file):
    (bfklmpi.folder / "scan.hepmc").write_text("earlier")
    assert "--overwrite" in bfklmpi.run("export", scan_file, status=2).error
    assert (bfklmpi.folder / "scan.hepmc").read_text() == "earlier"
    bfklmpi.run("export", scan_file, "--overwrite")
    assert len(read_events(bfklmpi.folder / "scan.hepmc")[0]) == 320
    (bfklmpi.folder / "scan.hepmc").write_bytes(scan_file.read_bytes())
    assert "result file" in bfklmpi.run("export", scan_file, "--overwrite", status=2).error
    assert "no .h5 files" in bfklmpi.run("export", scan_file, "-o", scan_file, "--overwrite", status=2).error


def test_what_cannot_be_exported_is_refused(bfklmpi, scan_file):
    name = bfklmpi.write_input(tables="[output]\nladders = 0", alpha_s=0.1, Y=5, chains=1, samples=100)
    bfklmpi.run(name)
    bfklmpi.run("solve", name)
    (bfklmpi.folder / "edited.h5").write_bytes(scan_file.read_bytes())
    with h5py.File(bfklmpi.folder / "edited.h5", "r+") as file:
        file["ladders/qx"][-1] = 1
    before = bfklmpi.files()
    for arguments, cause in [
        (["scan.h5"], "output.ladders"), (["scan.solve.h5"], "solver"), (["edited.h5"], "damaged"),
        ([name], name), (["absent.h5"], "absent.h5"), ([scan_file, "events.hepmc"], "--output"),
        ([scan_file, "-o", "absent/events.hepmc"], "does not exist"),
        *(([scan_file, "-o", f"events.{ending}"], "plain text") for ending in ("xz", "HepMC2", "root", "yoda.gz")),
    ]:
        assert cause in bfklmpi.run("export", *arguments, status=2).error
    assert bfklmpi.files() == before


def test_a_failed_write_keeps_the_earlier_file(bfklmpi, scan_file):
    (bfklmpi.folder / "scan.hepmc").write_text("earlier")
    outcome = bfklmpi.run("export", scan_file, "--overwrite", status=1,
                          preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (50_000, 50_000)))
    assert "cannot write scan.hepmc" in outcome.error
    assert bfklmpi.files() == ["scan.hepmc"]
    assert (bfklmpi.folder / "scan.hepmc").read_text() == "earlier"


def test_an_interrupted_export_leaves_nothing(bfklmpi, with_fault):
    bfklmpi.run(bfklmpi.write_input(tables=ALL_LADDERS, alpha_s=0.1, Y=50, chains=1, samples=3000))
    before = bfklmpi.files()
    assert "interrupted" in bfklmpi.run("export", "scan.h5", wrapper=with_fault("terminated-in-output"), status=1).error
    assert bfklmpi.files() == before


def test_the_jets_job_gives_jets_and_keeps_standard_output_clean(bfklmpi):
    outcome = bfklmpi.run(ROOT / "jobs" / "jets.toml", "--set", "scan.chains=2", "--set", "scan.samples=2000",
                          "--json", "-", ranks=2)
    assert outcome.stderr.count("FastJet release") == 1
    for point in outcome.summary["points"]:
        jets = point["jets"]
        assert 0 < jets["multiplicity"]["value"] < point["multiplicity"]["value"]
        for spectrum in (jets["pt"], jets["rapidity"]):
            density = np.array(spectrum["value"], float)
            missing = jets["multiplicity"]["value"] - np.nansum(np.diff(spectrum["edges"]) * density)
            in_null_bins = np.isnan(density).sum() * 60 / point["acceptance"]["accepted"]  # at most
            assert -1e-9 < missing < in_null_bins + 1e-9


@pytest.mark.parametrize("tables, samples", [
    (DIJETS + JETS, 40_000), (DIJETS, 400_000), (COLLINEAR, 400_000),
], ids=["jets", "dijets", "collinear"])
def test_results_do_not_depend_on_ranks_threads_or_a_stop(bfklmpi, tables, samples):
    name = bfklmpi.write_input(tables=tables, alpha_s=[0.15, "running"], Y=8, chains=3, samples=samples)
    bfklmpi.run(name, "-o", "whole.h5", ranks=3)

    run_and_stop(bfklmpi, name, "-o", "resumed.h5", output="resumed.h5")
    resumed = bfklmpi.run(name, "-o", "resumed.h5", "--threads", "2", "--json", "-", ranks=2)
    assert "resuming" in resumed.stderr and resumed.summary["run"]["tasks_computed"] > 0
    assert differences(bfklmpi.folder / "whole.h5", bfklmpi.folder / "resumed.h5") == []
