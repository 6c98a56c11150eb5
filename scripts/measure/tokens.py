"""Parsing Japanese that is already divided into tokens, beside J.DepP."""

import json
import statistics
import string
from itertools import pairwise
from typing import Any

from . import everyday, peers
from .common import (
    PIPELINE,
    WORK,
    peak_megabytes,
    race,
    scores,
    shell,
    table,
)
from .inputs import DICTIONARIES
from .peers import TOKENIZE


def train_jdepp() -> str:
    """Gives J.DepP, trained on the corpora and the treebank, as our model for JUMAN was."""
    copy = f"{TOKENIZE} juman < all.txt | align --tokens - all.knp"
    treebank = everyday.carried(f"{TOKENIZE} juman")
    shell(f"{{ cat all.cabocha; {copy}; {treebank}; }} > with-mecab.cabocha")
    return peers.jdepp("with-mecab.cabocha")


def measure_accuracy(jdepp: str) -> None:
    def cells(parse: str, split: str, with_chunks: bool) -> str:
        report = scores(parse, f"{split}.knp")
        chunks = f" (chunk F {report['chunks']['f']:.2f})" if with_chunks else ""
        return f"{report['arcs']['f']:.2f}{chunks}"

    # The built-in model also learned the teacher's trees, which J.DepP did not.
    shell("train-stream with-mecab.cabocha > like-jdepp.model")
    ours, rows = [PIPELINE, "comp-parse -m like-jdepp.model"], []
    for split in ["dev", "test", "knb-test"]:
        # On gold bunsetsu J.DepP prints no parse, only its own score.
        report = shell(
            f"{jdepp} -I 2 < {split}.cabocha 2>&1 > /dev/null | grep -a 'acc. (partial)'"
        )
        on_gold = [cells(f"cat {split}.knp | {parser}", split, False) for parser in ours]
        on_own = [cells(f"cat {split}.mecab | {parser}", split, True) for parser in [*ours, jdepp]]
        title, theirs = split.replace("knb-", "KNB "), f"{100 * float(report.split()[2]):.2f}"
        rows.append([f"{title}, accuracy on gold bunsetsu", *on_gold, theirs])
        rows.append([f"{title}, arc F on own bunsetsu", *on_own])
    table(["Accuracy", "kakari", "kakari on J.DepP's data", "J.DepP"], rows)


def measure_behind_mecab(jdepp: str) -> None:
    wide = [chr(code + 0xFEE0) for code in map(ord, string.digits + string.ascii_letters)]
    narrowed = str.maketrans("".join(wide), string.digits + string.ascii_letters)
    (WORK / "narrow.txt").write_text((WORK / "test.txt").read_text().translate(narrowed))

    def arc_f(dictionary: str, text: str, parser: str) -> str:
        report = scores(f"{TOKENIZE} {dictionary} < {text} | {parser}", "test.knp")
        return f"{report['arcs']['f']:.2f}"

    rows = [
        [
            name,
            arc_f(dictionary, "test.txt", PIPELINE),
            arc_f(dictionary, "narrow.txt", PIPELINE),
            arc_f(dictionary, "test.txt", "align --tokens - test.knp"),
            arc_f(dictionary, "test.txt", jdepp) if dictionary == "juman" else "",
        ]
        for dictionary, name in DICTIONARIES.items()
    ]
    table(["Test text through MeCab, arc F", "kakari", "half-width", "ceiling", "J.DepP"], rows)


def measure_align(runs: int) -> None:
    copies = 5
    (WORK / "rule.knp").write_bytes((WORK / "train.knp").read_bytes() * copies)
    sentences = copies * (WORK / "train.txt").read_text().count("\n")
    entries = {}
    for dictionary, name in DICTIONARIES.items():
        shell(f"cat{' train.txt' * copies} | {TOKENIZE} {dictionary} > tagged.{dictionary}")
        entries[name] = (f"align --tokens tagged.{dictionary} rule.knp", 1)
    rows = [
        [
            name,
            f"{sentences / timing.wall:,.0f}",
            f"{peak_megabytes('true', [entries[name][0]]):.0f}",
        ]
        for name, timing in race(entries, runs).items()
    ]
    table([f"`align`, {sentences:,} sentences of KNP, one core", "a second", "MB"], rows)


def measure_speed(jdepp: str, sentences: int, runs: int) -> None:
    commands = {
        "J.DepP": f"{jdepp} < speed.juman",
        "`featurize \\| sr-parse \\| comp-parse`": f"< speed.juman {PIPELINE}",
        "the same on IPADIC's tokens": f"< speed.ipadic {PIPELINE}",
        "the same on UniDic's tokens": f"< speed.unidic {PIPELINE}",
        "`comp-parse`": "comp-parse < speed.juman",
        "`comp-parse --probabilities`": "comp-parse --probabilities < speed.juman",
    }
    timings = race({name: (command, 1) for name, command in commands.items()}, runs)
    peer = timings["J.DepP"].wall
    rows = [
        [name, f"{own.wall:.2f}", f"{sentences / own.wall:,.0f}", f"{peer / own.wall:.2f}"]
        for name, own in timings.items()
    ]
    table(
        [f"{sentences:,} sentences in tokens, one core", "seconds", "a second", "times J.DepP"],
        rows,
    )


def measure_calibration() -> None:
    def units(command: str) -> list[dict[str, Any]]:
        lines = [json.loads(line) for line in shell(f"{command} --to jsonl").split("\n")[:-1]]
        return [
            unit
            for line in lines
            for unit in line["units"]
            if unit["head"] is not None or "root" in unit
        ]

    bounds, rows = [0, 0.5, 0.7, 0.85, 0.95, 1.01], []
    for name, gold in [("Japanese", "test.knp"), ("English", "test.conllu")]:
        pairs = zip(
            units(f"dep-convert {gold}"), units(f"comp-parse --probabilities {gold}"), strict=True
        )
        links = [(found["score"], found["head"] == right["head"]) for right, found in pairs]
        bins = [[link for link in links if low <= link[0] < high] for low, high in pairwise(bounds)]
        means = [[statistics.fmean(column) for column in zip(*members)] for members in bins]
        rows.append([name, *(f"{given:.2f}: {right:.2f}" for given, right in means)])
    table(["Probability given: share right", *(f"from {low}" for low in bounds[:-1])], rows)


def measure(sentences: int, runs: int) -> None:
    jdepp = train_jdepp()
    measure_accuracy(jdepp)
    measure_behind_mecab(jdepp)
    measure_speed(jdepp, sentences, runs)
    measure_align(runs)
    measure_calibration()
