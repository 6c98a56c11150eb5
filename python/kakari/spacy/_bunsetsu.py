"""The bunsetsu of a Japanese `Doc`, under the names that GiNZA gives them."""

from collections.abc import Iterable

from spacy.tokens import Doc, Span, Token

# GiNZA keeps its own under the same keys.
LABELS, HEADS = "bunsetu_bi_labels", "bunsetu_heads"
PHRASES = dict.fromkeys(["NOUN", "NUM", "PRON", "PROPN"], "NP")
PHRASES |= {"VERB": "VP", "ADJ": "ADJP", "ADV": "ADVP", "CCONJ": "CCONJP"}


def note_bunsetsu(doc: Doc, labels: list[str], distances: list[int]) -> None:
    """A bunsetsu's head is its last word whose own head is outside it, or is itself."""
    starts = [index for index, label in enumerate(labels) if label == "B"]
    heads = []
    for start, end in zip(starts, [*starts[1:], len(labels)], strict=False):
        own = range(start, end)
        outward = (i for i in own if not distances[i] or i + distances[i] not in own)
        heads.append(max(outward, key=lambda i: (not distances[i], distances[i] > 0, i)))
    doc.user_data[LABELS], doc.user_data[HEADS] = labels, tuple(heads)


def _labels(doc: Doc) -> list[str]:
    labels: list[str] = doc.user_data.get(LABELS, [])
    if len(labels) != len(doc):
        raise ValueError("this Doc has no bunsetsu: it is not Japanese, or its tokens have changed")
    return labels


def bunsetu_head_tokens(span: Doc | Span) -> list[Token]:
    """The word that heads each bunsetsu."""
    doc, (start, end) = (
        span.doc,
        (0, len(span)) if isinstance(span, Doc) else (span.start, span.end),
    )
    return (
        [doc[head] for head in doc.user_data[HEADS] if start <= head < end] if _labels(doc) else []
    )


def bunsetu_span(token: Token) -> Span:
    """The bunsetsu that a token is in. Its label is a kind of phrase, such as NP."""
    labels, start, end = _labels(token.doc), token.i, token.i + 1
    while start and labels[start] != "B":
        start -= 1
    while end < len(labels) and labels[end] != "B":
        end += 1
    return Span(token.doc, start, end, PHRASES.get(token.doc[start:end].root.pos_, ""))


def bunsetu_spans(span: Doc | Span) -> list[Span]:
    return [bunsetu_span(head) for head in bunsetu_head_tokens(span)]


def bunsetu_phrase_spans(
    span: Doc | Span, phrase_relations: Iterable[str] = ("compound", "nummod", "nmod")
) -> list[Span]:
    """Each bunsetsu without its function words: its head, and what hangs on that by these labels."""
    relations, phrases = set(phrase_relations), []
    for whole in bunsetu_spans(span):
        words = [whole.root]
        for word in words:
            words += (
                c for c in word.children if c.dep_ in relations and whole.start <= c.i < whole.end
            )
        places = [word.i for word in words]
        phrases.append(Span(whole.doc, min(places), max(places) + 1, whole.label))
    return phrases
