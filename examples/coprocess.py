#!/usr/bin/env python3
"""Keeps one pipeline open, and asks it about a sentence at a time.

Usage: coprocess.py [en | ja | TAGGER]   The default is en. A tagger is a command such as `mecab`.
"""

import json
import re
import subprocess
import sys
import threading
from typing import Any

# With `--sentences line`, each line gets exactly one answer.
TAGGERS = {
    "en": "seq-tag --from text --on-error pass",
    "ja": "tokenize --from text --lang ja --sentences line --on-error pass --to stream",
}


# A tagger may cut a long line and answer each part, as MeCab does. A second line marks where it is done.
LONG_LINE_BYTES = 4000
MARK = "おわり"


class Parser:
    def __init__(self, tagger: str) -> None:
        self.may_cut = tagger not in TAGGERS.values()
        if re.search(r"\bmecab\b[^|]*$", tagger) and " -b" not in tagger:
            tagger += " -b 5000000"
        pipeline = f"{tagger} | featurize --on-error pass | sr-parse | comp-parse --to jsonl"
        self.process = subprocess.Popen(
            pipeline, shell=True, stdin=subprocess.PIPE, stdout=subprocess.PIPE, encoding="utf-8"
        )

    def parse(self, sentence: str) -> Any:
        """One line in, one line out. seq-tag gives no answer to a blank one."""
        assert self.process.stdin and self.process.stdout and sentence.strip()
        lines = [" ".join(sentence.splitlines())]
        if self.may_cut and len(sentence.encode()) > LONG_LINE_BYTES:
            lines.append(MARK)
        # The answer to a first part could fill its pipe before the whole line is written.
        options = {"sep": "\n", "file": self.process.stdin, "flush": True}
        writer = threading.Thread(target=print, args=lines, kwargs=options)
        writer.start()
        answers = [json.loads(self.process.stdout.readline())]
        while len(lines) > 1 and (len(answers) == 1 or answers[-1].get("text") != MARK):
            answers.append(json.loads(self.process.stdout.readline()))
        writer.join()
        return answers[0] if len(answers) == len(lines) else {"error": "the tagger cut this line"}


if __name__ == "__main__":
    choice = sys.argv[1] if len(sys.argv) > 1 else "en"
    parser = Parser(TAGGERS.get(choice, choice))
    for line in filter(str.strip, sys.stdin):
        units = parser.parse(line).get("units", [])
        links = [(u["text"], units[u["head"]]["text"]) for u in units if u["head"] is not None]
        print(*(f"{dependent}→{head}" for dependent, head in links), flush=True)
