"""One self-contained page: no scripts, and nothing fetched."""

import base64
import html
from collections.abc import Iterable, Iterator
from importlib import resources

from .figures import charts, omissions
from .keys import flatten, in_words, listed
from .output import visible
from .report_tables import MOST_ROWS, OWN_TITLE, TextTable, intercept_table, point_tables
from .study import Series, Study, value_of
from .version import __version__

_POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'"
_MOST_PLACES = 12
_MOST_OPEN_ROWS = 30
_HOW_TO_READ = (
    "0.2375(12) is 0.2375 ± 0.0012. An error is one standard deviation, or the solver's grid error. "
    "“The paper”, or HKK, is Haakman, Kancheli and Koch, hep-ph/9610528."
)


def report(study: Study) -> str:
    sections = {
        "Intercepts": _intercepts(study), "Warnings": _warnings(study), "Tables": _tables(study),
        "Figures": _figures(study), "Input": _inputs(study), "Build": _builds(study),
    }
    if not any(results.intercepts for results in study.files):
        del sections["Intercepts"]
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
{_note(_HOW_TO_READ)}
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
        cells = (_element("td", row[heading], data_label=heading) if row.get(heading) else '<td class="empty">–</td>'
                 for heading in headings)
        yield f"<tr>{''.join(cells)}</tr>"
    yield "</tbody></table></div>"
    if table.left_out:
        yield _note(f"{table.left_out:,} more rows are left out; bfkl export gives them all.")


def _descriptions(study: Study) -> Iterator[str]:
    for index, results in enumerate(study.files):
        own = [series for series in study.series if series.file == index]
        facts = [in_words("sampler.method", results.method), study.keys.text(_shared_model(own))]
        facts += [f"a scan over {', '.join(results.axes)}"] if results.axes else []
        facts += [f"{len(results.points):,} point{'s' if len(results.points) > 1 else ''}"]
        number = f"File {index + 1}, " if len(study.files) > 1 else ""
        yield f"{number}{study.names[index]}: {', '.join(filter(None, facts))}"


def _shared_model(group: list[Series]) -> dict[str, object]:
    """What all the series agree on, but for what goes without saying."""
    shared = {}
    for key in group[0].physics if group else []:
        values = {series.physics[key] for series in group} - {None}
        if len(values) == 1 and key != "sampler.method" and not values & {"none", "ladder", 0}:
            shared[key] = values.pop()
    return shared


def _intercepts(study: Study) -> Iterator[str]:
    limits, others = intercept_table(study, ["asymptotic"]), intercept_table(study, ["acceptance", "mean_ladder"])
    if limits.rows:
        yield _element("h3", "The intercept to quote: the limit Y → ∞")
        yield from _table(limits)
        yield _note(
            "Add the systematic error, which covers the extrapolation. LL BFKL is 4 ln 2 · 3αₛ/π, the limit at "
            "leading order without δy_min or a constraint."
            + " For the colour octet it is the gluon's trajectory."
            * any(series.physics.get("process.colour") == "octet" for series in study.series)
        )
    if missing := [series for series in study.series if series.intercept.asymptotic is None]:
        share = f" for {len(missing)} of the {len(study.series)} models" * bool(limits.rows)
        yield _element("p", f"There is no intercept to quote{share}. The warnings say why.")
    if others.rows:
        yield _element("h3", "The paper's fits, on a finite range of Y")
        yield from _table(others)
        yield _note("These fit ln σ = c + ΔY − ½ ln Y. Their Δ depends on the range of Y, and their error is "
                    "statistical only: they are for comparison with the paper, not estimates of the limit.")


def _warnings(study: Study) -> Iterator[str]:
    """Each text stands once, followed by all the places where it holds."""
    places: dict[str, list[str]] = {}
    for index, results in enumerate(study.files):
        name = study.names[index] if len(study.files) > 1 else ""
        for warning in results.warnings:
            places.setdefault(results.without_folders(warning), []).append(name)
        for series in (series for series in study.series if series.file == index):
            settings = study.keys.text({key: value_of(key, series) for key in series.intercept.settings})
            model = ", ".join(filter(None, [name, f"αₛ = {series.alpha_s}", settings]))
            for warning in series.intercept.warnings:
                places.setdefault(results.without_folders(warning), []).append(model)
            for warning in dict.fromkeys(warning for point in series.points for warning in point.warnings):
                spans = listed(point.setting(study.abscissa) for point in series.points if warning in point.warnings)
                place = f"{model}, {study.keys[study.abscissa].symbol} = {spans}"
                places.setdefault(results.without_folders(warning), []).append(place)
    items = []
    for warning, found in list(places.items())[:MOST_ROWS]:
        more = [f"and {len(found) - _MOST_PLACES:,} more"] * (len(found) > _MOST_PLACES)
        items.append(f"<li>{_escaped(warning)}{_note(' · '.join(filter(None, found[:_MOST_PLACES] + more)))}</li>")
    yield f"<ul>{''.join(items)}</ul>" if items else _element("p", "None.")
    if len(places) > MOST_ROWS:
        yield _note(f"{len(places) - MOST_ROWS:,} more are left out; bfkl export gives them all.")


def _tables(study: Study) -> Iterator[str]:
    for index, table in enumerate(point_tables(study)):
        shown = (index == 0 or table.title.startswith(OWN_TITLE)) and len(table.rows) <= _MOST_OPEN_ROWS
        yield ("<details open>" if shown else "<details>") + _element("summary", table.title)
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
            yield _element("pre", results.without_folders(text)) + "</details>"


def _builds(study: Study) -> Iterator[str]:
    for name, results in zip(study.names, study.files):
        yield _element("h3", name) + "<dl>"
        run = dict(results.summary["run"])
        for key, value in flatten(run.pop("build", {}) | run):
            if value is not None:
                text = f"{value:.2f}" if isinstance(value, float) else str(value)
                yield "<div>" + _element("dt", key.replace("_", " ")) + _element("dd", text) + "</div>"
        yield "</dl>"
