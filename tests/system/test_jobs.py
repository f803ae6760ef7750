"""The shipped inputs, and the script that varies a key."""

import shutil

import pytest

from program import EXECUTABLE, ROOT, Job, summary_in

JOBS = ROOT / "jobs"


@pytest.mark.parametrize("name", sorted(path.name for path in JOBS.glob("*.toml")))
def test_each_input_is_valid_and_expects_minutes_at_most(bfklmpi, request, name):
    if "[collider]" in (JOBS / name).read_text():
        request.getfixturevalue("needs_lhapdf")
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


def test_without_conda_the_set_up_says_what_to_install_and_goes_on(bfklmpi):
    checkout, path = bfklmpi.folder / "checkout", bfklmpi.folder / "bin"
    shutil.copytree(JOBS, checkout / "jobs")
    (checkout / "build").mkdir()
    (checkout / "build" / "CMakeCache.txt").write_text("BFKL_HAVE_LHAPDF:INTERNAL=OFF\n")
    path.mkdir()
    for name in ("dirname", "readlink", "env", "nproc", "grep"):
        (path / name).symlink_to(shutil.which(name))
    script = "set -euo pipefail; source checkout/jobs/setup.sh; get_lhapdf; get_rivet || echo went on"
    outcome = Job([shutil.which("bash"), "-c", script], cwd=bfklmpi.folder, env={"PATH": str(path)}).wait()
    assert outcome.stdout == "went on\n" and outcome.stderr.count("install micromamba, mamba or conda") == 2
