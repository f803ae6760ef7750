"""The command line, the output streams, `check` and `solve`."""

import json
import os
import pty
import re
import signal
import subprocess
import tomllib

import h5py
import pytest

from program import EXECUTABLE, differences, results_of, summary_in, wait_until
from scans import ENDLESS, SMALL


def test_help_and_version(bfklmpi):
    text = bfklmpi.run("--help").stdout
    for word in "check status reduce solve --output --json --set --threads --max-time --overwrite --ranks".split():
        assert word in text
    assert "--threads" not in bfklmpi.run("reduce", "--help").stdout.partition("Examples")[0]
    assert re.match(r"bfklmpi \d+\.\d+\.\d+ ", bfklmpi.run("--version").stdout)


@pytest.mark.parametrize("arguments, cause", [
    ([], "name an input file"),
    (["absent.toml"], "absent.toml"),
    (["stauts", "scan.toml"], "'stauts' is not a command"),
    (["scan.toml", "--thread", "2"], "--thread"),
    (["scan.toml", "--threads", "0"], "--threads"),
    (["scan.toml", "--threads", "1.5"], "--threads"),
    (["scan.toml", "--max-time", "soon"], "--max-time"),
    (["scan.toml", "--set", "scan.chains=-1"], "scan.chains"),
    (["scan.toml", "--output", "scan.toml", "--overwrite"], "it is the input file"),
    (["scan.toml", "--output", "."], "folder"),
    (["scan.toml", "--output", "absent/scan.h5"], "the folder absent does not exist"),
    (["scan.toml", "--json", "absent/scan.json"], "the folder absent does not exist"),
    (["scan.toml", "--json", "./scan.h5"], "it is a result file"),
    (["scan.toml", "--json", "scan.toml"], "it is the input file"),
    (["reduce", "absent.h5"], "absent.h5 cannot be read"),
    (["reduce", "scan.toml"], "not an HDF5 file"),
])
def test_bad_usage_gets_one_line_and_writes_nothing(bfklmpi, arguments, cause):
    bfklmpi.write_input(**ENDLESS)
    outcome = bfklmpi.run(*arguments, status=2)
    assert cause in outcome.error
    assert (outcome.stdout, outcome.stderr.count("\n")) == ("", 1)
    assert bfklmpi.files() == ["scan.toml"]


def test_an_unknown_instruction_set_is_refused(bfklmpi):
    outcome = bfklmpi.run(bfklmpi.write_input(**SMALL), env={"BFKL_INSTRUCTION_SET": "MMX"}, status=2)
    assert "BFKL_INSTRUCTION_SET" in outcome.error


def test_results_go_to_standard_output_and_to_the_json_file(bfklmpi):
    outcome = bfklmpi.run("--json", "out.json", "--set", "scan.seed=3", bfklmpi.write_input(**SMALL), ranks=2)
    assert "G [GeV^-2]" in outcome.stdout and "G [GeV^-2]" not in outcome.stderr
    summary = json.loads((bfklmpi.folder / "out.json").read_text())
    assert summary == summary_in(bfklmpi.folder / "scan.h5")
    run = summary["run"]
    assert 0 < run["sampling_seconds"] + run["merge_seconds"] < run["wall_seconds"]
    assert run["cpu_seconds"] > 0 and run["build"]["version"] in bfklmpi.run("--version").stdout


def test_results_that_cannot_be_printed_are_a_failure(bfklmpi):
    assert "No space left" in bfklmpi.run(bfklmpi.write_input(**SMALL), "--json", "/dev/full", status=1).error


def test_long_paths_with_spaces_quotes_and_other_letters(bfklmpi):
    folder = "l'été \"α\" {0}: 100%s/" + "long " * 50
    (bfklmpi.folder / folder).mkdir(parents=True)
    scan = bfklmpi.write_input(f"{folder}/ü 'x'.toml", **SMALL)
    output = f"{folder}/é \"y\".h5"
    summary = bfklmpi.summary(scan, "--output", output, ranks=2)
    assert results_of(bfklmpi.summary("reduce", output)) == results_of(summary)
    assert bfklmpi.summary("status", scan, "--output", output)["complete"]
    bfklmpi.run(scan)
    assert differences(bfklmpi.folder / "ü 'x'.h5", bfklmpi.folder / output) == []


