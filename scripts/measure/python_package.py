"""The Python package, beside the commands, spaCy and GiNZA."""

import statistics
import subprocess
import sys

from . import spacy_peer
from .common import ROOT, WORK, helper, install, shell, table, timed

GINZA = ["ginza==5.3.0", "ja_ginza==5.3.0"]


def install_package() -> str:
    """Gives the start of a command that can import it."""
    pip = [sys.executable, "-m", "pip", "install", "--quiet", "--upgrade", "--target"]
    subprocess.run([*pip, str(WORK / "package"), str(ROOT)], check=True)
    return "env PYTHONPATH=package"


def speeds(programs: dict[str, tuple[str, int]], lines: int, runs: int) -> dict[str, float]:
    """Lines a second. run-pipe times itself, and a command is timed whole on so many lines."""

    def speed(command: str, cores: int) -> float:
        if "run-pipe" in command:
            return float(shell(command, cores).split()[1])
        return lines / timed(command, cores).wall

    rounds = [{name: speed(*own) for name, own in programs.items()} for _ in range(runs)]
    return {name: statistics.median(own[name] for own in rounds) for name in programs}


def measure(sentences: int, runs: int) -> None:
    pipe = helper("run-pipe")
    ours = f"{install_package()} {pipe}"
    japanese = f"{install(*GINZA)}:package {pipe}"
    english = f"env PYTHONPATH=package {spacy_peer.command('run-pipe')}"
    shell("sed -n 's/^# text = //p' train.conllu > english.txt")
    # Each of ours follows what it is compared with. A slow peer gets only the start of the text.
    groups = [
        {
            "`comp-parse`": ("comp-parse < speed.txt", 1),
            "`Parser.pipe`": (f"{ours} kakari < speed.txt", 1),
            "the same with `jobs=2`, on two cores": (f"{ours} kakari 2 < speed.txt", 2),
        },
        {
            "`dep-grep --preset events`": ("dep-grep --preset events < speed.txt", 1),
            "`Parser.table`": (f"{ours} table < speed.txt", 1),
        },
        {
            "GiNZA": (f"head -n 300 speed.txt | {japanese} ja_ginza", 1),
            '`kakari.spacy.load("ja")`': (f"head -n 10000 speed.txt | {japanese} spacy:ja", 1),
        },
        {
            "`en_core_web_sm`": (f"head -n 2000 english.txt | {english} en_core_web_sm", 1),
            '`kakari.spacy.load("en")`': (f"head -n 2000 english.txt | {english} spacy:en", 1),
        },
    ]
    rows = []
    for group in groups:
        found = speeds(group, sentences, runs)
        base = next(iter(found.values()))
        rows += [[name, f"{own:,.0f}", f"{own / base:.3g}"] for name, own in found.items()]
    table(["Python, one core", "lines a second", "times as fast"], rows)
    first = statistics.median(
        float(shell(f"head -n 1 speed.txt | {ours} kakari", 1).split()[0]) for _ in range(runs)
    )
    print(f"The import and a first sentence take {1000 * first:.0f} ms.\n")
