"""The commands in the tools' pages run, and give the numbers that the pages quote."""

import math
import re
import shlex
import subprocess
from pathlib import Path

import numpy as np
import pytest

from program import EXECUTABLE, ROOT, Program

BLOCK = re.compile(r"^```(sh|python)\n(.*?)^```", re.MULTILINE | re.DOTALL)
ESTIMATE = re.compile(r"(\d+)\.(\d+)\((\d+)\)")


@pytest.fixture
def follow(command, capsys, tmp_path):
    """Runs a page's blocks in a folder that looks like the checkout, and gives what its Python printed."""
    Path("jobs").symlink_to(ROOT / "jobs")
    Path("build").mkdir()
    Path("build/bfklmpi").symlink_to(EXECUTABLE)

    def run(page, skipped=()):
        printed = ""
        with Program(tmp_path) as program:
            for language, block in BLOCK.findall((ROOT / "docs" / page).read_text()):
                if language == "python":
                    exec(block, {})
                    printed += capsys.readouterr().out
                    continue
                # In this process, the tools need not import their libraries each time.
                script, *lines = re.split(r"^tools/bfkl ", block.replace("\\\n", ""), flags=re.MULTILINE)
                subprocess.run(["bash", "-ec", script], check=True, capture_output=True, env=program.environment)
                for line in lines:
                    if not line.startswith(skipped):
                        command(*shlex.split(line))
        return printed

    return run


def estimates(text):
    return [(float(f"{whole}.{part}"), int(error) / 10 ** len(part)) for whole, part, error in ESTIMATE.findall(text)]


def dipole_born(Q, alpha_s, charges):
    """σ_TT in GeV⁻² from two-gluon exchange between dipoles, which shares no formula with the program."""
    log_r, step = np.linspace(-8, 11, 200, retstep=True)
    r = np.exp(log_r) / Q
    s = np.linspace(-20, 20, 81)
    u = 1 / (4 * np.cosh(s / 2) ** 2)  # z (1 − z), which is also dz/ds
    x = np.outer(r, Q * np.sqrt(u))
    x_K1 = sum(0.25 * x * np.exp(-x * math.cosh(t)) * math.cosh(t) for t in np.arange(0.125, 24, 0.25))
    wave = 3 / 137.036 * charges / math.pi * (x_K1**2 @ ((1 - 2 * u) * u)) * (s[1] - s[0]) * step  # per step in ln r
    small, large = np.minimum.outer(r, r), np.maximum.outer(r, r)
    return wave @ (8 / 9 * 2 * math.pi * alpha_s**2 * small**2 * (1 + np.log(large / small))) @ wave


def test_the_worked_cross_section(follow):
    printed = estimates(follow("impact.md"))
    page = (ROOT / "docs" / "impact.md").read_text()
    quoted = estimates("".join(re.findall(r"^\| [TL]{2} .*", page, re.MULTILINE)))
    assert len(quoted) == 9
    for (value, error), (found, found_error) in zip(quoted, printed, strict=True):
        assert abs(value - found) < 4 * math.hypot(error, found_error)
    _, (ratio, _), (sigma, _) = printed[:3]
    assert sigma / ratio == pytest.approx(389_379 * dipole_born(10, 0.2, 10 / 9), rel=1e-3)
    assert Path("figures/green_against_q_b.png").exists() and Path("target_points.csv").read_text().count("\n") == 5


def test_the_tools_page(follow, tmp_path):
    with Program(tmp_path) as program:
        program.run(program.write_input(alpha_s=[0.05, 0.1], Y=[10, 50], chains=1, samples=1000))
    follow("tools.md", skipped=("report", "plot scan.h5 -o"))  # test_cli.py has those
    assert all(Path(name).exists() for name in ("paper/diffusion.pdf", "density.pdf", "figures/green_against_mu.png"))
