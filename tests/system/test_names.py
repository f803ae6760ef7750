"""Any name that the program accepts it can read back, and no file that it writes shows the user's folders."""

import os

import h5py
import pytest

from scans import run_and_stop
from test_user_observable import build_library, source

TINY = dict(alpha_s=0.1, Y=2, chains=2, samples=600)
IMPACT = '[process]\nkind = "impact"\nb = { photon = "T", Q = 5 }\n'
TABLE = "q,phi\n1,1\n10,2\n"


@pytest.mark.parametrize("name", ["a\tb\nc\x7f", "a\\n \"b\" 'c' #=é", os.fsdecode(b"caf\xe9")], ids=repr)
def test_an_odd_name_reads_back(bfklmpi, name):
    (bfklmpi.folder / f"{name}.csv").write_text(TABLE)
    run = [bfklmpi.write_input(f"{name}.toml", **TINY, tables=IMPACT), "--set", f"process.a.table={name}.csv"]
    run_and_stop(bfklmpi, *run, output=f"{name}.h5")
    bfklmpi.run(*run)
    assert bfklmpi.summary(*run)["run"]["tasks_computed"] == 0
    bfklmpi.run("reduce", f"{name}.h5", "--set", "analysis.fit_Y=[1, 3]")
    bfklmpi.run("export", f"{name}.h5")
    with h5py.File(bfklmpi.folder / f"{name}.h5") as file:
        (bfklmpi.folder / "stored.toml").write_bytes(file["inputs"][0])
    bfklmpi.run("check", "stored.toml")


def test_no_output_holds_an_absolute_path(bfklmpi):
    private, out = bfklmpi.folder / "private", bfklmpi.folder / "out"
    for folder, table in [(private, TABLE), (private / "other", TABLE + "20,1\n"), (out, "")]:
        folder.mkdir()
        (folder / "t.csv").write_text(table)
    tables = f"""{IMPACT}a.table = ['{private}/t.csv', '{private}/other/t.csv']
[observable]\nfile = '{build_library(private, source())}'\n[output]\nfile = '{out}/scan.h5'\n"""
    scan = bfklmpi.folder / bfklmpi.write_input(**TINY, tables=tables)

    def check_outputs():
        files = [path for path in out.rglob("*") if path.is_file()]
        assert len(files) > 2 and not [path for path in files if bytes(bfklmpi.folder) in path.read_bytes()]

    run_and_stop(bfklmpi, scan, output="out/scan.h5")
    bfklmpi.run("status", scan, "--json", out / "status.json")
    check_outputs()
    labels = [point["settings"]["process.a.table"] for point in bfklmpi.summary(scan)["points"]]
    assert labels == ["t.csv", "t.csv (2)"]
    bfklmpi.run("check", scan, "--json", out / "check.json")
    bfklmpi.run("solve", scan, "--json", out / "solve.json")
    bfklmpi.run("reduce", out / "scan.h5", "--output", out / "again.h5", "--json", out / "again.json")
    bfklmpi.run("export", out / "scan.h5", "--point", "0")
    check_outputs()
