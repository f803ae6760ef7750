"""The shipped inputs, and the script that varies a key."""

import pytest

from program import EXECUTABLE, ROOT, Job, summary_in

JOBS = ROOT / "jobs"


@pytest.mark.parametrize("name", sorted(path.name for path in JOBS.glob("*.toml")))
def test_each_input_is_valid_and_expects_minutes_at_most(bfklmpi, name):
    assert 0 < bfklmpi.summary("check", JOBS / name)["cpu_seconds"] < 300


def test_a_study_runs_each_value_and_reports_against_the_key(bfklmpi):
    if EXECUTABLE != ROOT / "build" / "bfklmpi":
        pytest.skip("jobs/run.sh uses the checkout's own build")
    scan = bfklmpi.write_input("my scan.toml", alpha_s=0.1, Y=5, chains=2, samples=2000)
    command = [str(JOBS / "study.sh"), scan, "model.mu", "0.25", "1"]
    Job(command, cwd=bfklmpi.folder, env=bfklmpi.environment).wait(seconds=900)
    light, heavy = (summary_in(bfklmpi.folder / f"my scan-{mu}.h5")["points"][0] for mu in ("0.25", "1"))
    assert light["multiplicity"]["value"] > heavy["multiplicity"]["value"] + 0.5
    assert "figure-against_green" in (bfklmpi.folder / "my scan.html").read_text()
