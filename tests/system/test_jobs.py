"""The shipped inputs, and the script that varies a key."""

import shutil
import tomllib

import pytest

from program import EXECUTABLE, ROOT, Job, summary_in
from scans import SMALL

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


def with_commands(bfklmpi, script, **commands):
    """Runs a script that has the functions of jobs/setup.sh, and stand-ins for some commands."""
    for name, body in commands.items():
        path = bfklmpi.folder / name.replace("_", "-")
        path.write_text(f"#!/bin/sh\n{body}\n")
        path.chmod(0o755)
    command = ["bash", "-c", f'set -euo pipefail; PATH=$PWD:$PATH; source "$0"; {script}', JOBS / "setup.sh"]
    return Job(command, cwd=bfklmpi.folder).wait()


def test_a_package_that_the_system_lacks_does_not_stop_the_others(bfklmpi):
    log = with_commands(bfklmpi, "install_missing program", dpkg_query="true", sudo='"$@"', apt_get='echo "apt $*"',
                        apt_cache='[ "$2" = cmake ] && echo "  Candidate: (none)" || echo "  Candidate: 1.0"').stderr
    installed = next(line for line in log.splitlines() if " install " in line).split()
    assert "g++" in installed and "cmake" not in installed and "no package cmake" in log


@pytest.mark.parametrize("version, is_taken", [("3.1.10", False), ("4.0.2", True)])
def test_only_rivet_4_is_taken_from_the_path(bfklmpi, version, is_taken):
    script = 'from_conda_forge() { true; }; get_rivet; echo "$rivet_bin"'
    found = with_commands(bfklmpi, script, rivet=f"echo rivet v{version}").stdout
    assert (found == f"{bfklmpi.folder}\n") == is_taken


def in_shell(bfklmpi, script, *arguments, status=0):
    """Runs a script that has the functions of jobs/files.sh."""
    command = ["bash", "-c", f'set -euo pipefail; source "$0"; {script}', JOBS / "files.sh", *arguments]
    return Job(command, cwd=bfklmpi.folder, env=bfklmpi.environment).wait(status)


@pytest.mark.parametrize("name", ["a b.toml", "mu0.25", "mu0.25.toml", "scan.in", "SCAN.TOML", "run.nlo", ".toml"])
def test_the_scripts_name_results_as_the_program_does(bfklmpi, name):
    resolved = tomllib.loads(bfklmpi.run("check", bfklmpi.write_input(name, **SMALL)).stdout)
    assert in_shell(bfklmpi, 'input_stem "$1"', f"x.y/{name}").stdout + ".h5" == resolved["output"]["file"]


def test_the_scripts_write_a_file_whole_or_not_at_all(bfklmpi):
    real, link = bfklmpi.folder / "real one", bfklmpi.folder / "link.yoda"
    real.write_text("old")
    real.chmod(0o640)
    link.symlink_to(real.name)

    def write(name, text, ending, status=0):
        script = 'write_whole "$1" sh -c \'printf "$0" >"$2"; exit "$1"\' "$2" "$3"'
        return in_shell(bfklmpi, script, name, text, str(ending), status=status)

    write(link.name, "half", ending=3, status=3)
    assert real.read_text() == "old"
    write(link.name, "new", ending=0)
    assert link.is_symlink() and real.read_text() == "new" and real.stat().st_mode & 0o777 == 0o640
    real.chmod(0o440)
    assert "write-protected" in write(link.name, "newer", ending=0, status=2).stderr and real.read_text() == "new"
    assert bfklmpi.files() == [link.name, real.name]
    assert in_shell(bfklmpi, 'write_whole /dev/stdout sh -c \'echo piped >"$0"\' | cat').stdout == "piped\n"


def test_the_set_up_works_with_standard_error_closed(bfklmpi):
    script = 'exec 2>&-; set -e; source "$0"; missing=(one); list_missing; echo went on'
    assert Job(["bash", "-c", script, JOBS / "setup.sh"]).wait().stdout == "went on\n"


@pytest.mark.parametrize("version, variables, expected", [
    ("mpirun (Open MPI) 5.0.8", {}, "pmix"),
    ("HYDRA build details:", {}, "pmi2"),
    ("Intel(R) MPI Library for Linux* OS, Version 2021.17", {}, "pmi2 PREFIX/lib64/libpmi2.so"),
    ("Intel(R) MPI Library for Linux* OS, Version 2021.17", {"I_MPI_PMI_LIBRARY": "mine.so"}, "pmi2 mine.so"),
    ("mpirun (Open MPI) 5.0.8", {"SLURM_MPI_TYPE": "pmix_v4"}, "pmix_v4"),
    ("another", {}, ""),
])
def test_srun_gets_the_interface_that_the_mpi_library_needs(bfklmpi, version, variables, expected):
    prefix = bfklmpi.folder
    files = {"bin/mpirun": f"echo '{version}'", "bin/srun": 'echo $SLURM_MPI_TYPE $I_MPI_PMI_LIBRARY "$@"',
             "lib64/libpmi2.so": ""}
    for name, text in files.items():
        (prefix / name).parent.mkdir(exist_ok=True)
        (prefix / name).write_text(f"#!/bin/sh\n{text}\n")
        (prefix / name).chmod(0o755)
    environment = {"PATH": f"{prefix}/bin:/usr/bin:/bin", "SLURM_CPUS_PER_TASK": "4", **variables}
    printed = Job([JOBS / "srun.sh", "bfklmpi"], env=environment).wait().stdout
    assert printed.replace(str(prefix), "PREFIX").split() == [*expected.split(), "--cpus-per-task=4", "bfklmpi"]
