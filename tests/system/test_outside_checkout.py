"""The packages work away from the checkout. They share one run of the main job, cut down, from the .deb."""

import json
import re
import shutil
import sys

import pytest

from program import EXECUTABLE, ROOT, Job, Program, summary_in

BUILD = EXECUTABLE.parent
OFFLINE = ["--no-index", "--no-deps", "--no-build-isolation", "--no-cache-dir", "--disable-pip-version-check"]
CUT_DOWN = ["--set", "scan.chains=8", "--set", "scan.intercept_precision=1e-2"]
CAN_MAKE_DEB = bool(shutil.which("dpkg-shlibdeps"))


@pytest.fixture(scope="module")
def outside(tmp_path_factory):
    return tmp_path_factory.mktemp("outside")


@pytest.fixture(scope="module")
def run(outside):
    """Runs a command with no hint of where the checkout is, and gives its output."""
    with Program(outside) as program:
        clean = {name: value for name, value in program.environment.items()
                 if name not in ("BFKLMPI", "PYTHONPATH") and not name.startswith("GIT_")}

        def run_command(*command, cwd=outside, **variables):
            job = Job([str(word) for word in command], cwd=cwd, env=clean | variables)
            return job.wait(seconds=900).stdout

        yield run_command


@pytest.fixture(scope="module")
def repository(run, outside):
    """A git repository of the sources as they stand, committed or not."""
    folder = outside / "repository"
    for name in ("include", "src", "tools"):
        shutil.copytree(ROOT / name, folder / name, ignore=shutil.ignore_patterns("build", "*.egg-info"))
    for name in ("CMakeLists.txt", ".gitignore"):
        shutil.copy(ROOT / name, folder)
    git = ["git", "-C", folder, "-c", "user.name=test", "-c", "user.email=", "-c", "commit.gpgsign=false"]
    for arguments in (["init"], ["add", "."], ["commit", "-m", "Sources"]):
        run(*git, *arguments)
    return folder


@pytest.fixture(scope="module")
def deb(run, outside):
    if not CAN_MAKE_DEB:
        pytest.skip("a .deb needs dpkg-dev")
    run("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", outside / "cpack")
    package, = (outside / "cpack").glob("bfklmpi_*.deb")
    return package


@pytest.fixture(scope="module")
def prefix(run, outside, request):
    """The unpacked .deb, or an installation where none can be made."""
    if CAN_MAKE_DEB:
        run("dpkg-deb", "-x", request.getfixturevalue("deb"), "unpacked")
    else:
        run("cmake", "--install", BUILD, "--prefix", outside / "unpacked" / "usr")
    return outside / "unpacked" / "usr"


@pytest.fixture(scope="module")
def main_job(run, outside, prefix):
    run(prefix / "share" / "bfklmpi" / "jobs" / "run.sh", *CUT_DOWN, "-o", "scan.h5")
    return outside / "scan.h5"


def install_tools(run, folder, source):
    run(sys.executable, "-m", "venv", "--system-site-packages", "--without-pip", folder)
    run(folder / "bin" / "python", "-m", "pip", "install", "--ignore-installed", *OFFLINE, source)
    return folder / "bin"


def printed_estimate(output, name):
    """From `name = 1.23 +- 0.04` or `name = 1.23(4)`."""
    value, error, digits = re.search(rf"{name} = ([\d.]+)(?: \+- ([\d.]+)|\((\d+)\))", output).groups()
    return float(value), float(error) if error else int(digits) / 10 ** len(value.partition(".")[2])


def assert_agree(first, second):
    assert abs(first[0] - second[0]) < 4 * (first[1] ** 2 + second[1] ** 2) ** 0.5 < 0.05 * first[0]


def build_and_run_example(run, source, build, main_job, *options):
    run("cmake", "-S", source, "-B", build, *options)
    run("cmake", "--build", build, "--parallel", 2)
    assert not re.search("libmpi|libhdf5", run("readelf", "--dynamic", build / "hardest_gluon"))
    point, = (p for p in summary_in(main_job)["points"] if (p["alpha_s"], p["Y"]) == (0.1, 20))
    assert_agree(printed_estimate(run(build / "hardest_gluon"), "G"), list(point["green"].values()))


