"""The names that Universal NER marks in English sentences.

A sentence is known by its letters and digits alone, and a name's place is counted in those. So names
find their sentence whatever its spaces and quotation marks.
"""

import hashlib
from collections.abc import Iterable

Name = tuple[int, int, str]
"""Its start, its end and its kind."""

KINDS = {"P": "PERSON", "L": "LOCATION", "O": "ORGANIZATION"}


def letters_of(text: str) -> str:
    return "".join(filter(str.isalnum, text))


def key_of(sentence: str) -> str:
    return hashlib.sha256(letters_of(sentence).lower().encode()).hexdigest()[:10]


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
