"""Parsing raw Japanese, beside Jagger with J.DepP."""

import re

from . import everyday, peers, readings
from .common import (
    PIPELINE,
    ROOT,
    STAGES,
    WORK,
    as_released,
    footprint,
    peak_megabytes,
    race,
    scores,
    shell,
    table,
    text_of,
)

MECAB = f"{peers.TOKENIZE} juman"
SPLITS = ["test", "knb-test"]


def train_peers() -> tuple[str, str]:
    """Gives Jagger and J.DepP, each trained on the corpora and the treebank that ours learned."""
    # The published dictionary has a few lines that are cut within a character.
    shell(
        f"'{ROOT}/scripts/data/juman-lexicon' | xargs cat | LC_ALL=C.UTF-8 grep -ax '.*' > lexicon.csv"
    )
    corpora = "wac-train.knp.gz kwdlc-train.knp.gz knb-train.knp"
    shell(f"'{ROOT}/scripts/data/informal-tokens' {corpora} | cat all.mecab - > informal.mecab")
    jagger, copy = peers.jagger("informal.mecab"), peers.on_jaggers_tokens("all.knp")
    treebank = everyday.carried(f"{jagger} | {peers.PAD}")
    shell(f"{{ dep-convert --to cabocha all.knp {copy}; {treebank}; }} > with-jagger.cabocha")
    return jagger, peers.jdepp("with-jagger.cabocha")


def measure_tokens(jagger: str) -> None:
    def cell(tokenizer: str, split: str) -> str:
        report = scores(f"< {split}.txt {tokenizer}", f"--tokens {split}.knp")
        return f"{report['segmentation']['f']:.2f} / {report['with_pos']['f']:.2f}"

    tokenizers = {"kakari": "tokenize", "Jagger": f"{jagger} | {peers.PAD}", "MeCab": MECAB}
    rows = [[name, *(cell(run, split) for split in SPLITS)] for name, run in tokenizers.items()]
    table(["Segmentation F / with POS", "test", "KNB test"], rows)


def arc_f(parser: str, name: str) -> str:
    return f"{scores(f'< {name}.txt {parser}', f'{name}.knp')['arcs']['f']:.2f}"


def measure_documents() -> None:
    """KWDLC's documents are three sentences each, which share the start of their ids."""
    documents: dict[str, list[str]] = {}
    for tree in re.findall(r"(?ms)^# S-ID:.*?^EOS\n", shell("gzip -dc kwdlc-test.knp.gz")):
        documents.setdefault("-".join(tree.split()[1].split("-")[:3]), []).append(tree)
    texts = iter(shell(text_of("kwdlc-test.knp.gz")).split("\n"))
    pairs = [(trees, [next(texts) for _ in trees]) for trees in documents.values()]
    stopped = [pair for pair in pairs if all(text[-1] in "。．！？" for text in pair[1])]
    rows = []
    for name, chosen in [("those whose sentences all end in a stop", stopped), ("all", pairs)]:
        (WORK / "documents.knp").write_text("".join("".join(trees) for trees, _ in chosen))
        cells = []
        for separator in ["\n", ""]:
            lines = [separator.join(sentences) + "\n" for _, sentences in chosen]
            (WORK / "documents.txt").write_text("".join(lines))
            cells.append(arc_f(PIPELINE, "documents"))
        rows.append([f"{name}, {len(chosen)}", *cells])
    table(["KWDLC test documents, arc F", "a sentence a line", "a document a line"], rows)


