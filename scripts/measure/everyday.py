"""Scores on the held-out sentences of the everyday treebank."""

from .common import ROOT, scores, shell, table, text_of


def carried(tokenizer: str) -> str:
    """The command that gives what our models learn of the treebank, on a tokeniser's tokens."""
    scripts, files = f"'{ROOT}/scripts/data'", f"'{ROOT}'/treebank/train/*.txt"
    shell(f"{scripts}/vary-treebank {files} | {scripts}/everyday-trees /dev/stdin > everyday")
    return (
        f"for copy in 1 2; do {text_of('everyday')} | {tokenizer} | align --tokens - everyday; done"
    )


def measure(parsers: dict[str, str]) -> None:
    files = sorted((ROOT / "treebank" / "held-out").glob("*.txt"))
    rows = []
    for name, chosen in [*((file.stem, [file]) for file in files), ("all", files)]:
        paths = " ".join(f"'{file}'" for file in chosen)
        shell(f"'{ROOT}/scripts/data/everyday-trees' {paths} > held-out")
        reports = [scores(f"{text_of('held-out')} | {run}", "held-out") for run in parsers.values()]
        cells = [f"{report['arcs']['f']:.1f}" for report in reports]
        rows.append([name, str(reports[0]["arcs"]["gold"]), *cells])
    table(["Held-out everyday sentences, arc F", "arcs", *parsers], rows)
