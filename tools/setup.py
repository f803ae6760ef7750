"""Adds the compiled part to the package, if it can be built here. pyproject.toml says all the rest.

BFKL_BINDING=OFF leaves it out, and BFKL_BINDING=REQUIRED makes its absence an error. CMAKE_ARGS goes to CMake.
"""

import functools
import importlib
import os
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
import textwrap
from pathlib import Path

from setuptools import Distribution, setup
from setuptools.command.build_py import build_py
from setuptools.command.sdist import sdist

HERE = Path(__file__).resolve().parent
# A source distribution carries the C++ in a folder of its own.
PROJECT = HERE / "cpp" if (HERE / "cpp").is_dir() else HERE.parent
MODE = os.environ.get("BFKL_BINDING", "ON").upper()
NOTE = "not_built.txt"  # bfkl/binding.py quotes it
MOST_JOBS = 4  # each takes up to a gigabyte
SCRATCH = tempfile.TemporaryDirectory(prefix="bfkl-")


class Obstacle(Exception):
    """Why the compiled part cannot be built, as a clause."""


def cmake(*arguments: object) -> None:
    jobs = str(min(os.cpu_count() or 1, MOST_JOBS))
    done = subprocess.run(["cmake", *map(str, arguments)], stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
                          text=True, errors="replace", env={"CMAKE_BUILD_PARALLEL_LEVEL": jobs, **os.environ})
    print(done.stdout, flush=True)
    if done.returncode != 0:
        cause = re.search(r"CMake Error.*?:\s(?s:(.*?))(?:\n\n\n|Call Stack|\Z)|(\berror: .*)", done.stdout)
        text = cause[1] or cause[2] if cause else done.stdout[-300:]
        raise Obstacle(f'CMake stopped with "{textwrap.shorten(text, 200)}"')


def pybind11_options() -> list[str]:
    """pip brings its own pybind11, unless it was told not to isolate the build."""
    try:
        return [f"-Dpybind11_DIR={importlib.import_module('pybind11').get_cmake_dir()}"]
    except ImportError:
        return []


def build_binding(build: Path, parts: Path) -> None:
    if MODE == "OFF":
        raise Obstacle("BFKL_BINDING was OFF")
    if not (PROJECT / "src" / "python").is_dir():
        raise Obstacle("the folder tools was installed without the project's C++ sources beside it")
    if not shutil.which("cmake"):
        raise Obstacle("CMake was not found")
    build.mkdir()
    external = PROJECT / "build" / "external"  # what jobs/run.sh has fetched of LHAPDF and its sets
    if external.is_dir():
        (build / "external").symlink_to(external)
    cmake("-S", PROJECT, "-B", build, "-DBFKL_PROGRAM=OFF", "-DBFKL_BINDING=ON",
          f"-DPython3_EXECUTABLE={sys.executable}", *pybind11_options(),
          *shlex.split(os.environ.get("CMAKE_ARGS", "")))
    cmake("--build", build, "--target", "bfkl_python")
    cmake("--install", build, "--component", "python", "--strip", "--prefix", build / "installed")
    shutil.copytree(build / "installed" / "lib" / "bfklmpi" / "src" / "bfkl", parts, dirs_exist_ok=True)
    if (parts / NOTE).exists():
        raise Obstacle((parts / NOTE).read_text(encoding="utf-8").strip())
    if (external / "pdf").is_dir():
        shutil.copytree(external / "pdf", parts / "pdf")


@functools.cache
def compiled_parts() -> Path:
    """A folder of what goes into the package: the module, or else the note."""
    parts = Path(SCRATCH.name) / "parts"
    parts.mkdir()
    try:
        build_binding(Path(SCRATCH.name) / "build", parts)
    except (Obstacle, OSError) as obstacle:
        if MODE == "REQUIRED":
            sys.exit(f"bfkl.Generator cannot be built: {obstacle}")
        print(f"Installing without bfkl.Generator and jets: {obstacle}", file=sys.stderr)
        (parts / NOTE).write_text(f"{obstacle}\n", encoding="utf-8")
    return parts


class Package(Distribution):
    def makes_wheel(self) -> bool:
        """An editable installation uses the checkout's own build instead."""
        return "bdist_wheel" in getattr(self, "commands", [])

    def has_ext_modules(self) -> bool:
        """Decides whether the wheel is for this Python and platform alone."""
        return self.makes_wheel() and not (compiled_parts() / NOTE).exists()


class BuildPackage(build_py):
    def run(self) -> None:
        package = Path(self.build_lib) / "bfkl"
        shutil.rmtree(package, ignore_errors=True)  # an earlier build's module or note
        super().run()
        if self.distribution.makes_wheel():
            shutil.copytree(compiled_parts(), package, dirs_exist_ok=True)


class SourcesWithCpp(sdist):
    def make_release_tree(self, base_dir: str, files: list[str]) -> None:
        super().make_release_tree(base_dir, files)
        if (PROJECT / "src" / "python").is_dir():
            for name in ("include", "src"):
                shutil.copytree(PROJECT / name, Path(base_dir) / "cpp" / name, dirs_exist_ok=True)
            shutil.copy(PROJECT / "CMakeLists.txt", Path(base_dir) / "cpp")


if MODE not in ("ON", "OFF", "REQUIRED"):
    sys.exit(f"BFKL_BINDING must be ON, OFF or REQUIRED, not {MODE}")
with SCRATCH:
    setup(distclass=Package, cmdclass={"build_py": BuildPackage, "sdist": SourcesWithCpp})
