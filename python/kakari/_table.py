"""Joins the columns of many chunks of texts, and puts their documents' fields before them."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import closing
from typing import Any

from ._chunks import Chunk, each_chunk
from ._native import Engine, Query, Stop

Part = tuple[list[list[Any]], list[int]]


def _texts(items: Iterable[object], fields: dict[int, Mapping[str, object]]) -> Iterator[object]:
    """Puts aside the fields of each text that has any."""
    for index, item in enumerate(items):
        if isinstance(item, str) or not isinstance(item, tuple | list):
            yield item
        elif len(item) == 2 and isinstance(item[1], Mapping):
            fields[index] = item[1]
            yield item[0]
        else:
            raise TypeError(f"text {index}: a pair is of a text and a dict of its fields")


def table(
    engine: Engine,
    items: Iterable[object],
    rows: tuple[Query | None, str | None, bool],
    skips: bool,
    jobs: int,
) -> dict[str, list[Any]]:
    def work(first: int, chunk: Chunk, stop: Stop | None) -> Part:
        if isinstance(chunk, Exception):
            raise chunk
        _, columns, texts = engine.table(chunk or [], rows, stop, first)
        return columns, [first + index for index in texts]

    titles, columns, texts = engine.table([], rows, None, 0)
    fields: dict[int, Mapping[str, object]] = {}
    with closing(each_chunk(work, _texts(items, fields), skips, jobs)) as parts:
        for more, more_texts in parts:
            texts += more_texts
            for column, own in zip(columns, more, strict=True):
                column += own
    found: dict[str, list[Any]] = {"number": [index + 1 for index in texts]}
    for name in dict.fromkeys(name for own in fields.values() for name in own):
        values = {index: own.get(name) for index, own in fields.items()}
        found[f"doc_{name}" if name in titles else name] = list(map(values.get, texts))
    for title, column in zip(titles, columns, strict=True):
        found[title] = (
            found.get(title.removeprefix("meta."), column) if "meta." in title else column
        )
    return found
