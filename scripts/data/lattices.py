"""Sentences in CaboCha's lattice, with the JUMAN dictionary's tokens."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

BUNSETSU = re.compile(r"\* \d+ (-?\d+)([DPIA])(?:.* <case:(\S+)>)?")


@dataclass
class Bunsetsu:
    start: int
    head: int = -1
    kind: str = "D"
    case: str = ""


@dataclass
class Sentence:
    """A token is its line. Tokens alone have no bunsetsu."""

    tokens: list[str] = field(default_factory=list)
    bunsetsu: list[Bunsetsu] = field(default_factory=list)

    def spans(self) -> list[tuple[int, int]]:
        starts = [unit.start for unit in self.bunsetsu]
        return list(zip(starts, [*starts[1:], len(self.tokens)], strict=False))

    def __str__(self) -> str:
        lines = [] if self.bunsetsu else list(self.tokens)
        for number, (unit, (start, end)) in enumerate(
            zip(self.bunsetsu, self.spans(), strict=True)
        ):
            case = f" <case:{unit.case}>" if unit.case else ""
            lines += [f"* {number} {unit.head}{unit.kind}{case}", *self.tokens[start:end]]
        return "\n".join([*lines, "EOS\n"])


def read_lattices(lines: Iterable[str]) -> Iterator[Sentence]:
    sentence = Sentence()
    for line in lines:
        if "\t" in line:
            sentence.tokens.append(line.rstrip("\n"))
        elif unit := BUNSETSU.match(line):
            start = len(sentence.tokens)
            sentence.bunsetsu.append(Bunsetsu(start, int(unit[1]), unit[2], unit[3] or ""))
        elif line.startswith("EOS") and sentence.tokens:
            yield sentence
            sentence = Sentence()
