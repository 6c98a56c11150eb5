"""kakari as a spaCy pipeline. Nothing else in the package needs spaCy.

`load` gives a `Language`, `write_conllu` writes any pipeline's parses for `train-stream`, and the rest
are GiNZA's functions for bunsetsu.
"""

try:
    import spacy as _  # noqa: F401
except ImportError:
    raise ImportError("this needs spaCy; install it with `pip install spacy`") from None

from ._bunsetsu import bunsetu_head_tokens, bunsetu_phrase_spans, bunsetu_span, bunsetu_spans
from ._conllu import write_conllu
from ._language import load

__all__ = [
    "bunsetu_head_tokens",
    "bunsetu_phrase_spans",
    "bunsetu_span",
    "bunsetu_spans",
    "load",
    "write_conllu",
]
