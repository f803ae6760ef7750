"""The figures of `bfkl plot`, for a script or a notebook. Matplotlib is imported only when one is asked for."""

import os
from collections.abc import Iterable, Iterator, Mapping
from contextlib import ExitStack, contextmanager
from typing import TYPE_CHECKING, Any

from .files import PathLike
from .results import Results
from .scan import Scan
from .study import Study

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def figure(
    name: str, *files: Scan | PathLike, alpha_s: Any = None, Y: Any = None, where: Mapping[str, Any] | None = None,
    against: str | None = None, label: Any = None, intercept: Any = None, **design: Any,
) -> "Figure":
    """A Matplotlib figure to change further or to save. The keywords are the flags of `bfkl plot`, and a flag
    that may be repeated takes a list:

        bfkl.figure("diffusion", "scan.h5", alpha_s=[0.05, 0.1], where={"mu": 0.5}, xlim=(0, 25))
    """
    from .figures import Design, named_charts, read_overlays

    design["overlay"] = read_overlays(_several(design.get("overlay")))
    design["style"] = _several(design.get("style"))
    with opened(files) as scans:
        study = Study(scans, against, _several(alpha_s), _several(Y), (where or {}).items(), _several(label),
                      _several(intercept))
        return named_charts(study, [name])[0].figure(Design(**design))


def figure_names(*files: Scan | PathLike, against: str | None = None) -> list[str]:
    """The figures for which these files have numbers."""
    from .figures import charts

    with opened(files) as scans:
        return [chart.name for chart in charts(Study(scans, against))]


@contextmanager
def opened(files: Iterable[Scan | PathLike]) -> Iterator[list[Scan]]:
    with ExitStack() as stack:
        scans = [file if isinstance(file, Scan) else stack.enter_context(Results(file)) for file in files]
        if not scans:
            raise TypeError("name at least one result file")
        yield scans


def _several(given: Any) -> list[Any]:
    if isinstance(given, (str, os.PathLike, Mapping)) or not isinstance(given, Iterable):
        return [] if given is None else [given]
    return list(given)
