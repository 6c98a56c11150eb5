"""Parsing English and other languages, beside UDPipe."""

import gzip
import re
import sys
from pathlib import Path

from .common import (
    PIPELINE,
    STAGES,
    WORK,
    helper,
    install,
    peak_megabytes,
    race,
    scores,
    shell,
    table,
    timed,
)

UDPIPE = "ufal.udpipe==1.4.0.1"
UD_TOOLS = "udtools==0.2.9"
TREEBANKS = {"hu-szeged": "Hungarian Szeged 2.5", "zh-gsd": "Chinese GSD 2.16"}
METRICS = ["Words", "Sentences", "UPOS", "UFeats", "Lemmas", "UAS", "LAS"]


def udpipe(action: str) -> str:
    """The command that runs UDPipe. Its model is kept, since training takes long."""
    command = f"{install(UDPIPE)} {helper('run-udpipe')}"
    if not (WORK / "english.udpipe").exists():
        shell(f"{command} train english.udpipe < train.conllu")
    return f"{command} {action} english.udpipe"


def running_text(conllu: str) -> str:
    """A treebank's paragraphs, each on one line. One that keeps no text has its words joined."""
    if "# text = " not in conllu:
        return "".join(re.findall(r"(?m)^\d+\t([^\t]*)", conllu)) + "\n"
    pieces = re.findall(r"(?m)^# (?:newpar|text = (.*))", conllu)
    return re.sub(" *\n ", "\n", " ".join(text or "\n\n" for text in pieces)).strip() + "\n"


def attachment_scores(parser: str, split: str) -> str:
    report = scores(f"< {split}.conllu {parser}", f"{split}.conllu")
    return f"{report['uas']['f']:.2f} / {report['las']['f']:.2f}"


def ud_scores(command: str, gold: str) -> dict[str, str]:
    """Each F that UD's own scorer gives to a command's output."""
    udeval = f"{install(UD_TOOLS)} {sys.executable} {UD_TOOLS}/bin/udeval"
    report = shell(f"{command} > parsed.conllu && {udeval} -v {gold} parsed.conllu")
    cells = [[cell.strip() for cell in line.split("|")] for line in report.splitlines()]
    return {line[0]: line[3] for line in cells if len(line) > 3}


def measure_accuracy(corpora: Path) -> None:
    """By UD's own scorer. The other languages' models come from one command with no flags."""

    def row(name: str, command: str, gold: str, metrics: list[str]) -> list[str]:
        found = {key: own for key, own in ud_scores(command, gold).items() if key in metrics}
        return [name, *(found.get(metric, "") for metric in METRICS)]

    treebanks = {"English EWT": ("comp-parse", "test.conllu")}
    for stem, name in TREEBANKS.items():
        if not (corpora / f"{stem}-train.conllu.gz").exists():
            print(
                f"{corpora} has no {stem}-train.conllu.gz, so {name} is left out", file=sys.stderr
            )
            continue
        for split in ["train", "test"]:
            packed = (corpora / f"{stem}-{split}.conllu.gz").read_bytes()
            (WORK / f"{stem}.{split}").write_bytes(gzip.decompress(packed))
        shell(f"train-stream --task all {stem}.train > {stem}.model")
        treebanks[name] = (f"comp-parse -m {stem}.model", f"{stem}.test")
    rows = []
    for name, (parser, gold) in treebanks.items():
        (WORK / "running.txt").write_text(running_text((WORK / gold).read_text()))
        rows.append(row(f"{name}, raw text", f"{parser} running.txt", gold, METRICS))
        rows.append(row(f"{name}, gold tags", f"{parser} {gold}", gold, ["UAS", "LAS"]))
    table(["Test, by udeval", *METRICS], rows)


def measure_raw_speed(runs: int) -> None:
    text = running_text((WORK / "dev.conllu").read_text() + (WORK / "test.conllu").read_text())
    copies = 5
    (WORK / "speed.prose").write_text(f"{text}\n" * copies)
    words = copies * int(shell("cat dev.conllu test.conllu | grep -cP '^[0-9]+\\t'"))
    parsers = {
        "UDPipe: tokeniser, tagger and greedy parser": [udpipe("analyse")],
        "`featurize \\| sr-parse \\| comp-parse`": STAGES,
        "`comp-parse` alone": ["comp-parse"],
    }
    entries = {name: (f"< speed.prose {' | '.join(run)}", 1) for name, run in parsers.items()}
    timings = race(entries, runs)
    peer, *ours = parsers
    rows = [[peer, f"{words / timings[peer].wall:,.0f}", "1.00", ""]]
    for name in ours:
        memory = [peak_megabytes("cat" + " speed.prose" * n, parsers[name]) for n in [1, 10]]
        seconds = timings[name].wall
        speeds = [f"{words / seconds:,.0f}", f"{timings[peer].wall / seconds:.2f}"]
        rows.append([name, *speeds, f"{memory[0]:.0f}, {memory[1]:.0f}"])
    header = ["a second", "times UDPipe", "MB, and on ten times the text"]
    table([f"{words:,} words of raw English, one core", *header], rows)


def measure_tagged(runs: int) -> None:
    peer = udpipe("parse")
    shell("cat" + " dev.conllu test.conllu" * 10 + " > speed.conllu")
    words = int(shell("grep -cP '^[0-9]+\\t' speed.conllu"))
    beamed = PIPELINE.replace("sr-parse", "sr-parse --beam 8")
    parsers = {"UDPipe, greedy": peer, "kakari": PIPELINE, "kakari, `--beam 8`": beamed}
    timings = race({name: (f"< speed.conllu {run}", 1) for name, run in parsers.items()}, runs)
    rows = [
        [
            name,
            f"{words / timings[name].wall:,.0f}",
            f"{timings['UDPipe, greedy'].wall / timings[name].wall:.2f}",
            *("" if run == peer else attachment_scores(run, split) for split in ["dev", "test"]),
        ]
        for name, run in parsers.items()
    ]
    header = [f"{words:,} words, one core", "a second", "times UDPipe"]
    table([*header, "dev UAS / LAS", "test UAS / LAS"], rows)

    memory = [peak_megabytes("cat" + " speed.conllu" * copies, STAGES) for copies in [1, 10]]
    training = timed("featurize < train.conllu | train-stream").wall
    rows = [
        ["MB, and at ten times the input", f"{memory[0]:.0f}, {memory[1]:.0f}"],
        ["seconds to train, one core", f"{training:.0f}"],
    ]
    table(["English footprint", "kakari"], rows)


def measure_missing_columns() -> None:
    blanked = {
        "LEMMA and FEATS": "$3 = $6",
        "and XPOS too": "$3 = $5 = $6",
        "and UPOS instead": "$3 = $4 = $6",
    }
    parser = """awk -F '\\t' -v OFS='\\t' 'NF == 10 {{ {} = "_" }} 1' | comp-parse"""
    cells = [attachment_scores(parser.format(columns), "dev") for columns in blanked.values()]
    table(["Set to `_`", *blanked], [["dev UAS / LAS", *cells]])


def measure(corpora: Path, runs: int) -> None:
    measure_accuracy(corpora)
    measure_raw_speed(runs)
    measure_tagged(runs)
    measure_missing_columns()
