"""The parser, and how it spreads many texts over threads."""

from __future__ import annotations

import os
from itertools import chain, count, tee

from ._native import Engine, Stop, Tree, is_built_in_model, read_lines
from ._trees import Trees

# Importing `typing` would take longer than parsing the first sentence.
TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Generator, Iterable, Iterator
    from typing import Any, Literal, TypeVar, overload

    _Chunk = list[str] | Exception | None
    _Context = TypeVar("_Context")


# A chunk of texts is parsed in one call. The first chunks are smaller, so that results come at once.
CHUNK_CHARACTERS = 16_000
CHUNK_TEXTS = 1000
DOCUMENT_FORMATS = ("json", "csv", "tsv", "wiki", "aozora", "markdown", "subtitles")


class Parser:
    """Parses text. Any number of threads may share one, and it can be pickled with its model and words.

    model: a file that `train-stream` wrote, or the name of a built-in one. "ja-ud" gives Japanese the
        words and the labels of Universal Dependencies.
    language: "ja" or "en", in place of detecting it for each text.
    sentences: "split" finds them within each line, "line" takes each line for one, and "wrapped"
        joins lines up to a blank one and then splits them.
    user_words: Japanese words of your own, each `word` or `word,POS,reading,lemma`; or their file.
    cases: whether Japanese units get a `case`.
    arguments: True finds them while parsing, which is faster, so that `Tree.to` and the drawing show
        them too. By default they are found when `Unit.arguments` is first read.
    entities: True finds them while parsing, so that `Tree.to` and the drawing show them too. By
        default they are found when `Tree.entities` is first read, and with False never.
    probabilities: whether each unit's `score` is the probability that its link is right.
    nbest: how many analyses `Tree.nbest` may list.
    format: "text" for prose, "detect", or a format of tokens such as "mecab" or "conllu".
    on_error: "skip" leaves a bad sentence out, where "stop" raises `ParseError`. In `pipe` it also
        gives no trees for what is no text, such as None.
    """

    def __init__(
        self,
        model: str | os.PathLike[str] | None = None,
        *,
        language: Literal["ja", "en"] | None = None,
        sentences: Literal["split", "line", "wrapped"] = "split",
        user_words: str | os.PathLike[str] | Iterable[str] | None = None,
        cases: bool = False,
        arguments: bool = False,
        entities: bool | None = None,
        probabilities: bool = False,
        nbest: int | None = None,
        format: str = "text",
        on_error: Literal["stop", "skip"] = "stop",
    ) -> None:
        if format in DOCUMENT_FORMATS:
            raise ValueError(f"read {format} with kakari.read_documents, and give that to pipe")
        if isinstance(user_words, str | os.PathLike):
            user_words = read_lines(user_words)
        settings: dict[str, object] = {
            "model": None if model is None else _read_model(model),
            "language": language,
            "sentences": sentences,
            "user_words": list(user_words or []),
            "cases": cases,
            "arguments": arguments,
            "entities": entities,
            "probabilities": probabilities,
            "nbest": nbest,
            "format": format,
            "on_error": on_error,
        }
        self._settings, self._engine = settings, Engine(settings, str(model))

    def __getstate__(self) -> dict[str, object]:
        return self._settings

    def __setstate__(self, settings: dict[str, object]) -> None:
        self._settings, self._engine = settings, Engine(settings, "<model>")

    def parse(self, text: str) -> Trees:
        """One tree for each sentence of the text."""
        (outcome,) = self._engine.parse([_checked(text)])
        if isinstance(outcome, Exception):
            raise outcome
        return Trees(outcome)

    if TYPE_CHECKING:

        @overload
        def pipe(
            self, texts: Iterable[str], jobs: int = 1, *, as_tuples: Literal[False] = False
        ) -> Generator[list[Tree], None, None]: ...
        @overload
        def pipe(
            self, texts: Iterable[tuple[str, _Context]], jobs: int = 1, *, as_tuples: Literal[True]
        ) -> Generator[tuple[list[Tree], _Context], None, None]: ...

    def pipe(
        self, texts: Iterable[Any], jobs: int = 1, *, as_tuples: bool = False
    ) -> Generator[Any, None, None]:
        """The trees of each text in turn, which is faster than calling `parse` for each.

        It reads only a little ahead, and `jobs` threads parse without the interpreter's lock. An
        exception comes after the results of all the texts before its own, and tells its text's index.
        With `as_tuples`, it takes pairs of a text and anything else, and gives the trees with that.
        """
        if isinstance(texts, str):
            raise TypeError("pipe takes many texts; give one to parse, or put it in a list")
        if jobs < 1:
            raise ValueError("jobs is 1 or more")
        skips = self._settings["on_error"] == "skip"
        if not as_tuples:
            return self._pipe(_chunks(iter(texts), skips), jobs)
        pairs, again = tee(texts)
        results = self._pipe(_chunks(map(_text_of, pairs, count()), skips), jobs)
        return _with_contexts(results, again)

    def _pipe(self, chunks: Iterator[_Chunk], jobs: int) -> Generator[list[Tree], None, None]:
        stop = Stop() if jobs > 1 else None

        def parse(numbered: tuple[int, _Chunk]) -> Iterable[list[Tree] | Exception]:
            first, chunk = numbered
            if chunk is None:
                return [[]]
            if isinstance(chunk, Exception):
                return [chunk]
            return self._engine.parse(chunk, stop, first)

        if stop:
            from ._threads import in_order

            parsed = in_order(parse, _numbered(chunks), jobs, stop)
        else:
            parsed = (parse(chunk) for chunk in _numbered(chunks))
        try:
            for outcome in chain.from_iterable(parsed):
                if isinstance(outcome, Exception):
                    raise outcome
                yield outcome
        finally:
            parsed.close()


def _numbered(chunks: Iterator[_Chunk]) -> Iterator[tuple[int, _Chunk]]:
    """Gives each chunk the index of its first text."""
    first = 0
    for chunk in chunks:
        yield first, chunk
        first += len(chunk) if isinstance(chunk, list) else 1


def _read_model(path: str | os.PathLike[str]) -> bytes | str:
    if isinstance(path, str) and is_built_in_model(path) and not os.path.isfile(path):
        return path
    with open(os.fspath(path), "rb") as file:
        return file.read()


def _checked(text: object) -> str:
    if not isinstance(text, str):
        raise TypeError(f"a text is a str, not {type(text).__name__}")
    # Half of a surrogate pair raises here, and not later for a whole chunk.
    text.encode()
    return text


def _text_of(pair: object, index: int) -> object:
    if not isinstance(pair, tuple | list) or len(pair) != 2:
        raise TypeError(
            f"text {index}: with as_tuples, each item is a pair of a text and its context"
        )
    return pair[0]


def _with_contexts(
    results: Generator[list[Tree], None, None], pairs: Iterator[tuple[object, _Context]]
) -> Generator[tuple[list[Tree], _Context], None, None]:
    try:
        for trees, (_, context) in zip(results, pairs, strict=False):
            yield trees, context
    finally:
        results.close()


def _checked_among_many(text: object, index: int, skips: bool) -> str | None:
    try:
        return _checked(text)
    except (TypeError, UnicodeEncodeError) as error:
        if skips:
            return None
        if isinstance(error, UnicodeEncodeError):
            error.reason += f", in text {index}"
        else:
            error.args = (f"text {index}: {error}",)
        raise


def _chunks(texts: Iterator[object], skips: bool) -> Iterator[_Chunk]:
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
