"""The accuracy of named entities."""

from .common import scores, table
from .inputs import DICTIONARIES
from .peers import TOKENIZE


def measure() -> None:
    feeds = {"the corpora's own tokens": "cat {}.mecab", "raw text": "cat {}.txt"}
    for dictionary, name in DICTIONARIES.items():
        feeds[f"MeCab, {name}"] = f"{TOKENIZE} {dictionary} < {{}}.txt"

    def cell(feed: str, split: str) -> str:
        report = scores(f"{feed.format(split)} | seq-tag --entities", f"--entities {split}.knp")
        return f"{report['entities']['f']:.2f}"

    rows = [[name, cell(feed, "dev"), cell(feed, "test")] for name, feed in feeds.items()]
    table(["Entity F", "dev", "test"], rows)
