"""Fast dependency parsing of Japanese and English.

>>> import kakari
>>> [tree] = kakari.Parser().parse("猫が鳴く。")
>>> [(unit.text, unit.head) for unit in tree.units]
[('猫が', 1), ('鳴く。', None)]
"""

from ._documents import read_documents
from ._errors import Error, ModelError, ParseError
from ._native import VERSION, Analysis, Argument, Entity, NounPhrase, Query, Token, Tree, Unit
from ._parser import Parser
from ._trees import Trees

__all__ = [
    "Analysis",
    "Argument",
    "Entity",
    "Error",
    "ModelError",
    "NounPhrase",
    "ParseError",
    "Parser",
    "Query",
    "Token",
    "Tree",
    "Trees",
    "Unit",
    "read_documents",
]
__version__ = VERSION


def _part_of(whole: object, path: list[tuple[str, int]]) -> object:
    """Unpickles a part of a tree."""
    for name, index in path:
        whole = getattr(whole, name)[index]
    return whole


def __getattr__(name: str) -> object:
    """`kakari.spacy` is imported when it is first used, since spaCy takes a second to load."""
    if name != "spacy":
        raise AttributeError(f"module 'kakari' has no attribute {name!r}")
    import importlib

    return importlib.import_module("kakari.spacy")
