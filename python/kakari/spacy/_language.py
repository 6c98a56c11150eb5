"""A `Language` whose tokeniser gives the whole parse. Only the entities are left to a component."""

import os
import sys
from collections.abc import Iterable, Iterator
from itertools import tee
from typing import Any, cast

from spacy.language import Language
from spacy.tokens import Doc
from spacy.vocab import Vocab

from .._parser import Parser
from .._trees import Trees
from ._doc import add_entities, new_vocab, spacys_class, without_entities

# Where a Doc has its entities until the component sets them.
ENTITIES = "kakari_entities"


class Tokenizer:
    def __init__(self, vocab: Vocab, parser: Parser, finds_entities: bool) -> None:
        self.vocab, self.parser, self.finds_entities = vocab, parser, finds_entities

    def _doc(self, trees: Trees) -> Doc:
        doc, entities = without_entities(trees, trees.text, self.vocab, self.finds_entities)
        if entities:
            doc.user_data[ENTITIES] = entities
        return doc

    def __call__(self, text: str) -> Doc:
        return self._doc(self.parser.parse(text))

    def pipe(self, texts: Iterable[str], batch_size: int = 0, jobs: int = 1) -> Iterator[Doc]:
        return map(self._doc, self.parser.pipe(texts, jobs))


@Language.component("kakari_ner", assigns=["doc.ents", "token.ent_iob", "token.ent_type"])
def set_entities(doc: Doc) -> Doc:
    add_entities(doc, doc.user_data.pop(ENTITIES, []))
    return doc


class Pipeline(Language):
    """Parses many texts at once, and leaves a bad one for the parser to name."""

    def __call__(self, text: str | Doc, **settings: Any) -> Doc:
        return super().__call__(text if isinstance(text, Doc) else self.tokenizer(text), **settings)

    def _docs(self, texts: Iterable[Any], jobs: int) -> Iterator[Doc]:
        if not isinstance(self.tokenizer, Tokenizer):
            return (text if isinstance(text, Doc) else self.make_doc(text) for text in texts)
        given, again = tee(texts)
        docs = self.tokenizer.pipe(
            ("" if isinstance(own, Doc) else own for own in given), jobs=jobs
        )
        return (own if isinstance(own, Doc) else doc for doc, own in zip(docs, again, strict=False))

    def pipe(
        self, texts: Iterable[Any], *, as_tuples: bool = False, n_process: int = 1, **settings: Any
    ) -> Iterator[Any]:
        if isinstance(texts, str):
            raise TypeError("pipe takes many texts; call the pipeline for one, or put it in a list")
        if as_tuples:
            pairs, again = tee(texts)
            docs = self.pipe((text for text, _ in pairs), n_process=n_process, **settings)
            return ((doc, context) for doc, (_, context) in zip(docs, again, strict=False))
        jobs = os.cpu_count() or 1 if n_process == -1 else n_process
        # The parse needs only threads, and sending a Doc to a process takes longer than making it.
        processes = 1 if set(self.pipe_names) <= {"ner"} else jobs
        return iter(super().pipe(self._docs(texts, jobs), n_process=processes, **settings))

    def __reduce__(self) -> tuple[Any, ...]:
        return _unpickled, (self.lang,), self.__dict__


_CLASSES: dict[str, type[Pipeline]] = {}


def _class_of(code: str) -> type[Pipeline]:
    base = spacys_class(code)
    made = type(base.__name__, (Pipeline, base), {"lang": base.lang, "Defaults": base.Defaults})
    return _CLASSES.setdefault(code, cast("type[Pipeline]", made))


def _unpickled(code: str) -> Pipeline:
    return object.__new__(_class_of(code))


def load(
    name: str | os.PathLike[str],
    *,
    disable: str | Iterable[str] = (),
    exclude: str | Iterable[str] = (),
    **settings: Any,
) -> Language:
    """A pipeline for "en", "ja", the name of a built-in model, or a model's file.

    Its one component is "ner", so `disable` and `exclude` pass over any other name. The other settings
    are those of `kakari.Parser`, such as `user_words`.
    """
    disabled, excluded = ({own} if isinstance(own, str) else set(own) for own in (disable, exclude))
    finds_entities = "ner" not in excluded
    model = "ja-ud" if name == "ja" and not os.path.isfile(name) else name
    parser = Parser(model, **{"entities": None if finds_entities else False, **settings})
    code = parser._engine.language or "xx"
    if code in ("ja", "en") and isinstance(parser._settings["model"], str):
        known: dict[str, Any] = {"language": code, "entities": finds_entities}
        parser = Parser(model, **known | settings)
    nlp = _class_of(code)(
        new_vocab(code),
        max_length=sys.maxsize,
        meta={"name": "kakari"},
        create_tokenizer=lambda own: Tokenizer(own.vocab, parser, finds_entities),
    )
    if finds_entities:
        nlp.add_pipe("kakari_ner", name="ner")
        if "ner" in disabled:
            nlp.disable_pipe("ner")
    return nlp
