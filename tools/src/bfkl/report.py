"""One self-contained page: no scripts, and nothing fetched."""

import base64
import html
from collections.abc import Iterable, Iterator
from importlib import resources

from .figures import charts, omissions
from .output import visible
from .report_tables import MOST_ROWS, TextTable, intercept_table, point_tables
from .results import flatten, listed
from .study import Study
from .version import __version__

_POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'"
_METHODS = {"exact": "exact ladders", "paper": "the paper's method", "solver": "the deterministic solver"}


def report(study: Study) -> str:
    sections = {
        "Intercepts": _intercepts(study), "Warnings": _warnings(study), "Tables": _tables(study),
        "Figures": _figures(study), "Input": _inputs(study), "Build": _builds(study),
    }
    title = "bfklmpi: " + (study.names[0] if len(study.files) == 1 else f"{len(study.files)} files")
    style = resources.files(__package__).joinpath("report.css").read_text(encoding="utf-8")
    links = "".join(f'<a href="#{name.lower()}">{name}</a>' for name in sections)
    body = "\n".join(
        f'<section id="{name.lower()}">\n<h2>{name}</h2>\n' + "\n".join(parts) + "\n</section>"
        for name, parts in sections.items()
    )
    return f"""<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="{_POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1">
{_element("title", title)}
<style>
{style}</style>
</head>
<body>
<header>
{_element("h1", title)}
{_list(_descriptions(study))}
<nav>{links}</nav>
</header>
<main>
{body}
</main>
<footer>Made by bfkl {__version__}.</footer>
</body>
</html>
"""


def _escaped(text: str, keep_lines: bool = False) -> str:
    return html.escape("\n".join(map(visible, text.split("\n"))) if keep_lines else visible(text))


def _element(tag: str, text: str, **attributes: str) -> str:
    """All text from files and from the user passes through here."""
    names = (name.rstrip("_").replace("_", "-") for name in attributes)
    pairs = "".join(f' {name}="{_escaped(value)}"' for name, value in zip(names, attributes.values()))
    return f"<{tag}{pairs}>{_escaped(text, keep_lines=tag == 'pre')}</{tag}>"


def _note(text: str) -> str:
    return _element("p", text, class_="note")


def _list(items: Iterable[str]) -> str:
    return "<ul>" + "".join(_element("li", item) for item in items) + "</ul>"


def _table(table: TextTable) -> Iterator[str]:
    headings = table.headings
    yield '<div class="table"><table>'
    yield "<thead><tr>" + "".join(_element("th", heading) for heading in headings) + "</tr></thead><tbody>"
    for row in table.rows:
        cells = (_element("td", row[heading] or "–", data_label=heading) for heading in headings)
        yield f"<tr>{''.join(cells)}</tr>"
    yield "</tbody></table></div>"
    if table.left_out:
        yield _note(f"{table.left_out:,} more rows are left out; bfkl export gives them all.")


def _descriptions(study: Study) -> Iterator[str]:
    for index, results in enumerate(study.files):
        first = results.points[0]
        facts = [_METHODS.get(results.method, results.method)]
        facts += [f"q_max = {first['q_max']:g} GeV"] if first["q_max"] else []
        facts += [f"dijets above {first['k_min']:g} GeV"] if first["process"] == "dijet" else []
        facts += [f"μ = {first['mu']:g} GeV"]
        facts += [f"dy_min = {first['dy_min']:g}"] if first["dy_min"] else []
        facts += ["collinear constraint"] if first["constraint"] == "collinear" else []
        facts += [f"{len(results.points):,} point{'s' if len(results.points) > 1 else ''}"]
        yield f"{study.names[index]}: {', '.join(facts)}"


def _intercepts(study: Study) -> Iterator[str]:
    if any(series.intercept.fits for series in study.series):
        yield from _table(intercept_table(study))
        yield _note(
            "0.2375(12) is 0.2375 ± 0.0012, one standard deviation or the solver's grid error. Asymptotic is "
            "the limit of infinite Y. Acceptance is the paper's fit on the scan's own Y, and need not agree "
            "with it. BFKL is 4 ln 2 · 3αₛ/π, which holds without dy_min or a constraint."
        )
    else:
        yield _element("p", "These results give no intercept; the warnings say why.")


def _warnings(study: Study) -> Iterator[str]:
    lines = []
    for index, results in enumerate(study.files):
        name = f"{study.names[index]}: " if len(study.files) > 1 else ""
        lines += [name + warning for warning in results.warnings]
        for series in (series for series in study.series if series.file == index):
            lines += [f"{name}αₛ = {series.alpha_s}: {warning}" for warning in series.intercept.warnings]
            places: dict[str, list[float]] = {}
            for point in series.points:
                for warning in point.warnings:
                    places.setdefault(warning, []).append(point.Y)
            lines += [f"{name}αₛ = {series.alpha_s}, Y = {listed(Y)}: {text}" for text, Y in places.items()]
    yield _list(lines[:MOST_ROWS]) if lines else _element("p", "None.")
    if len(lines) > MOST_ROWS:
        yield _note(f"{len(lines) - MOST_ROWS:,} more are left out; bfkl export gives them all.")


def _tables(study: Study) -> Iterator[str]:
    for index, table in enumerate(point_tables(study)):
        yield ("<details>" if index else "<details open>") + _element("summary", table.title)
        yield from _table(table)
        yield "</details>"


def _figures(study: Study) -> Iterator[str]:
    for note in omissions(study):
        yield _note(f"Note: {note}.")
    yield '<div class="figures">'
    for chart in charts(study):
        image = base64.b64encode(chart.image("svg")).decode()
        yield f'<figure id="figure-{chart.name}">' + _element("h3", chart.title)
        yield f'<img alt="{_escaped(chart.title)}" src="data:image/svg+xml;base64,{image}">'
        yield _element("figcaption", chart.caption) + "</figure>"
    yield "</div>"


def _inputs(study: Study) -> Iterator[str]:
    for name, results in zip(study.names, study.files):
        count = len(results.inputs)
        for index, text in enumerate(results.inputs):
            yield "<details>" if index else "<details open>"
            yield _element("summary", name if count == 1 else f"{name}, run {index + 1} of {count}")
            yield _element("pre", text) + "</details>"


def _builds(study: Study) -> Iterator[str]:
    for name, results in zip(study.names, study.files):
        yield _element("h3", name) + "<dl>"
        run = dict(results.summary["run"])
        for key, value in flatten(run.pop("build", {}) | run):
            if value is not None:
                text = f"{value:.2f}" if isinstance(value, float) else str(value)
                yield "<div>" + _element("dt", key.replace("_", " ")) + _element("dd", text) + "</div>"
        yield "</dl>"
