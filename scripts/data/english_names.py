"""Model-labelled names in English sentences, which are kept without their text.

A sentence is known by its letters and digits alone, and a name's place is counted in those. So labels
find their sentence whatever its spaces and quotation marks.
"""

import hashlib
import lzma
import re
from collections.abc import Iterable, Iterator
from pathlib import Path

Name = tuple[int, int, str]
"""Its start, its end and its kind."""

KINDS = {"P": "PERSON", "L": "LOCATION", "O": "ORGANIZATION", "M": "OTHER"}
# Labels depend on where this cuts, so it is not kakari's own splitter, which may improve.
BETWEEN_SENTENCES = re.compile(
    r"""(?:(?<=[a-z0-9)]{3}[.?!])|(?<=[a-z]{2}[.?!]["”]))(?<!Prof\.) +(?=["“]?[A-Z])"""
)


def sentences_of(lines: Iterable[str]) -> Iterator[str]:
    for line in lines:
        yield from filter(letters_of, BETWEEN_SENTENCES.split(" ".join(line.split())))


def letters_of(text: str) -> str:
    return "".join(filter(str.isalnum, text))


def key_of(sentence: str) -> str:
    return hashlib.sha256(letters_of(sentence).lower().encode()).hexdigest()[:10]


def packed(sentence: str, names: list[Name]) -> str:
    return " ".join(
        [key_of(sentence), *(f"{start}{kind}{end - start}" for start, end, kind in names)]
    )


def read_labels(path: Path) -> dict[str, list[Name]]:
    def unpacked(name: str) -> Name:
        start, kind, length = re.split("([A-Z])", name)
        return int(start), int(start) + int(length), KINDS[kind]

    lines = lzma.decompress(path.read_bytes()).decode().splitlines()
    return {key: list(map(unpacked, names)) for key, *names in map(str.split, lines)}


def gold_names(lines: Iterable[str]) -> dict[str, list[Name]]:
    """The sentences of a file of Universal NER, each with its names."""
    sentences: dict[str, list[Name]] = {}
    names: list[Name] = []
    end = 0
    for line in lines:
        if line.startswith("# text = "):
            names, end = [], 0
            sentences[line.removeprefix("# text = ").strip()] = names
        elif line[:1].isdigit():
            form, tag = line.split("\t")[1:3]
            start, end = end, end + len(letters_of(form))
            if tag != "O":
                names.append(
                    (names.pop()[0] if tag[0] == "I" and names else start, end, KINDS[tag[2]])
                )
    return sentences
