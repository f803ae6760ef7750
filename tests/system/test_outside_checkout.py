"""Away from the checkout, a package that was built here and a git URL each do all that the checkout does.

Every build here is configured, linked and installed for real, but takes the object files that the checkout's build has
made from the same text: see reuse_object.py.
"""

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
LAUNCHER = f"{sys.executable};{ROOT / 'tests' / 'system' / 'reuse_object.py'};{ROOT};{BUILD}"
# What docs/example/hardest_gluon.cpp prints, and a count of jets.
GENERATE = """if True:
    import bfkl, numpy as np
    generator = bfkl.Generator(alpha_s=0.1, Y=20, seed=2)
    print("<ln k_max> =", generator.mean(lambda ladder: np.log(ladder.k.max()), ladders=20_000))
    print("G =", generator.cross_section)
    print("jets =", generator.mean(lambda chunk: chunk.jets().n, per="ladder", ladders=1000))
    print("from", bfkl.binding.compiled().__file__)"""


@pytest.fixture(scope="module")
def outside(tmp_path_factory):
    return tmp_path_factory.mktemp("outside")


@pytest.fixture(scope="module")
def run(outside):
    """Runs a command with no hint of where the checkout is, and gives its output, or if it must fail, its errors."""
    with Program(outside) as program:
        clean = {name: value for name, value in program.environment.items()
                 if name not in ("BFKLMPI", "PYTHONPATH") and not name.startswith("GIT_")}
        clean |= {"CMAKE_CXX_COMPILER_LAUNCHER": LAUNCHER, "BFKL_PYTHON": sys.executable}

        def run_command(*command, cwd=outside, status=0, **variables):
            job = Job([str(word) for word in command], cwd=cwd, env=clean | variables)
            outcome = job.wait(status, seconds=900)
            return outcome.stderr if status else outcome.stdout

        yield run_command


@pytest.fixture(scope="module")
def repository(run, outside):
    """A git repository of the sources as they stand, committed or not."""
    folder = outside / "repository"
    for name in ("docs", "include", "jobs", "src", "tools"):
        shutil.copytree(ROOT / name, folder / name, ignore=shutil.ignore_patterns("build", "*.egg-info"))
    for name in ("CITATION.cff", "CMakeLists.txt", "README.md", ".gitignore"):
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


def install_tools(run, folder, source, **variables):
    run(sys.executable, "-m", "venv", "--system-site-packages", "--without-pip", folder)
    run(folder / "bin" / "python", "-m", "pip", "install", "--ignore-installed", *OFFLINE, source, **variables)
    return folder / "bin"


def printed_estimate(output, name):
    """From `name = 1.23 +- 0.04` or `name = 1.23(4)`."""
    value, error, digits = re.search(rf"{name} = ([\d.]+)(?: \+- ([\d.]+)|\((\d+)\))", output).groups()
    return float(value), float(error) if error else int(digits) / 10 ** len(value.partition(".")[2])


def assert_agree(first, second):
    assert abs(first[0] - second[0]) < 4 * (first[1] ** 2 + second[1] ** 2) ** 0.5 < 0.05 * first[0]


def check_fit(run, command, folder):
    """The measurements come with the package. These values of mu and q0 are at the minimum."""
    printed = run(command, "fit", "hera", "--fix", "mu=3.04,q0=0.478", "--only", "slope", "--json", "-", cwd=folder)
    found = json.loads(printed)
    assert found["points"] == 318 and abs(found["chi2"] - 461) < 2 and found["charm_points"] > 0


def green_in(main_job):
    point, = (p for p in summary_in(main_job)["points"] if (p["alpha_s"], p["Y"]) == (0.1, 20))
    return point["green"]["value"], point["green"]["error"]


def check_generator(run, main_job, folder, *python, **variables):
    """`folder` is where its compiled part must come from."""
    printed = run(*python, "-c", GENERATE, **variables)
    assert_agree(printed_estimate(printed, "G"), green_in(main_job))
    assert printed_estimate(printed, "jets")[0] > 0
    module = printed.rpartition("from ")[2].strip()
    assert module.startswith(f"{folder}/") and not re.search("libmpi|libhdf5", run("ldd", module))
    return printed


