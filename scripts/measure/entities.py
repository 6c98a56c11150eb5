"""The accuracy of named entities."""

import gzip
import re
from pathlib import Path

from .common import WORK, scores, shell, table
from .inputs import DICTIONARIES
from .peers import TOKENIZE

ENGLISH_KINDS = ["PER", "LOC", "ORG"]


def measure() -> None:
    feeds = {"the corpora's own tokens": "cat {}.mecab", "raw text": "cat {}.txt"}
    for dictionary, name in DICTIONARIES.items():
        feeds[f"MeCab, {name}"] = f"{TOKENIZE} {dictionary} < {{}}.txt"

    def cell(feed: str, split: str) -> str:
        report = scores(f"{feed.format(split)} | seq-tag --entities", f"--entities {split}.knp")
        return f"{report['entities']['f']:.2f}"

    rows = [[name, cell(feed, "dev"), cell(feed, "test")] for name, feed in feeds.items()]
    table(["Entity F", "dev", "test"], rows)


def names_by_place(words: list[tuple[str, str]]) -> set[tuple[int, int, str]]:
    """Takes each word and its tag. Places count characters, so the two sides' words need not agree."""
    names: list[tuple[int, int, str]] = []
    end = 0
    for form, tag in words:
        start, end = end, end + sum(map(str.isalnum, form))
        if tag[2:5] in ENGLISH_KINDS and tag[2:] != "PERCENT":
            names.append((names.pop()[0] if tag[0] == "I" else start, end, tag[2:5]))
    return set(names)


def english_scores(uner: str, command: str) -> list[float]:
    """F of all three kinds and of each, for a command that reads a sentence a line and writes CoNLL-U."""
    (WORK / "names.txt").write_text("".join(re.findall(r"(?m)^# text = (.*\n)", uner)))
    parsed = shell(f"{command} --lang en --sentences line names.txt")
    gold = names_by_place(re.findall(r"(?m)^\d+\t([^\t]*)\t([^\t]*)", uner))
    found = names_by_place(re.findall(r"(?m)^\d+\t([^\t]*)\t(?:.*\bNE=([\w-]+))?", parsed))

    def score(kinds: list[str]) -> float:
        right, ours = ({name for name in names if name[2] in kinds} for names in (gold, found))
        return 200 * len(right & ours) / (len(right) + len(ours))

    return [score(ENGLISH_KINDS), *(score([kind]) for kind in ENGLISH_KINDS)]


def measure_english(corpora: Path) -> None:
    uner = gzip.decompress((corpora / "uner-ewt-test.iob2.gz").read_bytes()).decode()
    cells = [f"{score:.1f}" for score in english_scores(uner, "comp-parse --entities")]
    table(
        ["Entity F", "all three", "PERSON", "LOCATION", "ORGANIZATION"],
        [["Universal NER, EWT test", *cells]],
    )
