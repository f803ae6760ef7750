"""A reader can follow the README and the task pages, and every link in the manual leads somewhere.

Each page starts in an empty folder. Its `sh` and `python` blocks are run, and its `toml` blocks are checked as inputs.
A `cpp` block is saved as mine.cpp, and a `toml` block as mine.toml. A `text` block shows output of the block before it,
and must agree with the real output.
"""

import math
import re
import shutil
import sys

import pytest

from program import EXECUTABLE, ROOT, Job

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
BLOCK = re.compile(r"^```(\w*)\n(.*?)^```", re.MULTILINE | re.DOTALL)
ESTIMATE = re.compile(r"(-?\d+)(?:\.(\d+))?\((\d+)\)(e[-+]\d+)?")

# The only commands that do not run as they are printed: the main job is cut down, and the tests do not start again.
CHANGED = {
    "jobs/run.sh": "jobs/run.sh --set scan.chains=1 --set scan.intercept_precision=1e-2",
    "tests/run.sh": "bash -n tests/run.sh",
}


def estimates_in(line):
    """Each is (value, error, systematic). An intercept's systematic is printed after it."""
    found = []
    for match in ESTIMATE.finditer(line):
        whole, part, error, exponent = match.groups("")
        unit = float(f"1{exponent}") / 10 ** len(part)
        is_intercept = line[:match.start()].rstrip().endswith("asymptotic")
        systematic = float(line[match.end():].split()[0]) if is_intercept else 0
        found.append((int(whole + part) * unit, int(error) * unit, systematic))
    return found


def agree(shown, printed):
    """The words up to the first estimate are equal, and all estimates lie within four standard deviations."""
    ours, theirs = estimates_in(shown), estimates_in(printed)
    if ESTIMATE.split(shown)[0].split() != ESTIMATE.split(printed)[0].split() or len(ours) != len(theirs):
        return False
    return all(abs(a - b) <= 4 * math.hypot(a_error, b_error) + a_systematic + b_systematic
               for (a, a_error, a_systematic), (b, b_error, b_systematic) in zip(ours, theirs))


def missing_lines(shown, printed):
    # The column `negative` comes and goes with a single rare ladder.
    shown, printed = (re.sub(r"(?m) +negative$", "", text).splitlines() for text in (shown, printed))
    return [line for line in shown if line.strip() and not any(agree(line, other) for other in printed)]


@pytest.fixture
def follow(bfklmpi):
    """Follows a page, and checks that the files that its prose names have been written."""
    folder = bfklmpi.folder
    # The job scripts lie as in an installation, where they build nothing.
    shutil.copytree(ROOT / "jobs", folder / "share" / "bfklmpi" / "jobs")
    links = {"jobs": folder / "share" / "bfklmpi" / "jobs", "bin/bfklmpi": EXECUTABLE, "build": EXECUTABLE.parent,
             "bin/bfkl": ROOT / "tools" / "bfkl", **{name: ROOT / name for name in ("docs", "tests", "tools")}}
    for name, target in links.items():
        (folder / name).parent.mkdir(exist_ok=True)
        (folder / name).symlink_to(target)
    bfklmpi.environment.update(BFKL_PYTHON=sys.executable, PATH=f"{folder}/bin:{bfklmpi.environment['PATH']}")

    def run(*command):
        return Job(command, cwd=folder, env=bfklmpi.environment).wait(seconds=900).stdout

    def follow_page(page):
        text = (ROOT / page).read_text()
        printed = ""
        for language, block in BLOCK.findall(text):
            if language == "sh":
                lines = (CHANGED.get(line.partition("#")[0].strip(), line) for line in block.splitlines())
                printed = run("bash", "-euo", "pipefail", "-c", "\n".join(lines))
            elif language == "python":
                printed = run("tools/bfkl", "python", "-c", block)
            elif language == "cpp":
                (folder / "mine.cpp").write_text(block)
            elif language == "toml":
                (folder / "mine.toml").write_text(block)
                bfklmpi.run("check", "mine.toml")
            else:
                assert language == "text", f"cannot follow this block:\n{block}"
                assert not missing_lines(block, printed), printed
        named = re.findall(r"`([\w./-]+\.(?:h5|png|csv|html|toml))`", BLOCK.sub("", text))
        assert named and [name for name in named if not (folder / name).is_file()] == []

    return follow_page


@pytest.mark.parametrize("page", ["README.md", "docs/parameter-study.md", "docs/own-observable.md"])
def test_a_reader_can_follow(follow, page):
    follow(page)


def test_a_reader_can_follow_the_lhc_prediction(follow, needs_lhapdf):
    follow("docs/collider.md")


def test_a_reader_can_compare_with_data(follow, bfklmpi, needs_lhapdf, rivet_bin):
    bfklmpi.environment["PATH"] += f":{rivet_bin}"
    follow("docs/data.md")


@pytest.mark.parametrize("printed, same", [
    ("0.1  asymptotic  0.2660(1)  0.001  5.20(2)e+06", True),
    ("0.1  asymptotic  0.2670(1)  0.001  5.20(2)e+06", False),
    ("0.1  asymptotic  0.2660(1)  0.001  5.20(2)e+05", False),
    ("0.2  asymptotic  0.2660(1)  0.001  5.20(2)e+06", False),
])
def test_stale_output_would_be_noticed(printed, same):
    assert agree("0.1 asymptotic 0.26478(5) 0.0001 5.190(18)e+06", printed) == same


def prose(page):
    return BLOCK.sub("", page.read_text())


def anchors(page):
    """Those that GitHub makes of the headings."""
    headings = re.findall(r"^#+ (.*)", prose(page), re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", heading).lower().replace(" ", "-") for heading in headings}


def links(page):
    """Each is (file, anchor)."""
    targets = re.findall(r"\]\(([^)\s]+)\)", re.sub(r"`[^`\n]*`|(?m:^    .*)", "", prose(page)))
    parts = (target.partition("#") for target in targets if not target.startswith("https://"))
    return [((page.parent / name).resolve() if name else page, anchor) for name, _, anchor in parts]


def test_every_link_and_anchor_resolves():
    broken = [f"{page.name}: {file.name}#{anchor}" for page in PAGES for file, anchor in links(page)
              if not file.exists() or anchor and anchor not in anchors(file)]
    assert broken == []


def test_the_readme_links_to_every_page():
    assert set(PAGES[1:]) - {file for file, _ in links(PAGES[0])} == set()


def test_every_page_that_the_sources_name_exists():
    files = [path for name in ("src", "include", "jobs", "tools", "tests") for path in (ROOT / name).rglob("*")
             if path.suffix in (".cpp", ".hpp", ".cmake", ".py", ".sh", ".sbatch", ".toml")]
    named = {name for path in files for name in re.findall(r"docs/[\w-]+\.md", path.read_text())}
    assert named and {name for name in named if not (ROOT / name).is_file()} == set()


def test_the_citation_has_the_programs_version(bfklmpi):
    version = bfklmpi.run("--version").stdout.split()[1]
    assert f"\nversion: {version}\n" in (ROOT / "CITATION.cff").read_text()
