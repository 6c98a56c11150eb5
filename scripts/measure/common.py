"""What the measuring scripts share: a work folder, timed commands and Markdown tables."""

import argparse
import gzip
import json
import os
import resource
import shlex
import shutil
import statistics
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from . import releases

ROOT = releases.ROOT
WORK = ROOT / "target" / "bench"
CORES = sorted(os.sched_getaffinity(0))
STAGES = ["featurize", "sr-parse", "comp-parse"]
PIPELINE = " | ".join(STAGES)


@dataclass
class Timing:
    wall: float
    cpu: float


def shell(script: str, cores: int = len(CORES)) -> str:
    """Runs a command line in the work folder, with all its processes held to some cores."""
    environment = {key: value for key, value in os.environ.items() if key != "KAKARI_MODEL"}
    environment["PATH"] = f"{ROOT / 'target' / 'release'}:{environment['PATH']}"
    pinned = ["taskset", "-c", ",".join(map(str, CORES[:cores]))]
    command = [*pinned, "bash", "-o", "pipefail", "-c", script]
    done = subprocess.run(command, cwd=WORK, env=environment, capture_output=True, check=False)
    if done.returncode:
        sys.exit(f"`{script}` failed:\n{done.stderr.decode(errors='replace')[-2000:]}")
    return done.stdout.decode()


def timed(script: str, cores: int = 1) -> Timing:
    def cpu_so_far() -> float:
        usage = resource.getrusage(resource.RUSAGE_CHILDREN)
        return usage.ru_utime + usage.ru_stime

    wall, cpu = time.perf_counter(), cpu_so_far()
    shell(f"{{ {script}; }} > /dev/null", cores)
    return Timing(time.perf_counter() - wall, cpu_so_far() - cpu)


def race(entries: dict[str, tuple[str, int]], runs: int) -> dict[str, Timing]:
    """The median of each entry. They take turns, so that drift touches all alike."""
    rounds = [{name: timed(*entry) for name, entry in entries.items()} for _ in range(runs)]
    return {
        name: Timing(
            statistics.median(timings[name].wall for timings in rounds),
            statistics.median(timings[name].cpu for timings in rounds),
        )
        for name in entries
    }


def peak_megabytes(feed: str, commands: list[str]) -> float:
    """The sum of each command's largest resident size, with `feed` piped through them all."""
    measured = [f"command time -f %M -o rss{n} {command}" for n, command in enumerate(commands)]
    shell(" | ".join([feed, *measured]) + " > /dev/null")
    return sum(int((WORK / f"rss{n}").read_text()) for n in range(len(commands))) * 1024 / 1e6


def table(header: list[str], rows: list[list[str]]) -> None:
    for row in [header, ["---"] * len(header), *rows]:
        print("| " + " | ".join(row) + " |")
    print(flush=True)


def scores(parse: str, gold: str) -> dict[str, Any]:
    """What dep-eval says of a command's output. `gold` may have flags after it."""
    report: dict[str, Any] = json.loads(shell(f"{parse} | dep-eval --json {gold}"))
    return report


def text_of(trees: str) -> str:
    """The command that writes a file's sentences as raw text, one a line."""
    return f"dep-convert --to mecab {trees} | dep-convert --to text"


def install(package: str, *companions: str) -> str:
    """Gets a peer from PyPI, once. Gives the start of a command that can import it."""
    folder = WORK / package
    if not folder.exists():
        pip = [sys.executable, "-m", "pip", "install", "--quiet", "--target", str(folder)]
        subprocess.run([*pip, package, *companions], check=True)
    return f"env PYTHONPATH={package}"


def helper(name: str) -> str:
    """The command that runs one of the Python programs beside this file."""
    return shlex.join([sys.executable, str(Path(__file__).with_name(name))])


def footprint(
    parsers: dict[str, list[str]], sentence: str, corpus: str, runs: int
) -> list[list[str]]:
    """Rows of each parser's time for a file of one sentence, and of its memory on a large one."""
    entries = {name: (f"< {sentence} {' | '.join(stages)}", 1) for name, stages in parsers.items()}
    latency = [f"{1000 * timing.wall:.0f}" for timing in race(entries, 4 * runs).values()]
    memory = [f"{peak_megabytes(f'cat {corpus}', stages):.0f}" for stages in parsers.values()]
    return [
        ["one sentence, start to finish, ms", *latency],
        ["memory of all processes, MB", *memory],
    ]


def start(cli: argparse.ArgumentParser) -> argparse.Namespace:
    """Adds the shared arguments, builds the binaries and unpacks the corpora."""
    cli.add_argument("corpora", nargs="?", type=Path, default=ROOT / "corpora")
    cli.add_argument("--runs", type=int, default=5, help="timings to take the median of")
    args = cli.parse_args()
    if not (args.corpora / "knb-train.knp.gz").exists():
        sys.exit(f"{args.corpora} lacks some corpora; scripts/fetch-corpora gets them")
    subprocess.run(["cargo", "build", "--quiet", "--release"], cwd=ROOT, check=True)
    WORK.mkdir(parents=True, exist_ok=True)
    for split in ["train", "dev", "test"]:
        for suffix, names in [("knp", ["wac", "kwdlc"]), ("conllu", ["ewt"])]:
            parts = [args.corpora / f"{name}-{split}.{suffix}.gz" for name in names]
            joined = b"".join(gzip.decompress(part.read_bytes()) for part in parts)
            (WORK / f"{split}.{suffix}").write_bytes(joined)
            for part in parts:
                shutil.copyfile(part, WORK / part.name)
        blogs = args.corpora / f"knb-{split}.knp.gz"
        (WORK / blogs.stem).write_bytes(gzip.decompress(blogs.read_bytes()))
    return args
