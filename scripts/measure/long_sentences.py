"""The time for one sentence of the greatest length that is allowed."""

from .common import PIPELINE, WORK, shell, table, timed
from .peers import TOKENIZE

MOST_TOKENS = 20_000
FORMATS = ["conllu", "conllx", "jsonl", "text", "tree", "dot", "html", "stream"]
JAPANESE_FORMATS = ["cabocha", "cabocha-strict", "xml", "knp", "kyoto", "mecab", "juman"]
STEPS = [PIPELINE, "comp-parse --probabilities", "comp-parse --nbest 20", "rerank"]


def write_sentences() -> dict[str, tuple[str, list[str], list[str]]]:
    """For each sentence: its file, the commands that take it, and the formats that can hold it."""
    pair = shell(f"echo 猫が | {TOKENIZE} ipadic").removesuffix("EOS\n")
    (WORK / "longest.cats").write_text(pair * (MOST_TOKENS // 2 - 1) + "EOS\n")
    shell(f"grep -vx EOS dev.mecab | sed -n 1,{MOST_TOKENS}p > longest.mecab")
    numbered = (
        r"""awk -F'\t' -v OFS='\t' '$1 ~ /^[0-9]+$/ && ++n <= %d { $1=n; $7=$8=$9="_"; print }'"""
    )
    shell(f"{numbered % MOST_TOKENS} dev.conllu > longest.conllu")
    verbs = (f"{n + 1}\trun\t_\tVERB\tVB\t_\t_\t_\t_\t_\n" for n in range(MOST_TOKENS))
    (WORK / "longest.verbs").write_text("".join(verbs))
    japanese = [*STEPS, "sem-parse", "seq-tag --entities"], FORMATS + JAPANESE_FORMATS
    english = [*STEPS, "seq-tag --morphology"], FORMATS
    return {
        "猫が 9,999 times, in IPADIC's tokens": ("longest.cats", *japanese),
        "20,000 tokens of real Japanese": ("longest.mecab", *japanese),
        "20,000 words of real English": ("longest.conllu", *english),
        "one English verb 20,000 times": ("longest.verbs", *english),
    }


def slowest(commands: dict[str, str]) -> list[str]:
    seconds, name = max((timed(command).wall, name) for name, command in commands.items())
    return [f"`{name}`".replace("|", "\\|"), f"{seconds:.2f}"]


def measure() -> None:
    rows = []
    for name, (file, steps, formats) in write_sentences().items():
        shell(f"comp-parse --nbest 20 {file} > longest.lists")
        commands = {
            step: f"< {'longest.lists' if step == 'rerank' else file} {step}" for step in steps
        }
        writers = {f"--to {format}": f"comp-parse --to {format} {file}" for format in formats}
        rows.append([name, *slowest(commands), *slowest(writers)])
    table(
        ["One sentence, one core", "slowest command", "seconds", "slowest format", "seconds"], rows
    )