def check_report(run, bfkl, main_job, folder):
    run(bfkl, "report", main_job, cwd=folder)
    page = (folder / "report.html").read_text()
    fit = summary_in(main_job)["intercepts"][0]["asymptotic"]
    shown = printed_estimate(page.replace('"Δ">', "Δ = "), "Δ")
    assert shown == pytest.approx((fit["value"], fit["error"]), abs=fit["error"] / 10)
    assert page.count("<figure") >= 13 and "@media" in page


def check_own_observable(run, jobs, example, generated, folder):
    """The example measures what GENERATE does, in a run."""
    run(jobs / "run.sh", example / "own_observable.toml", "--set", "scan.Y=20", cwd=folder, XDG_CACHE_HOME=str(folder))
    found = summary_in(folder / "own_observable.h5")["points"][0]["observable"]["log_k"]
    assert_agree((found["value"], found["error"]), printed_estimate(generated, "<ln k_max>"))


def build_and_run_example(run, source, build, main_job, *options):
    run("cmake", "-S", source, "-B", build, *options)
    run("cmake", "--build", build, "--parallel", 2)
    assert not re.search("libmpi|libhdf5", run("readelf", "--dynamic", build / "hardest_gluon"))
    printed = run(build / "hardest_gluon")
    assert_agree(printed_estimate(printed, "G"), green_in(main_job))
    return printed


def library_commands(build):
    commands = json.loads((build / "compile_commands.json").read_text())
    return [entry["command"].split() for entry in commands if "bfkl.dir" in entry["command"]]


def test_the_deb_depends_on_every_library_that_the_program_needs(run, deb, prefix):
    depends = {item.split()[0] for item in run("dpkg-deb", "--field", deb, "Depends").split(",")}
    binaries = [prefix / "bin" / "bfklmpi", *prefix.glob("lib/bfklmpi/src/bfkl/*.so")]
    libraries = re.findall(r"NEEDED.*\[(.*)\]", run("readelf", "--dynamic", *binaries))
    paths = [f"*/{run('dpkg-architecture', '-qDEB_HOST_MULTIARCH').strip()}/{name}" for name in libraries]
    owners = {line.partition(":")[0] for line in run("dpkg-query", "--search", *paths).splitlines()}
    assert any("hdf5" in owner for owner in owners)
    provided = run("dpkg-query", "--show", "--showformat=${Package} ${Provides}\n", *owners)
    aliases = [set(line.replace(",", " ").split()) for line in provided.splitlines()]
    assert all(names & depends for names in aliases)
    assert depends.difference(*aliases) == {"openmpi-bin", "libhwy-dev"}


def test_an_installation_has_its_parts_and_no_path_of_the_checkout(prefix):
    headers = sorted(path.name for path in (prefix / "include" / "bfkl").iterdir())
    assert headers == sorted(path.name for path in (ROOT / "include" / "bfkl").iterdir())
    assert (prefix / "share" / "bfklmpi" / "jobs" / "nodes.sbatch").is_file()
    package = list(prefix.glob("lib*/**/cmake/bfkl/*.cmake"))
    assert package and not any(f"{ROOT}/" in path.read_text() for path in package)


def test_an_installation_has_the_report_the_generator_and_the_observable(run, prefix, main_job, tmp_path):
    check_report(run, prefix / "bin" / "bfkl", main_job, tmp_path)
    generated = check_generator(run, main_job, prefix, prefix / "bin" / "bfkl", "python")
    check_own_observable(run, prefix / "share/bfklmpi/jobs", prefix / "share/doc/bfklmpi/docs/example", generated,
                         tmp_path)


def test_a_clone_has_the_main_job_the_report_the_generator_and_the_observable(run, repository, main_job, tmp_path):
    clone = tmp_path / "clone"
    run("git", "clone", repository.as_uri(), clone)
    assert "jobs/run.sh" in run(clone / "tools" / "bfkl", "python", "-c", GENERATE, status=1)
    run(clone / "jobs" / "run.sh", *CUT_DOWN, "--set", "scan.chains=1", "--set", "scan.seed=3", cwd=tmp_path)
    assert_agree(green_in(tmp_path / "scan.h5"), green_in(main_job))
    check_report(run, clone / "tools" / "bfkl", tmp_path / "scan.h5", tmp_path)
    generated = check_generator(run, main_job, clone, clone / "tools" / "bfkl", "python")
    check_own_observable(run, clone / "jobs", clone / "docs" / "example", generated, tmp_path)


