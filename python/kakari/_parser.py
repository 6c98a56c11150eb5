"""The parser, and how it spreads many texts over threads."""

from __future__ import annotations

import os

from ._errors import ModelError
from ._native import Engine, Stop, Tree, read_lines

# Importing `typing` would take longer than parsing the first sentence.
TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Generator, Iterable, Iterator
    from typing import Literal


# A chunk of texts is parsed in one call. The first chunks are smaller, so that results come at once.
CHUNK_CHARACTERS = 16_000
CHUNK_TEXTS = 1000


class Parser:
    """Parses text. Any number of threads may share one, and it can be pickled with its model and words.

    model: a file that `train-stream` wrote, in place of the bundled models.
    language: "ja" or "en", in place of detecting it for each text.
    sentences: "split" finds them within each line, "line" takes each line for one, and "wrapped"
        joins lines up to a blank one and then splits them.
    user_words: Japanese words of your own, each `word` or `word,POS,reading,lemma`; or their file.
    cases: whether Japanese units get a `case`.
    entities: True finds them while parsing, so that `Tree.to` and the drawing show them too. By
        default they are found when `Tree.entities` is first read, and with False never.
    probabilities: whether each unit's `score` is the probability that its link is right.
    nbest: how many analyses `Tree.nbest` may list.
    format: "text" for prose, "detect", or a format of tokens such as "mecab" or "conllu".
    on_error: "skip" leaves a bad sentence out, where "stop" raises `ParseError`.
    """

    def __init__(
        self,
        model: str | os.PathLike[str] | None = None,
        *,
        language: Literal["ja", "en"] | None = None,
        sentences: Literal["split", "line", "wrapped"] = "split",
        user_words: str | os.PathLike[str] | Iterable[str] | None = None,
        cases: bool = False,
        entities: bool | None = None,
        probabilities: bool = False,
        nbest: int | None = None,
        format: str = "text",
        on_error: Literal["stop", "skip"] = "stop",
    ) -> None:
        if isinstance(user_words, str | os.PathLike):
            user_words = read_lines(user_words)
        settings: dict[str, object] = {
            "model": None if model is None else _read_model(model),
            "language": language,
            "sentences": sentences,
            "user_words": list(user_words or []),
            "cases": cases,
            "entities": entities,
            "probabilities": probabilities,
            "nbest": nbest,
            "format": format,
            "on_error": on_error,
        }
        try:
            self.__setstate__(settings)
        except ModelError as error:
            raise ModelError(str(error).replace("<model>", str(model), 1)) from None

    def __getstate__(self) -> dict[str, object]:
        return self._settings

    def __setstate__(self, settings: dict[str, object]) -> None:
        self._settings, self._engine = settings, Engine(settings)

    def parse(self, text: str) -> list[Tree]:
        """One tree for each sentence of the text."""
        (outcome,) = self._engine.parse([_checked(text)])
        if isinstance(outcome, Exception):
            raise outcome
        return outcome

    def pipe(self, texts: Iterable[str], jobs: int = 1) -> Generator[list[Tree], None, None]:
        """The trees of each text in turn, which is faster than calling `parse` for each.

        It reads only a little ahead, and `jobs` threads parse without the interpreter's lock. An
        exception comes after the results of all the texts before its own.
        """
        if isinstance(texts, str):
            raise TypeError("pipe takes many texts; give one to parse, or put it in a list")
        if jobs < 1:
            raise ValueError("jobs is 1 or more")
        return self._pipe(_chunks(iter(texts)), jobs)

    def _pipe(
        self, chunks: Iterator[list[str] | Exception], jobs: int
    ) -> Generator[list[Tree], None, None]:
        stop = Stop() if jobs > 1 else None

        def parse(chunk: list[str] | Exception) -> Iterable[list[Tree] | Exception]:
            return [chunk] if isinstance(chunk, Exception) else self._engine.parse(chunk, stop)

        if stop:
            from ._threads import in_order

            parsed = in_order(parse, chunks, jobs, stop)
        else:
            parsed = (parse(chunk) for chunk in chunks)
        try:
            for outcomes in parsed:
                for outcome in outcomes:
                    if isinstance(outcome, Exception):
                        raise outcome
                    yield outcome
        finally:
            parsed.close()


def _read_model(path: str | os.PathLike[str]) -> bytes:
    with open(os.fspath(path), "rb") as file:
        return file.read()


def _checked(text: object) -> str:
    if not isinstance(text, str):
        raise TypeError(f"a text is a str, not {type(text).__name__}")
    # Half of a surrogate pair raises here, and not later for a whole chunk.
    text.encode()
    return text


def _chunks(texts: Iterator[object]) -> Iterator[list[str] | Exception]:
    """The texts a few at a time, and then the exception that cut them short, if one did."""
    chunk: list[str] = []
    characters, most_texts = 0, 1
    try:
        for text in map(_checked, texts):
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
