"""What the user may change in a figure, and the look that all figures start from."""

import math
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from typing import Any

from matplotlib import cbook, cycler, mathtext, rc_params_from_file, style
from matplotlib.axes import Axes

from ..errors import BfklError
from ..files import expanded
from .traces import Trace

_LOOK = {
    "font.size": 10, "axes.titlesize": "medium", "legend.fontsize": "small", "legend.frameon": False,
    "legend.handlelength": 3, "lines.linewidth": 1.2, "lines.markersize": 4.5, "xtick.direction": "in",
    "ytick.direction": "in", "xtick.top": True, "ytick.right": True, "axes.formatter.limits": (-4, 5),
    "axes.formatter.useoffset": False, "axes.formatter.use_mathtext": True, "pdf.fonttype": 42,
    "svg.hashsalt": "bfkl",
    "axes.prop_cycle": cycler(color=["#0b5394", "#d55e00", "#00875a", "#a23b8c", "#b8860b", "#2a9fd6", "#6b4226"]),
}


@dataclass(frozen=True)
class Design:
    """The flags of `bfkl plot` that have these names. None leaves the figure's own choice."""

    style: Sequence[Any] = ()  # Matplotlib's styles: names, files or dictionaries
    size: Sequence[float] | None = None  # inches, without the legend
    title: str | None = None
    xlabel: str | None = None
    ylabel: str | None = None
    xlim: Sequence[float] | None = None
    ylim: Sequence[float] | None = None
    xscale: str | None = None
    yscale: str | None = None
    overlay: Sequence[Trace] = ()
    legend: str = "full"

    def __post_init__(self) -> None:
        if self.size is not None and not (len(self.size) == 2 and all(2 <= inches <= 40 for inches in self.size)):
            raise BfklError("size must be a width and a height, each from 2 to 40 inches")
        if self.legend not in ("full", "short", "none"):
            raise BfklError("legend must be full, short or none")
        for axis, limits, scale in [("x", self.xlim, self.xscale), ("y", self.ylim, self.yscale)]:
            if scale not in (None, "linear", "log"):
                raise BfklError(f"{axis}scale must be linear or log")
            if limits is not None and not (len(limits) == 2 and -math.inf < limits[0] < limits[1] < math.inf):
                raise BfklError(f"{axis}lim must be two finite numbers, the lower first")
            if limits is not None and scale == "log" and limits[0] <= 0:
                raise BfklError(f"{axis}lim must be positive on a logarithmic axis")
        object.__setattr__(self, "style", list(map(_style_named, self.style)))  # a pipe can be read only once
        for text in filter(None, [self.title, self.xlabel, self.ylabel]):
            require_drawable(text)

    @property
    def suits_one_figure(self) -> bool:
        choices = [self.title, self.xlabel, self.ylabel, self.xlim, self.ylim, self.xscale, self.yscale]
        return bool(self.overlay) or any(choice is not None for choice in choices)

    @contextmanager
    def look(self) -> Iterator[None]:
        with ExitStack() as stack:
            stack.enter_context(style.context(["default", _LOOK]))
            for chosen in self.style:
                stack.enter_context(style.context(chosen))
            yield

    def adjust(self, upper: Axes, lowest: Axes) -> None:
        """One panel: `lowest` has its x axis, and is `upper` itself unless there are residuals."""
        for name, axes in [("x", lowest), ("y", upper)]:
            label, limits, scale = (getattr(self, name + part) for part in ("label", "lim", "scale"))
            present = getattr(axes, f"get_{name}scale")()
            if limits is not None and limits[0] <= 0 and present == "log":
                scale = "linear"
            if scale not in (None, present):
                axes.set(**{f"{name}scale": scale})
                axes.autoscale(axis=name)
            if limits is not None:
                axes.set(**{f"{name}lim": limits})
            if label is not None and getattr(axes, f"get_{name}label")():  # an inner panel has none
                getattr(axes, f"set_{name}label")(label)


def require_drawable(text: str) -> None:
    try:
        for line in filter(cbook.is_math_text, text.split("\n")):
            mathtext.MathTextParser("path").parse(line)
    except ValueError as error:
        raise BfklError(f"{text}: Matplotlib cannot read the mathematics between the $ signs") from error


def drawable(latex: str, dollar: str = "") -> str:
    """A label from someone's file. It may be LaTeX, of which Matplotlib knows a part; else `dollar` replaces $."""
    text = latex.replace(r"\text{", r"\mathrm{").replace(r"\,", " ").strip()
    try:
        require_drawable(text)
    except BfklError:
        return text.replace("$", dollar)
    return text


def _style_named(chosen: Any) -> Any:
    if isinstance(chosen, dict) or chosen in ("default", *style.available):
        return chosen
    if not (path := expanded(chosen)).suffix and not path.exists():
        names = (name for name in style.available if not name.startswith(("_", "seaborn")))
        raise BfklError(f"no style {chosen}; give a .mplstyle file, or one of {', '.join(names)}")
    try:
        return rc_params_from_file(path, use_default_template=False)
    except (OSError, ValueError) as error:
        raise BfklError(f"{path}: {getattr(error, 'strerror', 'not a Matplotlib style file')}") from error
