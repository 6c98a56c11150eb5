"""Divides many texts into chunks, and hands those to threads."""

from __future__ import annotations

from ._native import Stop

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Generator, Iterator
    from typing import TypeVar

    _Result = TypeVar("_Result")

Chunk = list[str] | Exception | None
# A chunk of texts is parsed in one call. The first chunks are smaller, so that results come at once.
CHUNK_CHARACTERS = 16_000
CHUNK_TEXTS = 1000


def _numbered(chunks: Iterator[Chunk]) -> Iterator[tuple[int, Chunk]]:
    """Gives each chunk the index of its first text."""
    first = 0
    for chunk in chunks:
        yield first, chunk
        first += len(chunk) if isinstance(chunk, list) else 1


def checked(text: object) -> str:
    if not isinstance(text, str):
        raise TypeError(f"a text is a str, not {type(text).__name__}")
    # Half of a surrogate pair raises here, and not later for a whole chunk.
    text.encode()
    return text


def _checked_among_many(text: object, index: int, skips: bool) -> str | None:
    try:
        return checked(text)
    except (TypeError, UnicodeEncodeError) as error:
        if skips:
            return None
        if isinstance(error, UnicodeEncodeError):
            error.reason += f", in text {index}"
        else:
            error.args = (f"text {index}: {error}",)
        raise


def _chunks(texts: Iterator[object], skips: bool) -> Iterator[Chunk]:
    """The texts a few at a time, with None for one that is skipped, and then the exception that cut them short, if one did."""
    chunk: list[str] = []
    characters, most_texts = 0, 1
    try:
        for index, given in enumerate(texts):
            text = _checked_among_many(given, index, skips)
            if text is None:
                yield chunk
                yield None
                chunk, characters = [], 0
                continue
            chunk.append(text)
            characters += len(text)
            if characters >= CHUNK_CHARACTERS or len(chunk) == most_texts:
                yield chunk
                chunk, characters, most_texts = [], 0, min(2 * most_texts, CHUNK_TEXTS)
    except Exception as error:  # noqa: BLE001 - it is raised again in its turn
        yield chunk
        yield error
    else:
        yield chunk


def each_chunk(
    work: Callable[[int, Chunk, Stop | None], _Result],
    texts: Iterator[object],
    skips: bool,
    jobs: int,
) -> Generator[_Result, None, None]:
    """`work` is given the index of a chunk's first text, the chunk, and what tells a thread to stop."""
    numbered = _numbered(_chunks(texts, skips))
    if jobs == 1:
        return (work(first, chunk, None) for first, chunk in numbered)
    from ._threads import in_order

    stop = Stop()
    return in_order(lambda own: work(*own, stop), numbered, jobs, stop)
