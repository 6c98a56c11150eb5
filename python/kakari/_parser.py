"""The parser, and how it spreads many texts over threads."""

from __future__ import annotations

import os
from itertools import chain, count, tee

from ._chunks import checked, each_chunk
from ._native import Engine, Query, Stop, Tree, is_built_in_model, read_lines
from ._trees import Trees

# Importing `typing` would take longer than parsing the first sentence.
TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Generator, Iterable, Iterator, Mapping
    from typing import Any, Literal, TypeVar, overload

    from ._chunks import Chunk

    _Context = TypeVar("_Context")


DOCUMENT_FORMATS = [
    "json",
    "csv",
    "tsv",
    "xlsx",
    "wiki",
    "wet",
    "html",
    "aozora",
    "markdown",
    "subtitles",
]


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
        (outcome,) = self._engine.parse([checked(text)])
        if isinstance(outcome, Exception):
            raise outcome
        return self._trees(outcome, text)

    if TYPE_CHECKING:

        @overload
        def pipe(
            self, texts: Iterable[str], jobs: int = 1, *, as_tuples: Literal[False] = False
        ) -> Generator[Trees, None, None]: ...
        @overload
        def pipe(
            self, texts: Iterable[tuple[str, _Context]], jobs: int = 1, *, as_tuples: Literal[True]
        ) -> Generator[tuple[Trees, _Context], None, None]: ...

    def pipe(
        self, texts: Iterable[Any], jobs: int = 1, *, as_tuples: bool = False
    ) -> Generator[Any, None, None]:
        """The trees of each text in turn, which is faster than calling `parse` for each.

        It reads only a little ahead, and `jobs` threads parse without the interpreter's lock. An
        exception comes after the results of all the texts before its own, and tells its text's index.
        With `as_tuples`, it takes pairs of a text and anything else, and gives the trees with that.
        """
        _check_many("pipe", texts, jobs)
        if not as_tuples:
            return self._pipe(iter(texts), jobs)
        pairs, again = tee(texts)
        return _with_contexts(self._pipe(map(_text_of, pairs, count()), jobs), again)

    def _trees(self, trees: Iterable[Tree], text: str) -> Trees:
        whole = Trees(trees)
        if self._settings["format"] == "text":
            whole.text = text
        return whole

    def _pipe(self, texts: Iterator[object], jobs: int) -> Generator[Trees, None, None]:
        def parse(
            first: int, chunk: Chunk, stop: Stop | None
        ) -> Iterable[tuple[list[Tree] | Exception, str]]:
            if isinstance(chunk, list):
                return zip(self._engine.parse(chunk, stop, first), chunk, strict=False)
            return [([] if chunk is None else chunk, "")]

        parsed = each_chunk(parse, texts, self._settings["on_error"] == "skip", jobs)
        try:
            for outcome, text in chain.from_iterable(parsed):
                if isinstance(outcome, Exception):
                    raise outcome
                yield self._trees(outcome, text)
        finally:
            parsed.close()

    def table(
        self,
        texts: Iterable[str | tuple[str, Mapping[str, object]]],
        query: Query | str | None = None,
        *,
        columns: str | None = None,
        rows: Literal["tokens", "entities"] = "tokens",
        jobs: int = 1,
    ) -> dict[str, list[Any]]:
        """Columns by their names, which `pandas.DataFrame`, `polars.DataFrame` and `pyarrow.table` take.

        texts: strings, or pairs of a string and its fields, as `read_documents` gives them.
        query: a `Query`, a request, or the name of a preset. Each match is a row.
        columns: those of a match, such as "V.lemma,O.subtree". By default they are the preset's own, or
            the form of each node.
        rows: without a query, whether each token is a row, or each entity.

        Each row also has its text's `number`, from 1, and fields, its `sentence` as it was written, and the
        `sentence_start` of that in its text.
        """
        _check_many("table", texts, jobs)
        if rows not in ("tokens", "entities") or (query is None and columns is not None):
            raise ValueError("rows is 'tokens' or 'entities', and columns go only with a query")
        if isinstance(query, str):
            query = Query(query) if "{" in query else Query.preset(query)
        from ._table import table

        skips = self._settings["on_error"] == "skip"
        return table(self._engine, texts, (query, columns, rows == "entities"), skips, jobs)


def _check_many(method: str, texts: object, jobs: int) -> None:
    if isinstance(texts, str):
        raise TypeError(f"{method} takes many texts; give one to parse, or put it in a list")
    if jobs < 1:
        raise ValueError("jobs is 1 or more")


def _read_model(path: str | os.PathLike[str]) -> bytes | str:
    if isinstance(path, str) and is_built_in_model(path) and not os.path.isfile(path):
        return path
    with open(os.fspath(path), "rb") as file:
        return file.read()


def _text_of(pair: object, index: int) -> object:
    if not isinstance(pair, tuple | list) or len(pair) != 2:
        raise TypeError(
            f"text {index}: with as_tuples, each item is a pair of a text and its context"
        )
    return pair[0]


def _with_contexts(
    results: Generator[Trees, None, None], pairs: Iterator[tuple[object, _Context]]
) -> Generator[tuple[Trees, _Context], None, None]:
    try:
        for trees, (_, context) in zip(results, pairs, strict=False):
            yield trees, context
    finally:
        results.close()
