"""What training costs, and what its choices do to accuracy."""

from . import peers
from .common import peak_megabytes, scores, shell, table, timed


def measure_cost() -> None:
    learning, compiling = peers.train_jdepp(
        "train.cabocha", peers.named_after("jdepp", "train.cabocha")
    )
    ours = timed("featurize < train.knp | train-stream").wall
    memory = [
        peak_megabytes("featurize" + " train.knp" * copies, ["train-stream --epochs 2"])
        for copies in [1, 10]
    ]
    rows = [
        ["seconds", f"{ours:.1f}", f"{learning:.1f}, then {compiling:.1f} to compile"],
        ["MB, and at ten times the corpus", f"{memory[0]:.0f}, {memory[1]:.0f}", ""],
    ]
    table(["Training, one core", "kakari", "J.DepP"], rows)


def measure_choices() -> None:
    """Accuracy on one corpus after training on the other, and of averaged shards."""

    def accuracy(training: str, dev: str) -> str:
        shell(f"{training} > trial.model")
        report = scores(f"comp-parse -m trial.model {dev}", dev)
        return f"{report['dependency_accuracy']:.2f}"

    crossings = [("wac", "kwdlc"), ("kwdlc", "wac")]
    rows = [
        [
            name,
            accuracy(f"train-stream {flag} train.knp", "dev.knp"),
            *(
                accuracy(f"train-stream {flag} {seen}-train.knp.gz", f"{unseen}-train.knp.gz")
                for seen, unseen in crossings
            ),
        ]
        for name, flag in [("default", ""), ("`--linear-only`", "--linear-only")]
    ]
    table(["Trained with", "both, on dev", *(f"{a}, on {b}" for a, b in crossings)], rows)
    shell("dep-convert --to jsonl train.knp | split -n r/4 - shard-")
    each = "for shard in shard-a?; do train-stream %s -o $shard.model $shard; done"
    merge = "train-stream --average shard-a?.model"
    trainings = {
        "one shard of four": "train-stream shard-aa",
        "four, averaged": f"{each % ''}; {merge}",
        "and again from that average": f"{each % '--init trial.model'}; {merge}",
    }
    rows = [[name, accuracy(training, "dev.knp")] for name, training in trainings.items()]
    table(["Training", "dev accuracy"], rows)


def measure() -> None:
    measure_cost()
    measure_choices()