def library_commands(build):
    commands = json.loads((build / "compile_commands.json").read_text())
    return [entry["command"].split() for entry in commands if "bfkl.dir" in entry["command"]]


def test_the_deb_depends_on_every_library_that_the_program_needs(run, deb, prefix):
    depends = {item.split()[0] for item in run("dpkg-deb", "--field", deb, "Depends").split(",")}
    libraries = re.findall(r"NEEDED.*\[(.*)\]", run("readelf", "--dynamic", prefix / "bin" / "bfklmpi"))
    paths = [f"*/{run('dpkg-architecture', '-qDEB_HOST_MULTIARCH').strip()}/{name}" for name in libraries]
    owners = {line.partition(":")[0] for line in run("dpkg-query", "--search", *paths).splitlines()}
    assert any("hdf5" in owner for owner in owners)
    provided = run("dpkg-query", "--show", "--showformat=${Package} ${Provides}\n", *owners)
    aliases = [set(line.replace(",", " ").split()) for line in provided.splitlines()]
    assert all(names & depends for names in aliases)
    assert depends.difference(*aliases) == {"openmpi-bin", "libhwy-dev"}


def test_an_installation_has_its_parts_and_no_path_of_the_checkout(prefix):
    headers = sorted(path.name for path in (prefix / "include" / "bfkl").iterdir())
    assert headers == ["generator.hpp", "ladder.hpp", "model.hpp"]
    assert (prefix / "share" / "bfklmpi" / "jobs" / "nodes.sbatch").is_file()
    package = list(prefix.glob("lib*/**/cmake/bfkl/*.cmake"))
    assert package and not any(f"{ROOT}/" in path.read_text() for path in package)


def test_the_wheel_reports_the_main_job(run, outside, repository, prefix, main_job):
    run(sys.executable, "-m", "pip", "wheel", *OFFLINE, "--wheel-dir", "wheels", repository / "tools")
    wheel, = (outside / "wheels").glob("bfkl-*.whl")
    tools = install_tools(run, outside / "from-wheel", wheel)
    assert list(tools.parent.glob("lib/*/site-packages/bfkl/py.typed"))
    versions = {run(command, "--version").split()[1] for command in (tools / "bfkl", prefix / "bin/bfklmpi")}
    assert len(versions) == 1

    run(tools / "bfkl", "report", main_job)
    page = (outside / "report.html").read_text()
    fit = summary_in(main_job)["intercepts"][0]["asymptotic"]
    shown = printed_estimate(page.replace('"Δ">', "Δ = "), "Δ")
    assert shown == pytest.approx((fit["value"], fit["error"]), abs=fit["error"] / 10)
    assert page.count("<figure") == 13 and "@media" in page


def test_the_tools_install_from_a_git_url(run, outside, repository, main_job):
    tools = install_tools(run, outside / "from-git", f"git+{repository.as_uri()}#subdirectory=tools")
    assert run(tools / "bfkl", "export", main_job).count("\n") == 1 + len(summary_in(main_job)["points"])


def test_the_example_through_find_package(run, prefix, main_job, tmp_path):
    source = shutil.copytree(prefix / "share" / "doc" / "bfklmpi" / "docs" / "example", tmp_path / "example")
    build_and_run_example(run, source, tmp_path / "build", main_job, f"-DCMAKE_PREFIX_PATH={prefix}")


def test_the_example_through_fetch_content(run, repository, main_job, tmp_path):
    source = shutil.copytree(ROOT / "docs" / "example", tmp_path / "example")
    build = tmp_path / "build"
    build_and_run_example(run, source, build, main_job, f"-DBFKL_GIT_URL={repository.as_uri()}")
    assert library_commands(build) and all("-O2" in command for command in library_commands(build))
    assert not re.search("MPI_C|HDF5_", (build / "CMakeCache.txt").read_text())


def test_the_example_falls_back_on_its_checkout_and_keeps_a_chosen_build_type(run, tmp_path):
    run("cmake", "-S", ROOT / "docs" / "example", "-B", tmp_path, "-DCMAKE_BUILD_TYPE=Debug",
        "-DCMAKE_DISABLE_FIND_PACKAGE_bfkl=ON")
    commands = library_commands(tmp_path)
    assert commands and all("-g" in command and "-O2" not in command for command in commands)
