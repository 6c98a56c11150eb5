"""Checks that rhoknp, the reader that KNP users have, reads our KNP output.

Usage: knp_reader.py FILE...   with the binaries on PATH.
"""

import logging
import subprocess
import sys

from rhoknp import Sentence


def check(path, flags):
    script = f'gzip -dcf "$0" | featurize {flags} | sr-parse | comp-parse --to knp'
    output = subprocess.check_output(["bash", "-o", "pipefail", "-c", script, path], text=True)
    blocks = output.split("\nEOS\n")[:-1]
    assert blocks
    for block in blocks:
        sentence = Sentence.from_knp(block + "\nEOS\n")
        *dependents, root = sentence.phrases
        assert root.parent is None and root.base_phrases[-1].parent is None
        for phrase in dependents:
            *inner, last = phrase.base_phrases
            assert phrase.parent.index > phrase.index
            assert last.parent.phrase is phrase.parent and last.dep_type == phrase.dep_type
            assert all(base.parent.phrase is phrase for base in inner)
    print(f"rhoknp read {len(blocks)} sentences of {path} {flags}")


if __name__ == "__main__":
    logging.disable(logging.WARNING)  # rhoknp warns of each tag that names another sentence
    for path in sys.argv[1:]:
        for flags in ["", "--rechunk"]:
            check(path, flags)
