"""The model ja-ud on UD Japanese GSD, and its speed beside GiNZA's."""

import gzip
from pathlib import Path

from .common import WORK, helper, install, peak_megabytes, scores, shell, table
from .peers import TOKENIZE
from .python_package import GINZA, install_package, speeds
from .words import ud_scores

PARSE = "comp-parse -m ja-ud"
METRICS = ["Words", "UPOS", "XPOS", "Lemmas", "UAS", "LAS"]
COPIES = 40


def measure_accuracy() -> None:
    rows = []
    for split in ["dev", "test"]:
        text, gold = f"--sentences line gsd-{split}.txt", f"gsd-{split}.conllu"
        feeds = {
            "raw text": f"{PARSE} {text}",
            "MeCab with UniDic": f"{TOKENIZE} unidic < gsd-{split}.txt | {PARSE}",
            "the treebank's words and tags": f"{PARSE} {gold}",
        }
        for name, command in feeds.items():
            found = ud_scores(command, gold)
            entities = scores(f"{command} --entities", f"--entities {gold}")["entities"]["f"]
            rows.append([f"{split}, {name}", *(found[key] for key in METRICS), f"{entities:.2f}"])
    table(["UD Japanese GSD", *METRICS, "entity F"], rows)


def measure_speed(runs: int) -> None:
    """GiNZA is given the sentences once, and kakari many times, so that each runs for some seconds."""
    shell(f"cat gsd-{{dev,test}}.txt > gsd.txt; cat{' gsd.txt' * COPIES} > gsd-many.txt")
    lines, ours = int(shell("wc -l < gsd-many.txt")), install_package()
    pipes = {
        "GiNZA's `pipe`": f"{install(*GINZA)} {helper('run-pipe')} ginza < gsd.txt",
        '`Parser(model="ja-ud").pipe`': f"{ours} {helper('run-pipe')} ja-ud < gsd-many.txt",
    }
    commands = {f"`{run}`": f"{run} gsd-many.txt" for run in [PARSE, f"{PARSE} --entities"]}
    found = speeds({name: (run, 1) for name, run in (pipes | commands).items()}, lines, runs)
    base = found["GiNZA's `pipe`"]
    rows = [[name, f"{speed:,.0f}", f"{speed / base:.0f}"] for name, speed in found.items()]
    table(["GSD's dev and test as raw text, one core", "lines a second", "times GiNZA"], rows)
    print(f"`{PARSE}` takes {peak_megabytes('cat gsd-many.txt', [PARSE]):.0f} MB.\n")


def measure(corpora: Path, runs: int) -> None:
    for split in ["dev", "test"]:
        packed = (corpora / f"ja-gsd-ne-{split}.conllu.gz").read_bytes()
        (WORK / f"gsd-{split}.conllu").write_bytes(gzip.decompress(packed))
        shell(f"sed -n 's/^# text = //p' gsd-{split}.conllu > gsd-{split}.txt")
    measure_accuracy()
    measure_speed(runs)
