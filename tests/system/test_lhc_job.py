"""jobs/lhc.sh, which takes a collider's events through the real Rivet."""

import csv
import re
import shutil
import subprocess
import sys

import pytest

from program import EXECUTABLE, ROOT, summary_in


def test_rivet_reads_the_events_from_a_pipe_and_finds_the_summarys_cross_section(bfklmpi, needs_lhapdf, rivet_bin):
    # Laid out as an installed copy, the job builds nothing.
    folder = bfklmpi.folder
    jobs = shutil.copytree(ROOT / "jobs", folder / "share" / "bfklmpi" / "jobs")
    (folder / "bin").mkdir()
    (folder / "bin" / "bfklmpi").symlink_to(EXECUTABLE)
    (folder / "bin" / "bfkl").symlink_to(ROOT / "tools" / "bfkl")
    variables = dict(PATH=f"{folder}/bin:{bfklmpi.environment['PATH']}:{rivet_bin}", BFKL_PYTHON=sys.executable)
    flags = ["--set", "scan.chains=1", "--set", "output.ladders=500", "--set", "scan.Y={edges=[3,4,6]}"]
    done = subprocess.run([jobs / "lhc.sh", "cms_2760", *flags], cwd=folder, env=bfklmpi.environment | variables,
                          capture_output=True, text=True, timeout=600)
    assert done.returncode == 0, done.stderr

    points = summary_in(folder / "lhc" / "cms_2760.h5")["points"]
    totals = [(point["Y_high"] - point["Y_low"]) * point["cross_section"]["value"] for point in points]
    yoda = (folder / "lhc" / "cms_2760.yoda").read_text()
    stated = re.search(r"ESTIMATE0D_V3 /_XSEC\n.*?# value.*?\n(\S+)", yoda, re.DOTALL)
    assert float(stated[1]) == pytest.approx(sum(totals), rel=1e-6)

    with open(folder / "lhc" / "cms_2760.csv") as file:
        rows = [row for row in csv.DictReader(file) if row["histogram"] == "d08-x01-y01"]
    contents = [float(row["value"]) * (float(row["x_high"]) - float(row["x_low"])) for row in rows]
    # A jet differs from its end parton only by the gluons that it catches, so few events change their bin.
    assert [sum(contents[:2]), sum(contents[2:])] == pytest.approx(totals, rel=0.1)
    assert float(rows[0]["data"]) == 189_460
    assert float(rows[0]["band_low"]) < float(rows[0]["value"]) < float(rows[0]["band_high"])
    assert (folder / "lhc" / "CMS_2021_I1963239_d08-x01-y01.png").exists()
