"""Parsing English and other languages, beside UDPipe and spaCy."""

import gzip
import re
import statistics
import sys
from pathlib import Path

from . import spacy_peer
from .common import (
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
ENGLISH_MODELS = ["en", "en-ewt"]
LINEAR_STAGES = [f"{stage} -m en-ewt" for stage in STAGES]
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


def sentence_lines(conllu: str) -> str:
    return "".join(re.findall(r"(?m)^# text = (.*\n)", conllu))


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

    parsers = {name: f"comp-parse -m {name}" for name in ENGLISH_MODELS}
    treebanks = {f"English EWT, `{name}`": (run, "test.conllu") for name, run in parsers.items()}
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
    rows = [
        row(f"English GUM, `{name}`, sentences", f"{run} --sentences line gum.txt", "gum", METRICS)
        for name, run in parsers.items()
    ]
    for name, (parser, gold) in treebanks.items():
        (WORK / "running.txt").write_text(running_text((WORK / gold).read_text()))
        rows.append(row(f"{name}, raw text", f"{parser} running.txt", gold, METRICS))
        rows.append(row(f"{name}, gold tags", f"{parser} {gold}", gold, ["UAS", "LAS"]))
    table(["Test, by udeval", *METRICS], rows)


def measure_shared_links() -> None:
    parsers = {f"`{name}`": f"comp-parse -m {name}" for name in ENGLISH_MODELS}
    parsers["spaCy's `en_core_web_sm`"] = spacy_peer.command()
    golds = [(WORK / name).read_text() for name in ["test.conllu", "gum"]]
    (WORK / "ewt.txt").write_text(running_text(golds[0]))
    rows = [
        [name]
        + [
            spacy_peer.shared_scores(shell(f"{parser} < {text}"), gold)
            for text, gold in zip(["ewt.txt", "gum.txt"], golds, strict=True)
        ]
        for name, parser in parsers.items()
    ]
    table(["F of subjects / of objects", "EWT test", "GUM test"], rows)


def measure_raw_speed(runs: int) -> None:
    """No sentence comes twice, since a network is quicker on words that it has just met."""
    names = "dev.conllu test.conllu train.conllu"
    (WORK / "speed.prose").write_text(running_text(shell(f"cat {names}")))
    words = int(shell(f"cat {names} | grep -cP '^[0-9]+\\t'"))
    ours = {
        "`comp-parse`": ["comp-parse"],
        "`featurize \\| sr-parse \\| comp-parse`": STAGES,
        "`comp-parse -m en-ewt`": ["comp-parse -m en-ewt"],
        "the pipeline with `en-ewt`": LINEAR_STAGES,
        "`comp-parse` with `KAKARI_SIMD=none`": ["env KAKARI_SIMD=none comp-parse"],
    }
    entries = {name: (f"< speed.prose {' | '.join(run)}", 1) for name, run in ours.items()}
    spacy, rounds = f"{spacy_peer.command()} --time < speed.prose", []
    for _ in range(runs):
        own = {name: timing.wall for name, timing in race(entries, 1).items()}
        rounds.append({"spaCy's `en_core_web_sm`, without entities": float(shell(spacy, 1)), **own})
    seconds = {name: statistics.median(own[name] for own in rounds) for name in rounds[0]}
    rows, peer = [], next(iter(seconds.values()))
    for name, taken in seconds.items():
        feeds = ["cat" + " speed.prose" * copies for copies in [1, 10] if name in ours]
        memory = ", ".join(f"{peak_megabytes(feed, ours[name]):.0f}" for feed in feeds)
        rows.append([name, f"{words / taken:,.0f}", f"{peer / taken:.1f}", memory])
    header = ["a second", "times spaCy", "MB, and on ten times the text"]
    table([f"{words:,} words of raw English, one core", *header], rows)


def measure_beside_udpipe(runs: int) -> None:
    text = running_text((WORK / "dev.conllu").read_text() + (WORK / "test.conllu").read_text())
    copies = 5
    (WORK / "speed.prose").write_text(f"{text}\n" * copies)
    words = copies * int(shell("cat dev.conllu test.conllu | grep -cP '^[0-9]+\\t'"))
    parsers = {
        "UDPipe: tokeniser, tagger and greedy parser": [udpipe("analyse")],
        "`featurize \\| sr-parse \\| comp-parse`": LINEAR_STAGES,
        "`comp-parse` alone": LINEAR_STAGES[-1:],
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
    linear = " | ".join(LINEAR_STAGES)
    beamed = linear.replace("sr-parse", "sr-parse --beam 8")
    parsers = {"UDPipe, greedy": peer, "`en-ewt`": linear, "`en-ewt`, `--beam 8`": beamed}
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


def measure_training() -> None:
    words = int(shell("grep -cP '^[0-9]+\\t' train.conllu"))
    rows = []
    for scorer in ["linear", "network"]:
        learn = f"train-stream --scorer {scorer} --epochs 1"
        speed = words / timed(f"{learn} train.conllu").wall
        memory = [peak_megabytes("cat" + " train.conllu" * copies, [learn]) for copies in [1, 5]]
        rows.append([f"`--scorer {scorer}`", f"{speed:,.0f}", f"{memory[0]:.0f}, {memory[1]:.0f}"])
    table(["An epoch of EWT, one core", "words a second", "MB, and on five times as much"], rows)


def measure_missing_columns() -> None:
    blanked = {
        "LEMMA and FEATS": "$3 = $6",
        "and XPOS too": "$3 = $5 = $6",
        "and UPOS instead": "$3 = $4 = $6",
    }
    parser = """awk -F '\\t' -v OFS='\\t' 'NF == 10 {{ {} = "_" }} 1' | comp-parse -m en-ewt"""
    cells = [attachment_scores(parser.format(columns), "dev") for columns in blanked.values()]
    table(["Set to `_`", *blanked], [["dev UAS / LAS", *cells]])


def measure(corpora: Path, runs: int) -> None:
    gum = gzip.decompress((corpora / "gum-test.conllu.gz").read_bytes()).decode()
    (WORK / "gum").write_text(gum)
    (WORK / "gum.txt").write_text(sentence_lines(gum))
    measure_accuracy(corpora)
    measure_shared_links()
    measure_raw_speed(runs)
    measure_beside_udpipe(runs)
    measure_tagged(runs)
    measure_training()
    measure_missing_columns()
