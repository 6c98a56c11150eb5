"""The Python package, beside the commands and GiNZA."""

import statistics
import subprocess
import sys

from .common import ROOT, WORK, helper, install, shell, table, timed

GINZA = ["ginza==5.3.0", "ja_ginza==5.3.0"]
GINZA_LINES = 500


def install_package() -> str:
    """Gives the start of a command that can import it."""
    pip = [sys.executable, "-m", "pip", "install", "--quiet", "--upgrade", "--target"]
    subprocess.run([*pip, str(WORK / "package"), str(ROOT)], check=True)
    return "env PYTHONPATH=package"


def measure(sentences: int, runs: int) -> None:
    ours = f"{install_package()} {helper('run-pipe')} kakari < speed.txt"
    theirs = f"head -n {GINZA_LINES} speed.txt | {install(*GINZA)} {helper('run-pipe')} ginza"
    programs = {
        "`Parser.pipe`": (ours, 1),
        "`Parser.pipe`, `jobs=2` on two cores": (f"{ours} 2", 2),
        f"GiNZA's `pipe`, on the first {GINZA_LINES} lines": (theirs, 1),
    }
    alone, reports = [], []
    for _ in range(runs):
        alone.append(sentences / timed("comp-parse < speed.txt").wall)
        reports.append({name: shell(*program).split() for name, program in programs.items()})
    base = statistics.median(alone)
    rows = [["`comp-parse`", f"{base:,.0f}", "1", ""]]
    for name in programs:
        first, speed = (statistics.median(float(run[name][n]) for run in reports) for n in [0, 1])
        rows.append([name, f"{speed:,.0f}", f"{speed / base:.2g}", f"{1000 * first:,.0f}"])
    header = ["lines a second", "times `comp-parse`", "import and first sentence, ms"]
    table(["Python, one core", *header], rows)
