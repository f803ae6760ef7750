"""Finds the compiled module, which is built from src/python. Reading and drawing results do without it."""

import functools
import importlib.machinery
import importlib.util
import os
import sys
from pathlib import Path
from typing import Any

from .errors import NotBuilt

_PACKAGE = Path(__file__).resolve().parent
_NAME = f"{__package__}._binding"
_NEEDS = (
    "It needs a C++20 compiler, CMake, Python's headers, pybind11 and the C++ libraries that docs/install.md lists"
)


@functools.cache
def compiled() -> Any:
    """An installed package holds the module. A checkout has it in its build folder."""
    checkout = _checkout()
    folder = checkout / "build" / "python" if checkout else _PACKAGE
    importlib.invalidate_caches()  # it may have been built since the last try
    spec = importlib.machinery.PathFinder.find_spec(_NAME, [str(folder)])
    if spec is None or spec.loader is None:
        raise NotBuilt("bfkl.Generator, solve, jets, overlays and verify need the compiled part of bfkl, "
                       + _why_missing(folder))
    try:
        module = importlib.util.module_from_spec(spec)
        spec.loader.exec_module(module)
    except ImportError as error:
        raise NotBuilt(f"the compiled part of bfkl does not load here, so build it again: {error}") from error
    module.set_last_parton_folder(os.fsencode(_PACKAGE / "pdf"))  # an installation brings the default set
    return module


def _checkout() -> Path | None:
    root = _PACKAGE.parent.parent.parent
    return root if (root / "src" / "python").is_dir() and _PACKAGE == root / "tools" / "src" / "bfkl" else None


def _why_missing(folder: Path) -> str:
    if others := sorted(path.name for path in folder.glob("_binding.*")):
        return (f"which was built for another Python ({', '.join(others)}). Use that one, or build again after "
                f"configuring with -DPython3_EXECUTABLE={sys.executable}")
    note = folder / "not_built.txt"
    if note.is_file():
        again = "run jobs/run.sh" if _checkout() else "install bfkl"
        return f"which was not built: {note.read_text(encoding='utf-8').strip()}. {_NEEDS}; then {again} again"
    return f"which is not in {folder}. {_NEEDS}; with those, jobs/run.sh or pip builds it"
