"""How many of the corpora's words with kanji are cut and read as the corpora have them."""

import json
import re
from collections.abc import Iterator

from .common import shell, table

KANJI = re.compile("[一-鿿々]")


def words(command: str) -> Iterator[dict[tuple[int, str], str]]:
    """For each sentence, the readings of its words with kanji, by their place and spelling."""
    for line in shell(f"{command} --keys tokens").splitlines():
        found, start = {}, 0
        for token in json.loads(line)["tokens"]:
            if KANJI.search(token["surface"]):
                found[start, token["surface"]] = token["reading"]
            start += len(token["surface"])
        yield found


def share_right(split: str) -> str:
    ours = words(f"tokenize --from text --sentences line {split}.txt")
    # Where two readings are right, the corpora give both, with a slash between them.
    marks = [
        own.get(word) in reading.split("/")
        for gold, own in zip(words(f"dep-convert {split}.knp"), ours, strict=True)
        for word, reading in gold.items()
    ]
    return f"{100 * sum(marks) / len(marks):.1f}"


def measure() -> None:
    table(
        ["Words with kanji", "dev", "test"],
        [["cut and read right, %", *map(share_right, ["dev", "test"])]],
    )
