"""Writes the Japanese files that the other parts read."""

from .common import WORK, shell
from .peers import TOKENIZE

DICTIONARIES = {"juman": "JUMAN dictionary", "unidic": "UniDic", "ipadic": "IPADIC"}
LEAST_SENTENCES = 120_000


def prepare() -> int:
    """Writes every input file, and gives the number of sentences in the speed input."""
    shell("cat train.knp knb-train.knp > all.knp")
    for split in ["train", "dev", "test", "all", "knb-test"]:
        shell(f"dep-convert --to cabocha {split}.knp > {split}.cabocha")
        shell(f"dep-convert --to mecab {split}.knp > {split}.mecab")
        shell(f"dep-convert --to text {split}.mecab > {split}.txt")
    unseen = (WORK / "dev.mecab").read_text() + (WORK / "test.mecab").read_text()
    sentences = unseen.count("\nEOS\n")
    copies = -(-LEAST_SENTENCES // sentences)
    (WORK / "speed.mecab").write_text(unseen * copies)
    shell(f"cat{' dev.txt test.txt' * copies} > speed.txt")
    for dictionary in DICTIONARIES:
        shell(f"{TOKENIZE} {dictionary} < speed.txt > speed.{dictionary}")
    for suffix in ["txt", "mecab"]:
        shell(f"cat {{all,dev,test}}.{suffix} > once.{suffix}")
    (WORK / "one.mecab").write_text(unseen[: unseen.index("\nEOS\n") + len("\nEOS\n")])
    return sentences * copies
