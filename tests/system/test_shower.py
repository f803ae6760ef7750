"""Les Houches events through the real Pythia, by jobs/shower.sh and `jobs/lhc.sh --shower`."""

import re
import shutil
import subprocess

import h5py
import numpy as np
import pytest

from lhc_job import LhcJob, sets
from program import EXECUTABLE, skip_outside_ci

COS_PHI = "d05-x01-y01"  # of ATLAS's two hardest jets


@pytest.fixture
def lhc(bfklmpi, needs_lhapdf, rivet_bin):
    if not shutil.which("pythia8-config") and not (EXECUTABLE.parent / "external" / "pythia" / "complete").exists():
        skip_outside_ci("Pythia is not installed; with micromamba, mamba or conda, tests/run.sh gets it")
    return LhcJob(bfklmpi)


def shower(lhc, events, *settings):
    return subprocess.run([lhc.jobs / "shower.sh", *settings], input=events, capture_output=True, timeout=600)


def test_hadrons_have_the_beams_energy_and_the_weights_of_their_partons(lhc):
    flags = sets(scan_chains=1, output_ladders=60, scan_Y="{edges=[0,4,7]}")
    points = lhc.program.summary(lhc.jobs / "d0_1800.toml", *flags)["points"]
    lhe = lhc.program.run("export", "d0_1800.h5", "--format", "lhe", "-o", "-").stdout
    done = shower(lhc, lhe.encode())
    assert done.stderr == b"Pythia took 120 of 120 events.\n"

    opening, *events = done.stdout.decode().split("\nE ")
    names = opening.splitlines()[-1][2:].split(r"\|")
    total = sum((point["Y_high"] - point["Y_low"]) * point["cross_section"]["value"] for point in points)
    for event, source in zip(events, lhe.split("<event>")[1:], strict=True):
        before = {"Default": source.split()[2], **dict(re.findall(r'<wgt id="(.*)">(.*)<', source))}
        after = dict(zip(names, map(float, re.search(r"^W (.*)", event, re.MULTILINE)[1].split()), strict=True))
        assert len(after) == 8 and after == pytest.approx({name: float(w) for name, w in before.items()}, rel=1e-12)
        assert float(re.search(r"GenCrossSection (\S+)", event)[1]) == pytest.approx(total, rel=1e-9)
        particles = np.array([line.split()[3:8] for line in event.splitlines() if line.startswith("P ")], float)
        assert particles[:2, 0].tolist() == [2212, -2212] and not np.isin(particles[:, 0], [1, 2, 21]).any()
        assert particles[2:, 1:].sum(axis=0) == pytest.approx([0, 0, 0, 1800], abs=1e-3)

    # A colour line with only one end.
    lost = shower(lhc, re.sub(r" 1 1 2 502 ", " 1 1 2 999 ", lhe).encode())
    assert lost.returncode == 1 and b"no fair sample" in lost.stderr
    assert b"needs Les Houches events" in shower(lhc, done.stdout).stderr


def test_pythia_takes_the_events_and_its_start_hardly_moves_the_decorrelation(lhc):
    choice = ["--only", COS_PHI, "--from", 6, "--parts", 1]
    flags = sets(scan_chains=1, scan_samples=40_000, output_ladders=2500, process_bias=3, scan_Y="{edges=[5.9,7.1]}")
    rows, counts = {}, []
    for soft in 2, 5:
        outcome = lhc.run("atlas_7000", "--shower", "--soft", soft, *choice, *flags)
        counts += re.findall(r"Pythia took (\d+) of (\d+) events", outcome.stderr)
        rows[soft] = lhc.table_of(outcome)[COS_PHI][0]
    taken, offered = np.array(counts, int).sum(axis=0)
    assert offered == 5000 and taken >= 0.999 * offered
    assert rows[5]["value"] == pytest.approx(rows[2]["value"], rel=0.03)
    assert rows[2]["band_low"] < rows[2]["band_high"]

    # A shower from the jets' scale would count radiation twice.
    results = lhc.folder / "lhc" / "showered" / "atlas_7000.h5"
    partons = lhc.compare(results, "--analysis", "ATLAS_2014_I1307243", *choice)[COS_PHI][0]
    assert rows[2]["value"] == pytest.approx(partons["value"], abs=4 * partons["error"])
    with h5py.File(results) as file:
        assert {"k_min = 40", "k_lead = 48", "resolution = 20"} <= set(file["inputs"][0].decode().splitlines())


def test_a_wrong_setting_is_refused_before_the_run(lhc):
    assert "Pythia has no setting 'Nosuch = on'" in lhc.run("cms_2760", "--pythia", "Nosuch = on", status=2).stderr
    assert not (lhc.folder / "lhc").exists()
