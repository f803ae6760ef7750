"""A quick part of tools/intercept_coverage.py: the real program's `asymptotic` against the solver's intercept."""

import math
import runpy
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest

SCRIPT = Path(__file__).resolve().parents[3] / "tools" / "intercept_coverage.py"
coverage = SimpleNamespace(**runpy.run_path(str(SCRIPT)))


def test_the_first_seeded_scans_are_covered():
    run = subprocess.run([sys.executable, SCRIPT, "--scans", "4"], capture_output=True, text=True, timeout=300)
    assert run.returncode == 0, run.stdout + run.stderr
    assert "with intercept_precision: 4 scans, 0 null, 4 within systematic + 3 errors" in run.stdout


def test_soft_dijets_wait_until_the_ladders_outgrow_the_born_term():
    ends = {"process.kind": "dijet", "process.k_min": 0.0005}
    scan = coverage.Scan({"scan.alpha_s": 0.2}, ends, [5, 10, 15, 20, 25], seed=1)
    exact = 12 * math.log(2) * 0.2 / math.pi
    assert coverage.sample(scan, exact, None) is None
    extended = coverage.sample(scan, exact, 0.005)
    assert extended.is_within(3) and extended.precision <= 0.005


@pytest.mark.parametrize("kernel, exact", [
    ({"scan.alpha_s": 0.01}, 12 * math.log(2) * 0.01 / math.pi),
    ({"scan.alpha_s": "running"}, 0.5334855),
])
def test_the_main_jobs_rapidities_are_extended_to_a_thousandth(kernel, exact):
    outcome = coverage.sample(coverage.Scan(kernel, {}, [10, 20, 30, 40, 50], seed=1), exact, 1e-3)
    assert outcome.is_within(3) and outcome.precision <= 1e-3
