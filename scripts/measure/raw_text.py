"""Parsing raw Japanese, beside Jagger with J.DepP."""

import re

from . import everyday, peers, readings
from .common import (
    PIPELINE,
    ROOT,
    STAGES,
    WORK,
    footprint,
    peak_megabytes,
    race,
    scores,
    shell,
    table,
    text_of,
    timed,
)
from .inputs import WHOLE_CHARACTERS

MECAB = f"{peers.TOKENIZE} juman"
SPLITS = ["test", "knb-test"]


def train_peers() -> tuple[str, str]:
    """Gives Jagger and J.DepP, each trained on the corpora and the treebank that ours learned."""
    shell(f"'{ROOT}/scripts/data/juman-lexicon' | xargs cat | {WHOLE_CHARACTERS} > lexicon.csv")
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
    """Each command is compared with the first of its table."""

    def seconds(commands: dict[str, str], rounds: int) -> list[tuple[str, float]]:
        entries = {name: (f"< speed.txt {run}", 1) for name, run in commands.items()}
        return [(name, timing.wall) for name, timing in race(entries, rounds).items()]

    def named(*commands: str) -> dict[str, str]:
        return {f"`{run}`".replace("|", "\\|"): run for run in commands}

    # On a shared machine, a few rounds leave the ratios that matter most to chance.
    many = 3 * runs
    parsers = {"`jagger \\| jdepp`": f"{jagger} | {jdepp}"} | named(PIPELINE, "comp-parse")
    tokenizers = {"MeCab": MECAB, "Jagger": jagger} | named("tokenize")
    for title, commands, rounds in [
        (f"{sentences:,} sentences", parsers, many),
        ("Tokenisers", tokenizers, runs),
    ]:
        group = seconds(commands, rounds)
        rows = [
            [name, f"{own:.2f}", f"{sentences / own:,.0f}", f"{group[0][1] / own:.2f}"]
            for name, own in group
        ]
        table([f"{title}, one core", "seconds", "a second", "times as fast"], rows)
    flags = [
        "",
        " --to jsonl",
        " --to conllu",
        " --entities",
        " --entities --to jsonl",
        " -m ja-ud",
    ]
    group = seconds(named(*(f"comp-parse{flag}" for flag in flags), "sem-parse"), many)
    rows = [[name, f"{own:.2f}", f"{own / group[0][1]:.2f}"] for name, own in group]
    table(["Other outputs, one core", "seconds", "times as long"], rows)


def measure_cores(runs: int) -> None:
    """Two separate processes show how much a second core can give on this machine."""
    shell("split -n l/2 speed.txt half-")
    entries = {
        "one thread": ("comp-parse -j 1 speed.txt", 2),
        "two threads": ("comp-parse -j 2 speed.txt", 2),
        "two processes, with half each": (
            "comp-parse -j 1 half-aa & comp-parse -j 1 half-ab; wait",
            2,
        ),
    }
    timings = race(entries, 3 * runs)
    one = timings["one thread"].wall
    rows = [[name, f"{own.wall:.2f}", f"{one / own.wall:.2f}"] for name, own in timings.items()]
    table(["`comp-parse` on two cores", "seconds", "times as fast"], rows)


def measure_without_stops() -> None:
    clause = "猫が魚を食べて"
    copies = 50_000_000 // len(clause.encode())
    (WORK / "stops.txt").write_text(f"{clause}。" * copies)
    (WORK / "no-stops.txt").write_text(clause * copies)
    stops, none = (timed(f"comp-parse {name}.txt").wall for name in ["stops", "no-stops"])
    row = [f"{clause}, repeated for 50 MB", f"{stops:.1f}", f"{none:.1f}", f"{none / stops:.1f}"]
    table(["One core, seconds", "with stops", "without", "ratio"], [row])


def measure_footprint(jagger: str, jdepp: str, runs: int) -> None:
    shell("head -n 1 dev.txt > one.txt")
    parsers = {"kakari": STAGES, "Jagger and J.DepP": [jagger, jdepp]}
    one_line = peak_megabytes("cat" + " speed.txt" * 5 + " | tr -d '\\n'", STAGES)
    shell(f"cd '{ROOT}' && cargo package --quiet --allow-dirty --no-verify")
    (crate,) = (ROOT / "target" / "package").glob("kakari-*.crate")
    rows = [
        *footprint(parsers, "one.txt", "speed.txt", runs),
        ["the same on five times the text, with no line break", f"{one_line:.0f}", ""],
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
    measure_cores(runs)
    measure_without_stops()
    measure_footprint(jagger, jdepp, runs)
