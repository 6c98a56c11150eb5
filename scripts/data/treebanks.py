"""Sentences in CoNLL-U, each a list of rows."""

import os
from collections.abc import Callable, Iterable, Iterator

ID, FORM, LEMMA, UPOS, XPOS, FEATS, HEAD, DEPREL, DEPS, MISC = range(10)
Rows = list[list[str]]
STRAIGHT = str.maketrans("“”‘’´", "\"\"'''")
CASINGS: dict[str, Callable[[str], str]] = {"=": str, "l": str.lower, "t": str.capitalize}


def read_rows(lines: Iterable[str]) -> Iterator[Rows]:
    rows: Rows = []
    for line in lines:
        if line[0].isdigit():
            rows.append(line.rstrip("\n").split("\t"))
        elif rows:
            yield rows
            rows = []


def read_words(lines: Iterable[str]) -> Iterator[Rows]:
    """Leaves out multiword tokens and empty nodes."""
    return ([row for row in rows if row[ID].isdigit()] for rows in read_rows(lines))


def rule_of(form: str, lemma: str) -> str:
    """How a lemma is made: the casing, the number of letters to cut, a colon and what to add."""

    def by(casing: str) -> tuple[int, str]:
        cased = CASINGS[casing](form)
        kept = len(os.path.commonprefix([cased, lemma]))
        return -kept, f"{casing}{len(cased) - kept}:{lemma[kept:]}"

    # Where several casings serve, the lemma's own is the one that carries over to other words.
    return min(map(by, "l=t" if lemma == lemma.lower() else "=tl"), key=lambda own: own[0])[1]


def lemma_by(rule: str, form: str) -> str:
    cased, (cut, ending) = CASINGS[rule[0]](form), rule[1:].split(":", 1)
    return cased[: max(0, len(cased) - int(cut))] + ending or form


def text_of(rows: Rows) -> str:
    return "".join(row[FORM] + " " * ("SpaceAfter=No" not in row[MISC]) for row in rows).strip()


def starts_of(rows: Rows) -> list[int]:
    """Where each word starts, and the last ends, if spaces are not counted."""
    starts = [0]
    for row in rows:
        starts.append(starts[-1] + len("".join(row[FORM].split())))
    return starts


def write_rows(rows: Rows) -> None:
    print(*map("\t".join, rows), sep="\n", end="\n\n")
