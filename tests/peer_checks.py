"""Checks word-level parsing against UD's own tools, and the Link Grammar adapter.

Usage: peer_checks.py GOLD.conllu[.gz]   with the binaries, udeval and udvalidate on PATH.
"""

import json
import random
import re
import subprocess
import sys
import tempfile
from pathlib import Path

import conlleval

ADAPTER = Path(__file__).resolve().parent.parent / "scripts" / "link-grammar-trees"
# The same text in other tokens: contractions left whole, and hyphenated words split.
RETOKENISE = re.compile(r"[^\s-]+|-")


def shell(script, *arguments, text=None):
    command = ["bash", "-o", "pipefail", "-c", script, "bash", *map(str, arguments)]
    return subprocess.check_output(command, input=text, text=True)


def retokenised(conllu):
    for text in re.findall("^# text = (.*)", conllu, re.MULTILINE):
        for number, word in enumerate(RETOKENISE.findall(text), start=1):
            yield f"{number}\t{word}\t_\tNOUN\t_\t_\t_\t_\t_\t_\n"
        yield "\n"


def check_scores(gold, system):
    ours = json.loads(shell('dep-eval --json "$1" "$2"', gold, system))
    theirs = shell('udeval -v "$1" "$2"', gold, system)
    for name in ["Words", "UPOS", "XPOS", "UAS", "LAS"]:
        row = next(line for line in theirs.splitlines() if line.split()[0] == name)
        expected = [cell.strip() for cell in row.split("|")[1:4]]
        found = [f"{ours[name.lower()][key]:.2f}" for key in ["precision", "recall", "f"]]
        assert found == expected, (name, found, expected)
    print(f"dep-eval and udeval agree on LAS {found[2]}")


def check_whole_jobs(gold, system):
    """Running text, several files, kept links and a passed sentence each give one valid file."""
    paragraphs = "sed -n 's/^# text = //p' \"$1\" | paste -d ' ' - - -"
    broken = r"""awk -F'\t' '$1 == 1 && !done++ { $0 = $1 FS $2 } 1' "$1" """
    for job in [
        f"comp-parse <({paragraphs}) <({paragraphs})",
        'comp-parse --keep-links "$1"',
        f"{broken} | comp-parse --from conllu --on-error pass 2> /dev/null",
    ]:
        system.write_text(shell(job, gold))
        shell('udvalidate --lang en --level 2 "$1"', system)
    shell('udeval "$1" "$2"', gold, system)
    shell(f'{paragraphs} | comp-parse > "$2" && udeval "$1" "$2"', gold, system)


def check_chunk_scores(folder):
    """On random tags, which break every rule of well-formed chunks."""
    generator = random.Random(1)
    tags = ["O", "B-NP", "I-NP", "I-NP", "B-VP", "I-VP"]
    pairs = [[generator.choices(tags, k=2) for _ in range(9)] for _ in range(500)]
    for side, name in enumerate(["gold.chunks", "system.chunks"]):
        blocks = ("".join(f"w NN {pair[side]}\n" for pair in rows) + "\n" for rows in pairs)
        Path(folder, name).write_text("".join(blocks))
    ours = json.loads(shell('cd "$1" && dep-eval --json gold.chunks system.chunks', folder))
    lines = [line for rows in pairs for line in [*(f"w NN {a} {b}" for a, b in rows), ""]]
    theirs = conlleval.evaluate(lines)
    tallies = [(ours["chunks"], theirs["overall"]["chunks"])]
    tallies += [(ours["by_type"][kind], theirs["slots"]["chunks"][kind]) for kind in ["NP", "VP"]]
    for found, expected in tallies:
        counts = [expected["stats"][key] for key in ["correct", "gold", "pred"]]
        assert [found[key] for key in ["right", "gold", "system"]] == counts, (found, expected)
    print("dep-eval and conlleval agree")


def check_adapter():
    trees = shell('"$1" | dep-convert --to text', ADAPTER, text="Cats and dogs chase the ball.\n")
    heads = (
        "1:Cats→2:lconj 2:and→4:s 3:dogs→2:rconj 4:chase→0:root 5:the→6:d 6:ball→4:o 7:.→4:punct\n"
    )
    assert trees == heads, trees


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        gold, system = Path(folder, "gold"), Path(folder, "system")
        gold.write_text(shell('gzip -dcf "$1"', sys.argv[1]))
        system.write_text(shell('featurize "$1" | sr-parse | comp-parse', gold))
        shell('udvalidate --lang en --level 2 "$1"', system)
        check_scores(gold, system)
        system.write_text(shell("comp-parse", text="".join(retokenised(gold.read_text()))))
        check_scores(gold, system)
        plain = "sed -n 's/^# text = //p' \"$1\" | seq-tag | comp-parse"
        system.write_text(shell(plain, gold))
        shell('udvalidate --lang en --level 2 "$1"', system)
        check_scores(gold, system)
        check_whole_jobs(gold, system)
        check_chunk_scores(folder)
    check_adapter()
