"""The inputs of the sample files, and plain readers of those files that share nothing with the tools."""

import csv
import json
from html.parser import HTMLParser
from pathlib import Path

import h5py
import numpy as np

_SCAN = dict(alpha_s=0.1, Y=[10, 20, 30, 40, 50], chains=2, samples=2000)
_SHORT = dict(alpha_s=0.15, Y=[1, 4], chains=2, samples=2000)
_DIJETS = '[process]\nkind = "dijet"\nk_min = 20\n[model]\nmu = 0.02\n'

KINDS = {
    "exact": _SCAN | dict(alpha_s=[0.1, "running"], tables="[sampler]\nsweeps = 1"),
    "paper": _SCAN | dict(alpha_s=["running", 0.1], Y=[5, 10], samples=400,
                          tables='[sampler]\nmethod = "paper"\nsweeps = 20'),
    "solver": dict(alpha_s=[0.1, "running"], Y=[10, 50]),
    "heavy": _SCAN | dict(tables="[model]\nmu = 1"),
    "dy_min": _SCAN | dict(tables="[model]\ndy_min = 1"),
    "collinear": _SCAN | dict(tables='[model]\nconstraint = "collinear"'),
    "dijets": _SHORT | dict(tables=_DIJETS + "[jets]\nradius = 0.4\npt_min = 20"),
    "one_point": _SCAN | dict(Y=20, samples=20_000, tables='[output]\nladders = "all"'),
    "no_ladders": _SCAN | dict(tables="[output]\nladders = 0"),
    "tiny": _SCAN | dict(Y=[0.01, 5], chains=1, samples=1, tables="[output]\nbins = 1"),
    "merged": None,
}
_PHOTONS = '[process]\nkind = "impact"\n[process.a]\nphoton = ["T", "L"]\nQ = 10\n[process.b]\nphoton = "T"\nQ = 5\n'
_SIGNED_TABLE = "q = [1, 3, 10]\nphi = [-1, -1, 5]"
# These have tests of their own.
STUDIES = {
    "paper_fitted": KINDS["paper"] | dict(Y=[5, 7, 10]),
    "axes": _SHORT | dict(alpha_s=[0.15, "running"], Y=[2, 4, 6], chains=1,
                          tables="[model]\nmu = [1, 0.5]\nq_b = [30, 3, 10]"),
    "photons": _SHORT | dict(tables=_PHOTONS + "[model]\nmu = 0.01"),
    "charmed_photons": _SHORT | dict(tables=_PHOTONS + "mass = 1.4"),
    "dis": dict(alpha_s=0.2, Y=[5, 7], chains=1, samples=4000,
                tables='[process]\nkind = "dis"\nQ2 = [6.5, 45]\nproton.soft = 0.3'),
    "negative": _SHORT | dict(Y=[1, 2, 4], samples=10_000,
                              tables=_PHOTONS.replace('photon = ["T", "L"]\nQ = 10', _SIGNED_TABLE)
                              + '[output]\nladders = "all"'),
    "kernels": dict(alpha_s=0.13, Y=2, chains=2, samples=20_000, tables=(
        '[model]\nkernel = ["ll", "nll"]\nn_f = 5\nmu = 0.1\nq_a = 35\nq_b = [50, 100, 350]')),
    "unfitted": dict(alpha_s=[0.05, 0.1], Y=[2, 4], chains=1, samples=500, tables='[model]\nkernel = "nll"'),
    "cancelling": dict(alpha_s=[0.1, "running"], Y=50, chains=1, samples=4000,
                       tables='[model]\nkernel = "nll_resummed"'),
    "thresholds": dict(alpha_s=0.1, Y=1, chains=1, samples=10,
                       tables='[process]\nkind = "dijet"\nk_min = [20, 30]\nk_max = ["none", 100]'),
    "added": dict(alpha_s=0.2, Y=[4, 6, 8], chains=1, samples=2000, intercept_precision=0.02),
}


def make_sample(program, kind):
    if kind == "merged":
        parts = [program.write_input(f"part{seed}.toml", **_SHORT, seed=seed) for seed in (1, 2)]
        for part in parts:
            program.run(part)
        program.run("reduce", "part1.h5", "part2.h5", "--output", "merged.h5")
    else:
        name = program.write_input(f"{kind}.toml", **(KINDS | STUDIES)[kind])
        program.run(*["solve"] * (kind == "solver"), name, "--output", f"{kind}.h5")
    return program.folder / f"{kind}.h5"


def raw_ladders(path, point):
    """(row, weight, dy, qx, qy) of each of a point's ladders."""
    with h5py.File(path) as file:
        columns = {name: dataset[:] for name, dataset in file["ladders"].items()}
    offset = columns["offset"]
    return [
        (row, columns["weight"][row], *(columns[c][offset[row]:offset[row + 1]] for c in ("dy", "qx", "qy")))
        for row in np.flatnonzero(columns["point"] == point)
    ]


def rewrite_summary(path, change):
    """As another version of the program might have written it. `change` edits the parsed JSON."""
    with h5py.File(path, "r+") as file:
        summary = json.loads(file.pop("summary")[()])
        change(summary)
        file["summary"] = json.dumps(summary)


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.tags, self.texts, self.elements = [], [], []
        self.feed(Path(path).read_text(encoding="utf-8"))

    def handle_starttag(self, tag, attributes):
        self.tags.append((tag, dict(attributes)))

    def handle_data(self, text):
        self.texts.append(text)
        if self.tags and text.strip():
            self.elements.append((self.tags[-1], text))

    def cells(self, heading):
        """The texts in the tables' columns of that heading."""
        return [text for (tag, attributes), text in self.elements if attributes.get("data-label") == heading]

    def values(self, tag, attribute):
        return [attributes[attribute] for name, attributes in self.tags if name == tag]


def read_csv(path):
    with open(path, newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file))
