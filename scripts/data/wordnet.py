"""WordNet's lemmas and irregular forms, from where Debian's wordnet-base puts it or from KAKARI_WORDNET_DIR."""

import os
from collections import Counter, defaultdict
from functools import cache
from pathlib import Path

KINDS_BY_SENSE_KEY = {"1": "noun", "2": "verb", "3": "adj", "4": "adv", "5": "adj"}


def lines_of(name: str) -> list[str]:
    folder = Path(os.environ.get("KAKARI_WORDNET_DIR", "/usr/share/wordnet"))
    return (folder / name).read_text(encoding="latin-1").splitlines()


@cache
def lemmas(kind: str) -> set[str]:
    # The lines of its licence start with a space.
    return {line.split(" ")[0] for line in lines_of(f"index.{kind}")} - {""}


@cache
def irregular_forms(kind: str) -> dict[str, list[str]]:
    """The lemmas of each."""
    forms: dict[str, list[str]] = defaultdict(list)
    for form, *own in map(str.split, lines_of(f"{kind}.exc")):
        forms[form] += filter(str.isalpha, own)
    return dict(forms)


@cache
def counts() -> Counter[tuple[str, str]]:
    """How often its tagged texts have each lemma as each kind of word."""
    found: Counter[tuple[str, str]] = Counter()
    for key, _, count in map(str.split, lines_of("cntlist.rev")):
        lemma, sense = key.split("%")
        found[lemma, KINDS_BY_SENSE_KEY[sense[0]]] += int(count)
    return found
