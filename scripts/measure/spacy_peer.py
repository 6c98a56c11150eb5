"""spaCy's small English model, and the links that its convention shares with UD's."""

import shlex
from pathlib import Path

from .common import WORK, shell

PACKAGES = "spacy=3.8 spacy-model-en_core_web_sm=3.8 click"
ROLES = {"nsubj": 0, "nsubj:pass": 0, "nsubjpass": 0, "obj": 1, "dobj": 1}


def command(program: str = "run-spacy") -> str:
    """The model is not on PyPI, so it comes from conda-forge."""
    if not (WORK / "spacy").exists():
        shell(f"micromamba create --yes --quiet --prefix ./spacy -c conda-forge {PACKAGES}")
    return f"spacy/bin/python {shlex.quote(str(Path(__file__).with_name(program)))}"


def subjects_and_objects(conllu: str) -> list[set[tuple[int, int]]]:
    """Each link as the places where its two words end. The conventions disagree on `be`."""
    found: list[set[tuple[int, int]]] = [set(), set()]
    letters = 0
    for sentence in conllu.split("\n\n"):
        rows = [line.split("\t") for line in sentence.split("\n")]
        words, ends = {row[0]: row for row in rows if row[0].isdigit()}, {}
        for number, row in words.items():
            ends[number] = letters = letters + len("".join(row[1].split()))
        links = {(row[6], row[7]) for row in words.values()}
        for number, (_, _, _, _, _, _, head, label, *_) in words.items():
            # spaCy calls a lone indirect object a direct one.
            is_lone = label == "iobj" and (head, "obj") not in links
            role = ROLES.get("obj" if is_lone else label)
            if role is not None and (head, "cop") not in links and words[head][2] != "be":
                found[role].add((ends[number], ends[head]))
    return found


def shared_scores(parsed: str, gold: str) -> str:
    """The F of subjects, and that of objects."""
    pairs = zip(subjects_and_objects(parsed), subjects_and_objects(gold), strict=True)
    return " / ".join(f"{200 * len(a & b) / (len(a) + len(b)):.1f}" for a, b in pairs)
