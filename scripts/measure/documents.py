"""What it costs to read a corpus as it is published."""

import json

from .common import WORK, peak_megabytes, race, shell, table

SENTENCES_A_DOCUMENT = [10, 1]


def write_corpus(lines: list[str], size: int) -> str:
    """Gives the name of a file of JSON lines in zstd, with so many of the lines in each document."""
    with (WORK / f"corpus-{size}.jsonl").open("w") as corpus:
        for start in range(0, len(lines), size):
            text = "\n".join(lines[start : start + size])
            record = {"id": f"doc-{start}", "url": f"https://example.org/{start}", "text": text}
            print(json.dumps(record, ensure_ascii=False), file=corpus)
    shell(f"zstd --quiet --force corpus-{size}.jsonl")
    return f"corpus-{size}.jsonl.zst"


def measure(runs: int) -> None:
    lines = (WORK / "short.txt").read_text().splitlines()
    files = {"plain text": "short.txt"}
    for size in SENTENCES_A_DOCUMENT:
        files[f"JSON lines in zstd, {size} in each document"] = write_corpus(lines, size)
    times = race({name: (f"comp-parse {file}", 1) for name, file in files.items()}, 3 * runs)
    rows = [
        [
            name,
            f"{times[name].wall:.2f}",
            f"{times[name].wall / times['plain text'].wall:.2f}",
            *(f"{peak_megabytes('cat' + f' {file}' * n, ['comp-parse']):.0f}" for n in [1, 10]),
        ]
        for name, file in files.items()
    ]
    header = [f"{len(lines):,} sentences, one core", "seconds", "times plain text"]
    table([*header, "memory, MB", "on ten times as much"], rows)
