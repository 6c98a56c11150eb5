"""Makes a `Doc` of the trees of one text."""

from collections.abc import Sequence
from functools import cache
from typing import Any, cast

import numpy
from spacy.language import Language
from spacy.tokens import Doc
from spacy.util import get_lang_class
from spacy.vocab import Vocab, create_vocab

from .._native import Tree, doc_columns
from ._bunsetsu import note_bunsetsu
from ._chunks import noun_chunks

# In the order of their columns.
ATTRIBUTES = ["LEMMA", "NORM", "POS", "TAG", "DEP", "MORPH", "HEAD"]
Entities = list[tuple[str, int, int]]


def spacys_class(code: str) -> type[Language]:
    try:
        found: type[Language] = get_lang_class(code.split("-")[0])
    except ImportError:
        found = get_lang_class("xx")
    return found


def new_vocab(code: str) -> Vocab:
    """It has the language's stop words. A whole blank pipeline would need Sudachi for Japanese."""
    language = spacys_class(code)
    vocab: Vocab = create_vocab(language.lang, language.Defaults)
    cast("Any", vocab).get_noun_chunks = noun_chunks
    return vocab


shared_vocab = cache(new_vocab)


def without_entities(
    trees: Sequence[Tree], text: str | None, vocab: Vocab | None, finds_entities: bool
) -> tuple[Doc, Entities]:
    """The `Doc`, and the entities that are still to be set."""
    columns: dict[str, Any] = doc_columns(trees, text, finds_entities)
    vocab = shared_vocab(columns["language"] or "xx") if vocab is None else vocab
    # spaCy's stubs lack some of what a Doc takes.
    doc: Any = Doc(vocab, columns["words"], columns["spaces"])
    doc.noun_chunks_iterator = noun_chunks
    if len(doc):
        numbers = numpy.frombuffer(columns["numbers"], numpy.int32).reshape(-1, len(ATTRIBUTES))
        strings, values = columns["strings"], numbers.astype(numpy.uint64)
        keys = numpy.array(list(map(vocab.strings.add, strings)), numpy.uint64)
        values[:, :5] = keys[numbers[:, :5]]
        features = numbers[:, 5].tolist()
        known = {place: vocab.morphology.add(strings[place]) for place in set(features)}
        values[:, 5] = list(map(known.__getitem__, features))
        doc.from_array(ATTRIBUTES, values)
        if columns["bunsetsu_labels"]:
            note_bunsetsu(doc, columns["bunsetsu_labels"], numbers[:, 6].tolist())
    return doc, columns["entities"]


def add_entities(doc: Doc, entities: Entities) -> None:
    """Those that the `Doc` has already hold where they overlap, as they do before spaCy's own recogniser."""
    spans = (
        doc.char_span(start, end, label, alignment_mode="expand") for label, start, end in entities
    )
    found, end = list(doc.ents) if doc.has_annotation("ENT_IOB") else [], 0
    taken = {token.i for span in found for token in span}
    for span in spans:
        if span and span.start >= end and taken.isdisjoint(range(span.start, span.end)):
            found.append(span)
            end = span.end
    doc.set_ents(found)


def to_doc(trees: Sequence[Tree], text: str | None, vocab: Vocab | None) -> Doc:
    doc, entities = without_entities(trees, text, vocab, True)
    add_entities(doc, entities)
    return doc
