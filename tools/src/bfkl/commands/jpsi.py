"""draw J/psi production at large |t| over H1's and ZEUS's data, with the coupling fitted to them"""

import sys
from argparse import ArgumentParser, Namespace
from dataclasses import asdict

from ..errors import BfklError
from ..export import export
from ..output import tell
from ..tables import Table
from . import add_figure_flags, write_figures


def add_flags(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("--alpha-s", type=float, metavar="A", help="draw this coupling instead of fitting one")
    add("--mu", type=float, default=0.5, help="the gluon mass in GeV (default: %(default)s)")
    add("--pdf", default="NNPDF31_nlo_as_0118_luxqed", metavar="SET", help="LHAPDF's name (default: %(default)s)")
    add_figure_flags(parser, "jpsi")


def run(options: Namespace) -> None:
    from .. import jpsi
    from ..figures.transfer import jpsi_chart

    least, most = jpsi.COUPLINGS
    if options.alpha_s is not None and not least <= options.alpha_s <= most:
        raise BfklError(f"--alpha-s must be from {least} to {most}, not {options.alpha_s:g}")
    if set(options.only) - {"jpsi"}:
        raise BfklError("--only: the one figure is called jpsi")
    options.only = ["jpsi"]

    data = jpsi.measurements()
    prediction = jpsi.Prediction(data, options.mu, options.pdf)
    if is_fitted := options.alpha_s is None:
        alpha_s, error = prediction.fitted_coupling()
        coupling = f"{alpha_s:.4f} ± {error:.4f}, fitted to these data"
    else:
        alpha_s, coupling = options.alpha_s, f"{options.alpha_s:g}, chosen and not predicted"
    ours = prediction(alpha_s)
    quality = f"{prediction.chi2(alpha_s):.1f} for {len(data)} points"

    heading = rf"$\alpha_s$ = {coupling}; $\chi^2$ = {quality}; $\mu$ = {options.mu:g} GeV"
    write_figures([jpsi_chart(data, ours, heading)], options)
    rows = [{**asdict(datum), "ours": float(value), "alpha_s": alpha_s, "alpha_s_fitted": is_fitted}
            for datum, value in zip(data, ours)]
    path = options.output / "jpsi.csv"
    export(Table(list(rows[0]), (list(row.values()) for row in rows)), path)
    tell(sys.stdout, str(path))
    tell(sys.stdout, f"alpha_s = {coupling}; chi2 = {quality}")
