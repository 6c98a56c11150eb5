"""What a search adds to a parse, and a search of a treebank beside its peers."""

import statistics
import sys

from .common import helper, install, race, shell, table, timed

COPIES = 10
JAPANESE = "pattern { V -[ガ]-> S; V -[ヲ]-> O; V [pos=動詞] }"
ENGLISH = "pattern { V -[nsubj]-> S; V -[obj]-> O; V [upos=VERB] }"
COLUMNS = "--print S.lemma,V.lemma,O.lemma"


def measure_cost(runs: int) -> None:
    shell("sed -n 's/^# text = //p' train.conllu > english.txt")
    # The parse alone writes next to nothing, so that no writer's time flatters the search.
    jobs = {
        "Japanese, with cases": ("comp-parse", JAPANESE, "short.txt"),
        "Japanese, links alone": (
            "comp-parse",
            "pattern { V -> S; V -> O; S [particle=が]; O [particle=を] }",
            "short.txt",
        ),
        "English, `-m en-ewt`": ("comp-parse", ENGLISH, "english.txt"),
        "Japanese, `--preset events`": ("comp-parse", "", "short.txt"),
        "English, `--preset events`": ("comp-parse", "", "english.txt"),
    }
    rows = []
    for name, (parser, request, file) in jobs.items():
        arguments = f"'{request}' {COLUMNS}" if request else "--preset events"
        model = "-m en-ewt" if "en-ewt" in name else ""
        entries = {
            "parse": (f"{parser} {model} --keys version {file}", 1),
            "search": (f"dep-grep {model} {arguments} {file}", 1),
        }
        parse, search = (timing.wall for timing in race(entries, 3 * runs).values())
        rows.append([name, f"{parse:.2f}", f"{search:.2f}", f"{search / parse:.2f}"])
    table(["Raw text, one core", "parse, s", "`dep-grep`, s", "ratio"], rows)


def measure_skipping(runs: int) -> None:
    """The objects of one verb, beside a plain parse of the whole text."""
    texts = [
        ("speed.txt", "ヲ", ["買う", "読む", "見る"]),
        ("english.txt", "obj", ["buy", "read", "see"]),
    ]
    rows = []
    for file, label, verbs in texts:
        request = "dep-grep 'pattern {{ V -[{}]-> O; V [lemma={}] }}' --print O.lemma {}"
        entries = {verb: (request.format(label, verb, file), 1) for verb in verbs}
        parse, *times = race({"": (f"comp-parse {file}", 1)} | entries, runs).values()
        rows += [
            [verb, f"{parse.wall:.2f}", f"{own.wall:.2f}", f"{parse.wall / own.wall:.1f}"]
            for verb, own in zip(verbs, times, strict=True)
        ]
    table(["Objects of a verb, one core", "parse, s", "`dep-grep`, s", "times as fast"], rows)


def measure_peers(runs: int) -> None:
    # treesearch cannot read enhanced links or empty nodes, so all get a file without them.
    without_deps = """awk -F '\\t' -v OFS='\\t' 'NF == 10 { $9 = "_" } $1 !~ /^[0-9]+[.]/'"""
    shell(f"{without_deps}{' train.conllu' * COPIES} > search.conllu")
    ours = f"dep-grep '{ENGLISH}' --count search.conllu"
    treesearch = install("treesearch-ud==0.3.1")
    peers = {
        "treesearch-ud 0.3.1": f"{treesearch} {helper('run-search')} treesearch",
        "spaCy 3.8's DependencyMatcher": f"{install('spacy==3.8.21')} {helper('run-search')} spacy",
    }
    count, rounds = shell(ours).strip(), []
    for _ in range(runs):
        seconds = {"`dep-grep`": timed(ours).wall}
        for name, command in peers.items():
            found, taken = shell(f"{command} search.conllu", 1).split()
            if found != count:
                sys.exit(f"{name} finds {found} matches, and dep-grep {count}")
            seconds[name] = float(taken)
        rounds.append(seconds)
    times = {name: statistics.median(run[name] for run in rounds) for name in rounds[0]}
    rows = [[name, f"{own:.2f}", f"{own / times['`dep-grep`']:.1f}"] for name, own in times.items()]
    table([f"{int(count):,} matches in CoNLL-U, one core", "seconds", "times as long"], rows)


def measure(runs: int) -> None:
    measure_cost(runs)
    measure_skipping(runs)
    measure_peers(runs)
