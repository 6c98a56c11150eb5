"""The words of the JUMAN dictionary, UniDic and ENAMDICT, where Debian and PyPI put them."""

import csv
import os
import re
import struct
import subprocess
import unicodedata
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

KANJI = re.compile("[一-鿿々]")
TO_HIRAGANA = {code: code - 0x60 for code in range(ord("ァ"), ord("ヶ") + 1)}
SCRIPTS = Path(__file__).parent.parent


class Row(NamedTuple):
    """A line of MeCab's JUMAN dictionary, without its two ids."""

    surface: str
    cost: int
    pos: str
    subpos: str
    conjugation: str
    form: str
    lemma: str
    reading: str
    remarks: str = "*"

    def __str__(self) -> str:
        return ",".join([self.surface, "0", "0", str(self.cost), *self[2:]])


class UnidicWord(NamedTuple):
    """The spelling and the reading are those of its dictionary form."""

    spelling: str
    pos: str
    conjugation: str
    reading: str
    lemma: str


def narrow(text: str) -> str:
    return unicodedata.normalize("NFKC", text)


def juman_files() -> list[Path]:
    """Those whose words people chose."""
    listed = subprocess.check_output([SCRIPTS / "data/juman-lexicon"], text=True)
    return list(map(Path, listed.splitlines()))


def juman_rows(paths: Iterable[Path]) -> Iterator[Row]:
    for path in paths:
        for line in path.read_text(encoding="utf-8", errors="replace").splitlines():
            fields = line.split(",", 10)
            if len(fields) == 11 and "\ufffd" not in line and not line.startswith('"'):
                yield Row(fields[0], int(fields[3]), *fields[4:])


def gathered_rows(name: str) -> Iterator[Row]:
    """Auto or Wikipedia, whose words a program gathered. Few of them have a reading."""
    return juman_rows([juman_files()[0].with_name(f"{name}.csv")])


def unidic_fields(features: str) -> list[str]:
    return next(csv.reader([features])) if '"' in features else features.split(",")


def unidic_word(features: str) -> UnidicWord | None:
    """None for a word that MeCab made up."""
    fields = unidic_fields(features)
    if len(fields) < 19:
        return None
    pos = "-".join(level for level in fields[:4] if level != "*")
    return UnidicWord(fields[10], pos, fields[4], fields[18].translate(TO_HIRAGANA), fields[7])


def unidic_entries() -> Iterator[tuple[int, str]]:
    """The cost and the features of each form of each word. The package has only MeCab's compiled file."""
    ask = ["python3", "-c", "import unidic_lite; print(unidic_lite.DICDIR)"]
    folder = os.environ.get("KAKARI_UNIDIC_DIR") or subprocess.check_output(ask, text=True).strip()
    compiled = Path(folder, "sys.dic").read_bytes()
    trie_bytes, entry_bytes = struct.unpack_from("<2I", compiled, 24)
    entries, features = 72 + trie_bytes, 72 + trie_bytes + entry_bytes
    for cost, start in struct.iter_unpack("<6xhI4x", compiled[entries:features]):
        start += features
        yield cost, compiled[start : compiled.index(0, start)].decode()


def unidic_words() -> dict[UnidicWord, int]:
    """Each with its lowest cost."""
    costs: dict[UnidicWord, int] = {}
    for cost, features in unidic_entries():
        if word := unidic_word(features):
            costs[word] = min(cost, costs.get(word, cost))
    return costs


def enamdict_lines() -> Iterator[tuple[str, str, str]]:
    """Each name, its reading, and its senses between slashes."""
    path = Path(os.environ.get("KAKARI_ENAMDICT", "/usr/share/edict/enamdict"))
    for line in path.read_text(encoding="euc_jp", errors="replace").splitlines():
        if entry := re.match(r"(\S+) (?:\[(\S+)\] )?(/.*)", line):
            yield entry[1], (entry[2] or entry[1]).translate(TO_HIRAGANA), entry[3]


def enamdict_names() -> Iterator[tuple[str, str, set[str]]]:
    """Each name, its reading, and ENAMDICT's letters for its kinds, such as s for a surname."""
    for name, reading, senses in enamdict_lines():
        yield name, reading, set(",".join(re.findall(r"/\(([a-z,]+)\)", senses)).split(","))
