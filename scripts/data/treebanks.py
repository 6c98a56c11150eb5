"""Sentences in CoNLL-U, each a list of rows."""

from collections.abc import Iterable, Iterator

ID, FORM, LEMMA, UPOS, XPOS, FEATS, HEAD, DEPREL, DEPS, MISC = range(10)
Rows = list[list[str]]


def read_rows(lines: Iterable[str]) -> Iterator[Rows]:
    rows: Rows = []
    for line in lines:
        if line[0].isdigit():
            rows.append(line.rstrip("\n").split("\t"))
        elif rows:
            yield rows
            rows = []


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
