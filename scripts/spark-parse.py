#!/usr/bin/env python3
"""Parses Japanese text, one sentence a line, on Apache Spark.

Writes a folder of JSON lines, one for each line of the input, whose number from 1 is under `line`.
The program `kakari` on PATH and the model are shipped to the executors, which need nothing else unless
--mecab is given. The text must be UTF-8. Run it with python, or with spark-submit.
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
from typing import Any

from pyspark import SparkConf, SparkContext, SparkFiles
from pyspark.sql import Row, SparkSession

STAGES = ["featurize", "sr-parse", "comp-parse"]
# Past its buffer MeCab would cut a line in two.
MECAB_BUFFER = 1 << 22


def pipeline(mecab: str | None, model: str | None, on_error: str) -> str:
    """The command line on an executor."""
    flags = ["-j1", "--on-error", on_error, *(["-m", SparkFiles.get(model)] if model else [])]
    stages = [shlex.join([SparkFiles.get("kakari"), stage, *flags]) for stage in STAGES]
    if mecab:
        stages.insert(0, f"{mecab} -b {MECAB_BUFFER}")
    else:
        stages[0] += " --from text --lang ja --sentences line --encoding utf-8"
    return " | ".join(stages) + " --to jsonl"


def needs_mecab(model: Path) -> bool:
    """Whether the model is for IPADIC's or UniDic's tokens, which kakari does not make itself."""
    probe = ["kakari", "featurize", "-m", str(model), "--to", "text"]
    refusal = subprocess.run(probe, input="猫\n".encode(), capture_output=True, check=False).stderr
    return b"raw text is given" in refusal


def is_not_utf8(row: Row) -> bool:
    return bool(row[0].decode(errors="ignore").encode() != row[0])


def refuse_other_encodings(spark: SparkContext, paths: str) -> None:
    """`textFile` would silently replace such bytes, so the lines are first read as they are."""
    lines = SparkSession(spark).read.text(paths.split(","))
    rows = lines.selectExpr("CAST(value AS BINARY)", "input_file_name()").rdd
    for line, file in rows.filter(is_not_utf8).take(1):
        start = line[:40].decode(errors="replace")
        sys.exit(f"{file}: the line `{start}` is not UTF-8; convert the file with iconv")


def numbered(answer: dict[str, Any], line: int) -> dict[str, Any]:
    """The stages count lines from the start of their partition, and not of the input."""
    for place in [*answer.get("tokens", []), answer.get("written", {})]:
        if "line" in place:
            place["line"] = line
    return {"line": line, **answer}


def parse(
    mecab: str | None, model: str | None, on_error: str, lines: Iterable[tuple[str, int]]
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
                keyed = numbered(json.loads(answer), numbers.start + answers - 1)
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
    cli.add_argument("--mecab", help="tokenise with this MeCab command, such as 'mecab -d FOLDER'")
    cli.add_argument("--on-error", choices=["stop", "pass"], default="stop")
    cli.add_argument("--master", help="Spark's master, unless spark-submit gives one")
    cli.add_argument("--partitions", type=int, help="the fewest parts to cut the input into")
    args = cli.parse_args()
    program = shutil.which("kakari") or sys.exit("the program kakari is not on PATH")
    mecab = args.mecab or ("mecab" if args.model and needs_mecab(args.model) else None)

    configuration = SparkConf().setAppName("kakari")
    if args.master:
        configuration.setMaster(args.master)
    with SparkContext(conf=configuration) as spark:
        refuse_other_encodings(spark, args.input)
        for path in [program, *([args.model] if args.model else [])]:
            spark.addFile(os.path.abspath(path))
        job = partial(parse, mecab, args.model and args.model.name, args.on_error)
        lines = spark.textFile(args.input, args.partitions).zipWithIndex()
        lines.mapPartitions(job).saveAsTextFile(args.output)


if __name__ == "__main__":
    main()
