#!/usr/bin/env python3
"""Parses Japanese text, one sentence a line, on Apache Spark.

Writes a folder of JSON lines, one for each line of the input, whose number from 1 is under `line`.
The binaries on PATH and the model are shipped to the executors; MeCab and its dictionary must be
installed on them. Run it with python, or with spark-submit.
"""

import argparse
import json
import os
import shlex
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterable, Iterator
from functools import partial
from pathlib import Path

from pyspark import SparkConf, SparkContext, SparkFiles

STAGES = ["featurize", "sr-parse", "comp-parse"]
# Past its buffer MeCab would cut a line in two.
MECAB_BUFFER = 1 << 22


def pipeline(mecab: str, model: str | None, on_error: str) -> str:
    """The command line on an executor."""
    flags = ["-j1", "--on-error", on_error, *(["-m", SparkFiles.get(model)] if model else [])]
    stages = [shlex.join([SparkFiles.get(stage), *flags]) for stage in STAGES]
    return " | ".join([f"{mecab} -b {MECAB_BUFFER}", *stages]) + " --to jsonl"


def parse(
    mecab: str, model: str | None, on_error: str, lines: Iterable[tuple[str, int]]
) -> Iterator[str]:
    """Parses one partition. Raises, and so fails the task, unless every stage did all its work."""
    with tempfile.TemporaryFile("w+", encoding="utf-8") as text, tempfile.TemporaryFile() as log:
        numbers = range(0)
        for line, index in lines:
            print(line, file=text)
            numbers = range(numbers.start or index + 1, index + 2)
        text.seek(0)
        command = ["bash", "-o", "pipefail", "-c", pipeline(mecab, model, on_error)]
        environment = {key: value for key, value in os.environ.items() if key != "KAKARI_MODEL"}
        with subprocess.Popen(
            command, stdin=text, stdout=subprocess.PIPE, stderr=log, env=environment
        ) as process:
            answers = 0
            for answers, answer in enumerate(process.stdout or [], start=1):
                keyed = {"line": numbers.start + answers - 1, **json.loads(answer)}
                yield json.dumps(keyed, ensure_ascii=False, separators=(",", ":"))
        if process.returncode or answers != len(numbers):
            log.seek(0)
            raise RuntimeError(
                f"the {len(numbers)} lines from line {numbers.start} got {answers} parses and the "
                f"status {process.returncode}:\n{log.read().decode(errors='replace')[-2000:]}"
            )


def main() -> None:
    cli = argparse.ArgumentParser(description=__doc__)
    cli.add_argument("input", help="a file, folder or pattern that Spark can read")
    cli.add_argument("output", help="a folder that does not exist yet")
    cli.add_argument("-m", "--model", type=Path, default=os.environ.get("KAKARI_MODEL") or None)
    cli.add_argument("--mecab", default="mecab", help="MeCab's command, such as 'mecab -d FOLDER'")
    cli.add_argument("--on-error", choices=["stop", "pass"], default="stop")
    cli.add_argument("--master", help="Spark's master, unless spark-submit gives one")
    cli.add_argument("--partitions", type=int, help="the fewest parts to cut the input into")
    args = cli.parse_args()
    binaries = [shutil.which(stage) or sys.exit(f"{stage} is not on PATH") for stage in STAGES]

    configuration = SparkConf().setAppName("kakari")
    if args.master:
        configuration.setMaster(args.master)
    with SparkContext(conf=configuration) as spark:
        for path in [*binaries, *([args.model] if args.model else [])]:
            spark.addFile(os.path.abspath(path))
        job = partial(parse, args.mecab, args.model and args.model.name, args.on_error)
        lines = spark.textFile(args.input, args.partitions).zipWithIndex()
        lines.mapPartitions(job).saveAsTextFile(args.output)


if __name__ == "__main__":
    main()