def test_an_output_that_is_a_link_stays_one(bfklmpi):
    (bfklmpi.folder / "scratch").mkdir()
    (bfklmpi.folder / "scan.h5").symlink_to("scratch/big.h5")
    bfklmpi.run(bfklmpi.write_input(**SMALL))
    assert (bfklmpi.folder / "scan.h5").is_symlink()
    assert summary_in(bfklmpi.folder / "scratch/big.h5")["complete"]


def test_progress_is_plain_lines_in_a_log(bfklmpi):
    job = bfklmpi.start(bfklmpi.write_input(**ENDLESS))
    wait_until(lambda: re.search(r"0% done, 0 of 4 chains, about .* left\n", job.log()))
    assert "\033" not in job.log()


def test_a_scan_of_one_rapidity_is_not_warned_of_its_missing_intercept(bfklmpi):
    table = bfklmpi.run(bfklmpi.write_input(alpha_s=[0.05, 0.1], Y=10), "--json", "scan.json").stdout
    assert "No intercept" in table and "Warnings" not in table
    assert summary_in(bfklmpi.folder / "scan.h5")["intercepts"][0]["warnings"]


def test_max_time_stops_an_endless_run(bfklmpi):
    assert "carries on" in bfklmpi.run(bfklmpi.write_input(**ENDLESS), "--max-time", "00:00:01", status=75).stderr


def test_progress_is_one_line_on_a_terminal_and_ctrl_c_stops_cleanly(bfklmpi):
    terminal, program_side = pty.openpty()
    command = [EXECUTABLE, bfklmpi.write_input(**ENDLESS), "--max-time", "300"]
    with subprocess.Popen(command, cwd=bfklmpi.folder, stderr=program_side, env=bfklmpi.environment) as process:
        os.close(program_side)
        shown = b""
        while shown.count(b"left") < 2:
            shown += os.read(terminal, 1000)
        process.send_signal(signal.SIGINT)
    os.close(terminal)
    assert re.search(rb"left\033\[K\r0% done", shown)
    assert process.returncode == 75


def test_check_shows_the_input_and_a_fair_forecast(bfklmpi):
    scan = bfklmpi.write_input(**SMALL, tables='[output]\nladders = "all"')
    text = bfklmpi.run("check", scan).stdout
    assert tomllib.loads(text)["model"]["mu"] == 0.5
    assert "tasks: 24" in text and "CPU time" in text and "peak disk use" in text
    forecast = bfklmpi.summary("check", scan)
    assert bfklmpi.files() == ["scan.toml"]
    bfklmpi.run(scan)
    size = (bfklmpi.folder / "scan.h5").stat().st_size
    assert 0.6 < forecast["file_bytes"] / size < 1.6
    assert 1.2 < forecast["peak_disk_bytes"] / size < 3.2
    assert "model.mu" in bfklmpi.run("check", scan, "--set", "model.mu=1").stderr


def test_solve_writes_its_own_kind_of_file(bfklmpi):
    scan = bfklmpi.write_input(alpha_s=0.05, Y=10, chains=2, samples=1000)
    summary = bfklmpi.summary("solve", scan, ranks=2)
    with h5py.File(bfklmpi.folder / "scan.solve.h5") as file:
        assert file.attrs["kind"] == "solver" and "tasks" not in file
        assert file["points/green"][0] == summary["points"][0]["green"]["value"]
    assert results_of(bfklmpi.summary("solve", scan)) == results_of(summary)
    assert "--overwrite" in bfklmpi.run("solve", scan, "--set", "model.mu=1", status=2).error

    bfklmpi.run(scan)
    before = {name: (bfklmpi.folder / name).read_bytes() for name in bfklmpi.files()}
    for arguments in (["solve", scan, "--output", "scan.h5", "--overwrite"],
                      [scan, "--output", "scan.solve.h5"],
                      [scan, "--output", "scan.solve.h5", "--overwrite"],
                      ["reduce", "scan.h5", "scan.solve.h5"],
                      ["reduce", "scan.h5", "--output", "scan.solve.h5", "--overwrite"]):
        assert re.search("the (solver|Monte Carlo)'s results", bfklmpi.run(*arguments, status=2).error)
    assert {name: (bfklmpi.folder / name).read_bytes() for name in bfklmpi.files()} == before