def measure_speed(jagger: str, jdepp: str, sentences: int, runs: int) -> None:
    peer, smaller = f"{jagger} | {jdepp}", peers.jdepp("train.cabocha")
    commands = {
        "`jagger \\| jdepp`": (peer, 1),
        "the same, with J.DepP trained on WAC and KWDLC alone": (f"{jagger} | {smaller}", 1),
        "`featurize \\| sr-parse \\| comp-parse`": (PIPELINE, 1),
        "the same on two cores": (PIPELINE, 2),
        "`comp-parse` alone": ("comp-parse", 1),
        "the pipeline with `--entities`": (f"{PIPELINE} --entities", 1),
        "`comp-parse --entities` alone": ("comp-parse --entities", 1),
        "MeCab, then kakari's first release": (f"{MECAB} | {as_released(PIPELINE)}", 1),
        "`sem-parse` alone": ("sem-parse", 1),
        "MeCab alone": (MECAB, 1),
        "Jagger alone": (jagger, 1),
        "`tokenize` alone": ("tokenize", 1),
    }
    timings = race({name: (f"< speed.txt {run}", n) for name, (run, n) in commands.items()}, runs)
    rows = []
    for name, timing in timings.items():
        is_tokenizer = commands[name][0] in [MECAB, jagger, "tokenize"]
        base = timings["MeCab alone" if is_tokenizer else "`jagger \\| jdepp`"].wall
        ratio = f"{base / timing.wall:.2f}{' times MeCab' if is_tokenizer else ''}"
        rows.append([name, f"{timing.wall:.2f}", f"{sentences / timing.wall:,.0f}", ratio])
    table([f"{sentences:,} lines of raw text, one core", "seconds", "a second", "speed"], rows)


def measure_unrepeated(jagger: str, jdepp: str, runs: int) -> None:
    """Each sentence of the corpora once, so that no cache is helped by repeats."""
    pairs = {
        "the pipeline, against `jagger \\| jdepp`": (PIPELINE, f"{jagger} | {jdepp}"),
        "`tokenize`, against MeCab": ("tokenize", MECAB),
    }
    timings = race({run: (f"< once.txt {run}", 1) for pair in pairs.values() for run in pair}, runs)
    rows = []
    for name, pair in pairs.items():
        ours, theirs = (timings[run].wall for run in pair)
        rows.append([name, f"{ours:.2f}", f"{theirs:.2f}", f"{theirs / ours:.2f}"])
    lines = int(shell("wc -l < once.txt"))
    table([f"{lines:,} lines without repeats, one core", "seconds", "peer", "times as fast"], rows)


def measure_footprint(jagger: str, jdepp: str, runs: int) -> None:
    shell("head -n 1 dev.txt > one.txt")
    parsers = {"kakari": STAGES, "Jagger and J.DepP": [jagger, jdepp]}
    one_line = peak_megabytes("cat" + " speed.txt" * 10 + " | tr -d '\\n'", STAGES)
    shell(f"cd '{ROOT}' && cargo package --quiet --allow-dirty --no-verify")
    (crate,) = (ROOT / "target" / "package").glob("kakari-*.crate")
    rows = [
        *footprint(parsers, "one.txt", "speed.txt", runs),
        ["the same on ten times the text, with no line break", f"{one_line:.0f}", ""],
        ["the packaged crate, MB", f"{crate.stat().st_size / 1e6:.1f}", ""],
    ]
    table(["Footprint on raw text", *parsers], rows)


def measure(sentences: int, runs: int) -> None:
    jagger, jdepp = train_peers()
    measure_tokens(jagger)
    readings.measure()
    parsers = {"kakari": PIPELINE, "Jagger and J.DepP": f"{jagger} | {peers.PAD} | {jdepp}"}
    rows = [[name, *(arc_f(run, split) for split in SPLITS)] for name, run in parsers.items()]
    table(["Arc F from raw text", "test", "KNB test"], rows)
    measure_documents()
    behind_mecab = {
        name: f"{peers.TOKENIZE} {name.lower()} | {PIPELINE}"
        for name in ["JUMAN", "IPADIC", "UniDic"]
    }
    everyday.measure(
        {"raw": PIPELINE, **behind_mecab, "Jagger and J.DepP": parsers["Jagger and J.DepP"]}
    )
    measure_speed(jagger, jdepp, sentences, runs)
    measure_unrepeated(jagger, jdepp, runs)
    measure_footprint(jagger, jdepp, runs)
