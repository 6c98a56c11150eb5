"""Writes the parses of any spaCy pipeline as CoNLL-U, for `train-stream` to learn."""

import os
import unicodedata
from collections.abc import Iterable, Iterator
from typing import TextIO

from spacy.tokens import Doc, Span, Token

# GiNZA has these among its features, and UD has them in MISC.
IN_MISC = {"Inflection": "Inf", "Reading": "Reading"}


def _field(text: str) -> str:
    return " ".join(unicodedata.normalize("NFC", text).split()) or "_"


def _has_space(word: Token) -> bool:
    return bool(word.whitespace_) or word.i + 1 == len(word.doc) or word.nbor().is_space


def _head(word: Token, numbers: dict[int, int]) -> int:
    """White space is no word, so what hangs on it goes to the word above. Gives 0 if there is none."""
    return next((numbers[own.i] for own in word.ancestors if own.i in numbers), 0)


def _rows(words: list[Token], bunsetsu: list[str]) -> Iterator[str]:
    numbers = {word.i: number for number, word in enumerate(words, start=1)}
    heads = [_head(word, numbers) for word in words]
    root, entity = heads.index(0) + 1, ""
    for number, (word, head) in enumerate(zip(words, heads, strict=True), start=1):
        link = (str(head), word.dep_ or "dep") if head else (str(root), "dep")
        link = ("0", "root") if number == root else link
        features = word.morph.to_dict()
        misc = [f"BunsetuBILabel={bunsetsu[word.i]}"] if bunsetsu else []
        misc += [
            f"{IN_MISC[key]}={features.pop(key).replace(';', ',')}"
            for key in IN_MISC
            if key in features
        ]
        if word.ent_type_:
            goes_on = word.ent_iob_ == "I" and entity == word.ent_type_
            misc.append(f"NE={'I' if goes_on else 'B'}-{'_'.join(word.ent_type_.split())}")
        entity = word.ent_type_
        misc += [] if _has_space(word) else ["SpaceAfter=No"]
        feats = "|".join(f"{key}={features[key]}" for key in sorted(features, key=str.lower))
        upos = "X" if word.pos_ == "SPACE" else word.pos_
        link = link if word.has_dep() else ("_", "_")
        fields = [word.text, word.lemma_, upos, word.tag_, feats, *link, "", "|".join(misc)]
        yield "\t".join([str(number), *map(_field, fields)])


def _write(docs: Iterable[Doc], file: TextIO) -> None:
    count = 0
    for doc in docs:
        sentences: Iterable[Span] = doc.sents if doc.has_annotation("SENT_START") else [doc[:]]
        bunsetsu, opening = doc.user_data.get("bunsetu_bi_labels", []), "# newpar\n"
        for sentence in sentences:
            if words := [word for word in sentence if word.text.strip()]:
                count += 1
                text = _field("".join(word.text + " " * _has_space(word) for word in words))
                rows = "\n".join(_rows(words, bunsetsu if len(bunsetsu) == len(doc) else []))
                file.write(f"{opening}# sent_id = {count}\n# text = {text}\n{rows}\n\n")
                opening = ""


def write_conllu(docs: Doc | Iterable[Doc], file: str | os.PathLike[str] | TextIO) -> None:
    """Writes the words, tags, links and entities of each `Doc` as one paragraph, to a path or an open file."""
    docs = [docs] if isinstance(docs, Doc) else docs
    if isinstance(file, str | os.PathLike):
        with open(file, "w", encoding="utf-8", newline="\n") as opened:
            _write(docs, opened)
    else:
        _write(docs, file)
