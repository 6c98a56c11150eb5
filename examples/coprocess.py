#!/usr/bin/env python3
"""Keeps one pipeline open, and asks it about a sentence at a time.

Usage: coprocess.py [en | ja | TAGGER]   The default is en. A tagger is a command such as `mecab`.
"""

import json
import subprocess
import sys
from typing import Any

# With `--sentences line`, each line gets exactly one answer.
TAGGERS = {
    "en": "seq-tag --from text --on-error pass",
    "ja": "tokenize --from text --lang ja --sentences line --on-error pass --to stream",
}


class Parser:
    def __init__(self, tagger: str) -> None:
        pipeline = f"{tagger} | featurize --on-error pass | sr-parse | comp-parse --to jsonl"
        self.process = subprocess.Popen(
            pipeline, shell=True, stdin=subprocess.PIPE, stdout=subprocess.PIPE, encoding="utf-8"
        )

    def parse(self, sentence: str) -> Any:
        """One line in, one line out. seq-tag gives no answer to a blank one."""
        assert self.process.stdin and self.process.stdout and sentence.strip()
        print(" ".join(sentence.splitlines()), file=self.process.stdin, flush=True)
        return json.loads(self.process.stdout.readline())


if __name__ == "__main__":
    choice = sys.argv[1] if len(sys.argv) > 1 else "en"
    parser = Parser(TAGGERS.get(choice, choice))
    for line in filter(str.strip, sys.stdin):
        units = parser.parse(line).get("units", [])
        links = [(u["text"], units[u["head"]]["text"]) for u in units if u["head"] is not None]
        print(*(f"{dependent}→{head}" for dependent, head in links), flush=True)
