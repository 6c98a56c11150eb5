"""Writes the Japanese files that the other parts read."""

import gzip
import random
from pathlib import Path

from .common import WORK, shell
from .peers import TOKENIZE

DICTIONARIES = {"juman": "JUMAN dictionary", "unidic": "UniDic", "ipadic": "IPADIC"}
SENTENCES = 200_000
FETCHED_TEXTS = ["tanaka", "realpersonachat", "jaquad"]
# A few words of the published JUMAN dictionary are cut within a character. This drops their lines.
WHOLE_CHARACTERS = "LC_ALL=C.UTF-8 grep -ax '.*'"


def different_sentences(corpora: Path) -> list[str]:
    """From all the files of the folder text/ja, or else from the texts that fetch-corpora gets."""
    paths = sorted(corpora.glob("text/ja/*.txt.gz")) or [
        corpora / f"{name}.txt.gz" for name in FETCHED_TEXTS
    ]
    lines = {
        line for path in paths for line in gzip.decompress(path.read_bytes()).decode().split("\n")
    }
    return random.Random(1).sample(sorted(lines - {""}), SENTENCES)


def prepare(corpora: Path, with_tokens: bool) -> int:
    """Writes every input file, and gives the number of sentences in the speed input."""
    shell("cat train.knp knb-train.knp > all.knp")
    for split in ["train", "dev", "test", "all", "knb-test"]:
        shell(f"dep-convert --to cabocha {split}.knp > {split}.cabocha")
        shell(f"dep-convert --to mecab {split}.knp > {split}.mecab")
        shell(f"dep-convert --to text {split}.mecab > {split}.txt")
    (WORK / "speed.txt").write_text("\n".join(different_sentences(corpora)) + "\n")
    for dictionary in DICTIONARIES if with_tokens else []:
        shell(f"{TOKENIZE} {dictionary} < speed.txt | {WHOLE_CHARACTERS} > speed.{dictionary}")
    shell("head -n 40000 speed.txt > short.txt")
    shell("sed /^EOS$/q dev.mecab > one.mecab")
    return SENTENCES
