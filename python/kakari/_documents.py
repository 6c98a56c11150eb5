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
    field: str | Iterable[str] | None = None,
    keep: str | Iterable[str] = (),
    encoding: str | None = None,
    on_error: Literal["stop", "skip"] = "stop",
    sheet: str | None = None,
    header_rows: int | None = None,
    quotes: Literal["doubled", "backslash", "none"] | None = None,
    markup: Literal["html", "none"] | None = None,
) -> Iterator[tuple[str, dict[str, int | str]]]:
    """Each document of a file that has any text, as that text and a dict of its `number`, its `id` and
    the fields to `keep`. The pairs suit `Parser.pipe(..., as_tuples=True)`.

    The file may be compressed, and a folder stands for its files. The format and the encoding are detected
    unless they are named. The other arguments are as the commands' flags of the same names.
    format: "json", "csv", "tsv", "xlsx", "wiki", "wet", "html", "aozora", "markdown", "subtitles", or
        "text", of which each line is a document.
    field: the key or the column that has the text. Several give a pair each, whose `field` says which.
    on_error: "skip" leaves a broken record out, where "stop" raises `ParseError`.
    """
    if on_error not in ("stop", "skip"):
        raise ValueError(f"on_error is 'stop' or 'skip', not {on_error!r}")
    selection = {
        "fields": [field] if isinstance(field, str) else list(field or []),
        "keep": [keep] if isinstance(keep, str) else list(keep),
        "sheet": sheet,
        "header_rows": header_rows,
        "quotes": quotes,
        "markup": markup,
    }
    yield from Documents(path, format, encoding, selection, on_error == "skip")