def test_a_wheel_from_the_source_distribution(run, repository, prefix, main_job, tmp_path):
    run(sys.executable, "-c", f"from setuptools import build_meta; build_meta.build_sdist({str(tmp_path)!r})",
        cwd=repository / "tools")
    run(sys.executable, "-m", "pip", "wheel", *OFFLINE, *tmp_path.glob("bfkl-*.tar.gz"), cwd=tmp_path)
    wheel, = tmp_path.glob("bfkl-*.whl")
    assert not wheel.name.endswith("-any.whl")
    tools = install_tools(run, tmp_path / "venv", wheel)
    assert list(tools.parent.glob("lib/*/site-packages/bfkl/py.typed"))
    versions = {run(command, "--version").split()[1] for command in (tools / "bfkl", prefix / "bin/bfklmpi")}
    check_fit(run, tools / "bfkl", tmp_path)
    check_fit(run, prefix / "bin/bfkl", tmp_path)
    assert len(versions) == 1 and list(tools.parent.glob("lib/*/site-packages/bfkl/report.css"))
    check_generator(run, main_job, tmp_path, tools / "python")


def test_pip_installs_from_a_git_url(run, repository, main_job, tmp_path):
    tools = install_tools(run, tmp_path, f"git+{repository.as_uri()}#subdirectory=tools")
    assert run(tools / "bfkl", "export", main_job).count("\n") == 1 + len(summary_in(main_job)["points"])
    check_generator(run, main_job, tmp_path, tools / "python")
    check_fit(run, tools / "bfkl", tmp_path)


def test_without_a_compiler_pip_gives_all_but_the_generator(run, repository, main_job, tmp_path):
    tools = install_tools(run, tmp_path / "venv", repository / "tools", CXX="no-such-compiler")
    assert "Tag: py3-none-any" in next(tools.parent.glob("lib/*/site-packages/bfkl-*/WHEEL")).read_text()
    run(tools / "bfkl", "plot", main_job, "--only", "density", cwd=tmp_path)
    assert list(tmp_path.glob("figures/density*"))
    assert re.search("NotBuilt: .* not built: .*no-such-compiler.* It needs a C",
                     run(tools / "python", "-c", GENERATE, status=1))


def test_pip_can_be_told_to_insist_on_the_generator(run, repository, tmp_path):
    errors = run(sys.executable, "-m", "pip", "wheel", *OFFLINE, repository / "tools", cwd=tmp_path, status=1,
                 BFKL_BINDING="REQUIRED", CMAKE_ARGS="-DCMAKE_DISABLE_FIND_PACKAGE_pybind11=ON")
    assert "bfkl.Generator cannot be built: pybind11 2.10 or later was not found" in errors


def test_the_example_through_find_package_agrees_with_python(run, prefix, main_job, tmp_path):
    source = shutil.copytree(prefix / "share" / "doc" / "bfklmpi" / "docs" / "example", tmp_path / "example")
    cpp = build_and_run_example(run, source, tmp_path / "build", main_job, f"-DCMAKE_PREFIX_PATH={prefix}")
    python = check_generator(run, main_job, prefix, sys.executable, PYTHONPATH=f"{prefix}/lib/python3/dist-packages")
    assert_agree(printed_estimate(cpp, "<ln k_max>"), printed_estimate(python, "<ln k_max>"))


def test_an_installation_has_the_library_of_jets(run, prefix, tmp_path):
    (tmp_path / "CMakeLists.txt").write_text("""cmake_minimum_required(VERSION 3.20)
        project(jets LANGUAGES CXX)
        find_package(bfkl REQUIRED)
        add_executable(jets jets.cpp)
        target_link_libraries(jets PRIVATE bfkl::jets)""")
    (tmp_path / "jets.cpp").write_text("""#include <bfkl/jets.hpp>
        int main() {
          std::vector<bfkl::Jet> jets;
          bfkl::find_jets(std::vector<bfkl::Gluon>{{1.0, 15, 0}, {1.1, 15, 0}}, {}, jets);
          return jets.size() == 1 && jets[0].px == 30 ? 0 : 1;
        }""")
    run("cmake", "-S", tmp_path, "-B", tmp_path / "build", f"-DCMAKE_PREFIX_PATH={prefix}")
    run("cmake", "--build", tmp_path / "build")
    run(tmp_path / "build" / "jets")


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
