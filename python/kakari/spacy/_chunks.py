"""Noun chunks from the labels of Universal Dependencies, which spaCy's own English rules do not know."""

from collections.abc import Iterator

from spacy.tokens import Doc, Span, Token

NOUNS = {"NOUN", "PROPN", "PRON"}
# The words with these labels are in the chunk of their head.
PARTS = {
    "det",
    "det:predet",
    "predet",
    "amod",
    "nummod",
    "compound",
    "nmod:poss",
    "poss",
    "nmod:desc",
}
NAME_PARTS = {"flat", "flat:name", "goeswith"}
# A noun with one of these is a sign, a date or an amount that works as an adverb.
UNCHUNKED = {
    "obl:unmarked",
    "obl:tmod",
    "obl:npmod",
    "nmod:unmarked",
    "npadvmod",
    "expl",
    "fixed",
    "case",
}


def _is_part(word: Token, is_japanese: bool) -> bool:
    if is_japanese and word.dep_ == "acl":
        return word.pos_ == "ADJ" and all(own.dep_ == "advmod" for own in word.lefts)
    if is_japanese and word.dep_ == "nmod":
        return all(own.dep_ != "case" or own.text == "の" for own in word.rights)
    return word.dep_ in PARTS


def _first(word: Token, is_japanese: bool) -> int:
    """A modifier comes whole. So does a Japanese one, unless a clause describes it."""
    start: int = word.i
    for part in reversed(list(word.lefts)):
        if not _is_part(part, is_japanese):
            if is_japanese or part.dep_ not in ("punct", "advmod", "dep"):
                break
        elif is_japanese and part.pos_ != "ADJ":
            start = _first(part, is_japanese)
            if start > part.left_edge.i:
                break
        else:
            start = part.left_edge.i
    return start


def noun_chunks(words: Doc | Span) -> Iterator[tuple[int, int, int]]:
    doc = words.doc
    if not doc.has_annotation("DEP"):
        raise ValueError("noun_chunks needs a parse, and this Doc has none")
    is_japanese, label = doc.lang_ == "ja", doc.vocab.strings.add("NP")
    found: list[tuple[int, int]] = []
    for word in words:
        is_inner = word.dep_ in NAME_PARTS or word.dep_ in UNCHUNKED or word.dep_ == "compound"
        if word.pos_ in NOUNS and not is_inner and not (found and word.i < found[-1][1]):
            names = (own.right_edge.i for own in word.rights if own.dep_ in NAME_PARTS)
            start, end = _first(word, is_japanese), max(names, default=word.i) + 1
            while found and found[-1][1] > start:
                start = min(start, found.pop()[0])
            found.append((start, end))
    return ((start, end, label) for start, end in found)
