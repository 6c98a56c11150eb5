"""Reads corpora and documents as the commands do."""

from __future__ import annotations

import os

from ._native import Documents

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Iterator
    from typing import Literal


def read_documents(
    path: str | os.PathLike[str],
    *,
    format: str | None = None,
    field: str | None = None,
    keep: str | Iterable[str] = (),
    encoding: str | None = None,
    on_error: Literal["stop", "skip"] = "stop",
) -> Iterator[tuple[str, dict[str, int | str]]]:
    """Each document of a file that has any text, as that text and a dict of its `number`, its `id` and
    the fields to `keep`. The pairs suit `Parser.pipe(..., as_tuples=True)`.

    The file may be compressed. Its format and its encoding are detected unless they are named.
    format: "json", "csv", "tsv", "wiki", "aozora", "markdown", "subtitles", or "text", of which
        each line is a document.
    field: the key or the column that has the text.
    on_error: "skip" leaves a broken record out, where "stop" raises `ParseError`.
    """
    if on_error not in ("stop", "skip"):
        raise ValueError(f"on_error is 'stop' or 'skip', not {on_error!r}")
    names = [keep] if isinstance(keep, str) else list(keep)
    yield from Documents(path, format, encoding, field, names, on_error == "skip")
