"""fit the structure functions to HERA's data"""

import json
import math
import sys
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Mapping
from contextlib import redirect_stdout
from pathlib import Path
from typing import TYPE_CHECKING

from ..errors import BfklError
from ..export import export
from ..files import expanded
from ..output import STANDARD_OUTPUT, is_stream, remark, replacing, require_extension, tell
from . import add_figure_flags, write_figures

if TYPE_CHECKING:
    from ..hera import Model

_FIGURES = ("sigma_r", "ratio", "slope", "charm", "gluon")
_PARAMETERS = "mu, A, q0, soft, delta, lambda, a and alpha_s"


def number(text: str) -> float:
    if math.isnan(value := float(text)):
        raise ValueError(text)
    return value


def parameters(text: str) -> list[tuple[str, float | None]]:
    """NAME or NAME=VALUE, with commas between several."""
    parts = [part.partition("=") for part in text.split(",") if part.strip()]
    try:
        return [(name.strip(), number(value) if sign else None) for name, sign, value in parts]
    except ValueError:
        raise ArgumentTypeError("must be NAME or NAME=NUMBER, such as mu=2.5, with commas between several") from None


def fixed_coupling(text: str) -> float | None:
    return None if text.lower() == "running" else number(text)


def add_flags(parser: ArgumentParser) -> None:
    parser.add_argument("measurement", type=str.lower, choices=["hera"], help="σ_r of deep-inelastic scattering")
    add = parser.add_argument_group("the data").add_argument
    add("--data", type=expanded, metavar="FILE.csv",
        help="your own, with the columns Q2, x, y, sigma_r and err_total (default: those of H1 and ZEUS)")
    add("--correlated", type=expanded, metavar="FILE.csv",
        help="its correlated shifts in percent, which go with its column err_uncorrelated (default: "
             "FILE_correlated.csv, if that lies beside it)")
    add("--shifts-of", type=str.lower, choices=["data", "fit"], default="data",
        help="the values that those percentages are of (default: %(default)s)")
    add("--q2-min", "--Q2-min", dest="Q2_min", type=number, metavar="GEV2", help="(default: 6.5)")
    add("--q2-max", "--Q2-max", dest="Q2_max", type=number, metavar="GEV2", help="(default: 90)")
    add("--x-min", type=number, metavar="X", help="(default: 0)")
    add("--x-max", type=number, metavar="X", help="(default: 0.003)")
    add = parser.add_argument_group("the model", f"Its parameters are {_PARAMETERS}.").add_argument
    add("--kernel", type=str.lower, choices=["ll", "nll", "nll_resummed"], default="nll_resummed",
        help="(default: %(default)s)")
    add("--alpha-s", type=fixed_coupling, metavar="A", help="a fixed coupling (default: running)")
    add("--free", type=parameters, action="extend", metavar="NAME[=START],...",
        help="all the parameters to fit (default: mu,A,q0,soft)")
    add("--fix", type=parameters, action="extend", default=[], metavar="NAME=VALUE,...",
        help="hold a parameter at this value")
    parser.add_argument("--json", type=expanded, metavar="FILE",
                        help="where the results go, or - to print them (default: fit.json in the folder)")
    add_figure_flags(parser, "slope")
    parser.set_defaults(output="hera_fit")


def _model(options: Namespace) -> "Model":
    from ..hera.model import FREE, PARAMETERS, Model

    def named(typed: list[tuple[str, float | None]]) -> dict[str, float | None]:
        """Any letter case will do, but A is not a."""
        spelled = {name.lower(): name for name in PARAMETERS}
        return {name if name in PARAMETERS else spelled.get(name.lower(), name): value for name, value in typed}

    held = named(options.fix)
    free = dict.fromkeys(name for name in FREE if name not in held) if options.free is None else named(options.free)
    for name, value in held.items():
        if name in free:
            raise BfklError(f"{name} is both in --free and in --fix")
        if value is None:
            raise BfklError(f"--fix {name} needs a value, as in --fix mu=2.5")
    values = {name: value for name, value in {"alpha_s": options.alpha_s, **free, **held}.items() if value is not None}
    return Model(options.kernel, "alpha_s" not in [*free, *values], tuple(free), values)


def _check_outputs(options: Namespace, json_path: Path) -> None:
    """Before the fit, so that a slip costs no time."""
    if options.output == STANDARD_OUTPUT:
        raise BfklError("-o -: the fit's files need a folder")
    require_extension(json_path, [".json"])
    for name in set(options.only) - set(_FIGURES):
        raise BfklError(f"no figure {name}; there are {', '.join(_FIGURES)}")
    tables = [(options.output / f"{name}.csv").resolve() for name in ("fitted_points", "gluon", "xg")]
    for path in (options.data, options.correlated):
        if path and path.resolve() in tables:
            raise BfklError(f"the fit would write over {path}; choose another folder with -o")
    write_figures([], Namespace(**vars(options)))


def _show_step(chi2: float, values: Mapping[str, float], free: tuple[str, ...]) -> None:
    tell(sys.stderr, f"  χ² = {chi2:<11.1f}" + "  ".join(f"{name} = {values[name]:<7.4g}" for name in free).rstrip())


def run(options: Namespace) -> None:
    from ..hera import Cuts, charts, findings, fit, measurements, writing

    json_path = options.json or options.output / "fit.json"
    _check_outputs(options, json_path)
    model = _model(options)
    cuts = Cuts(**{name: cut for name in Cuts._fields if (cut := getattr(options, name)) is not None})
    data = measurements.read_measurements(options.data or measurements.INCLUSIVE, options.correlated).within(cuts)
    sources = data.shifts.shape[1]
    errors = f"{sources} correlated errors" if sources else "no file of shifts, so every error counts as uncorrelated"
    tell(sys.stderr, f"Fitting {len(data)} points of {data.credit}, at {cuts}, with {errors}")
    found = fit(data, model, lambda chi2, values: _show_step(chi2, values, model.free), options.shifts_of == "fit")

    charm = findings.charm_within(cuts)
    terminal = sys.stderr if is_stream(json_path) else sys.stdout
    for line in writing.lines(found, charm):
        tell(terminal, line)
    for warning in found.warnings:
        remark(warning)
    summary = json.dumps(writing.summary(found, cuts, charm), indent=2, ensure_ascii=False) + "\n"
    for path, text in [(json_path, summary), (options.output / "fitted.toml", writing.sampler_input(found))]:
        with replacing(path) as file:
            file.write(text)
        if not is_stream(path):
            tell(terminal, str(path))
    for name, table in writing.tables(found).items():
        export(table, options.output / f"{name}.csv")
        tell(terminal, str(options.output / f"{name}.csv"))
    drawn = {name: charts.chart(name, found, charm) for name in options.only or _FIGURES}
    with redirect_stdout(terminal):
        write_figures([chart for chart in drawn.values() if chart], options)
    for name in (name for name, chart in drawn.items() if chart is None):
        remark(f"no figure {name}: the cuts leave too few points for it")
