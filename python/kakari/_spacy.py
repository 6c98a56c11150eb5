"""Makes a spaCy `Doc`. Nothing else in the package needs spaCy."""

import re
from collections.abc import Sequence
from typing import Any

from ._native import Tree

try:
    import spacy
    from spacy.tokens import Doc
except ImportError:
    raise ImportError("to_spacy needs spaCy; install it with `pip install spacy`") from None


_vocabs: dict[str, Any] = {}


def _vocab(language: str) -> Any:
    if language not in _vocabs:
        _vocabs[language] = spacy.blank(language).vocab
    return _vocabs[language]


def _entity_tags(tree: Tree) -> list[str]:
    tags = ["O"] * len(tree.tokens)
    for entity in tree.entities:
        for place, token in enumerate(entity.tokens):
            tags[token.index] = f"{'I' if place else 'B'}-{entity.label}"
    return tags


def to_doc(trees: Sequence[Tree], vocab: Any) -> Any:
    """Japanese gets the words and links that `--to conllu` gives. White space is no word there."""
    names = ["words", "spaces", "lemmas", "pos", "tags", "morphs", "heads", "deps", "ents"]
    columns: dict[str, Any] = {name: [] for name in names}
    end, bunsetsu = 0, list[str]()
    for tree in trees:
        rows = [line.split("\t") for line in tree.to("conllu").split("\n")]
        rows = [row for row in rows if row[0].isdigit()]
        tokens = [token for token in tree.tokens if token.text.strip()]
        first, tags = len(columns["words"]), _entity_tags(tree)
        for place, (token, row) in enumerate(zip(tokens, rows, strict=True)):
            if columns["spaces"]:
                columns["spaces"][-1] = token.start != end
            end = token.end
            bunsetsu += re.findall("BunsetuBILabel=(.)", row[9])
            lemma, upos, xpos, feats = ("" if cell == "_" else cell for cell in row[2:6])
            is_root = row[6] in ("0", "_")
            head = first + (place if is_root else int(row[6]) - 1)
            label = "ROOT" if is_root else row[7]
            values = [token.text, False, lemma, upos, xpos, feats, head, label, tags[token.index]]
            for name, value in zip(names, values, strict=True):
                columns[name].append(value)
    if vocab is None:
        # spaCy's blank Japanese needs a tokeniser of its own to be installed.
        vocab = _vocab("en" if all(word.isascii() for word in columns["words"][:5]) else "xx")
    doc = Doc(vocab, **columns)
    if len(bunsetsu) == len(doc):
        doc.user_data["bunsetu_bi_labels"] = bunsetsu
    return doc
