"""The trees of one text."""

from __future__ import annotations

from ._native import Tree

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

# A notebook that drew all of a novel would stop responding.
MOST_DRAWN = 50


class Trees(list[Tree]):
    """A list that draws itself in a notebook."""

    text: str | None = None
    """That which was parsed."""

    def to_spacy(self, vocab: Any = None) -> Any:
        """One spaCy `Doc` of the whole text."""
        from .spacy._doc import to_doc

        return to_doc(self, self.text, vocab)

    def _repr_html_(self) -> str:
        more = f"<p>… and {len(self) - MOST_DRAWN} more</p>" if len(self) > MOST_DRAWN else ""
        return "".join(tree._repr_html_() for tree in self[:MOST_DRAWN]) + more
