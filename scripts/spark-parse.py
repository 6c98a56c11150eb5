#!/usr/bin/env python3
"""Parses Japanese text with one sentence a line, or JSON lines of documents, on Apache Spark.

Writes a folder of JSON lines, one for each sentence. The number of its line of the input, from 1, is
under `line`, and a document's id under `doc`.
The program `kakari` on PATH, or the package that pip installed it with, is shipped to the executors with
the model. They need nothing else unless --mecab is given. The text must be UTF-8. Run it with python, or with spark-submit.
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
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

from pyspark import SparkConf, SparkContext, SparkFiles
from pyspark.sql import Row, SparkSession

STAGES = ["featurize", "sr-parse", "comp-parse"]
# Past its buffer MeCab would cut a line in two.
MECAB_BUFFER = 1 << 22
# So many documents are tried before the job starts.
SAMPLE = 10_000
# What the executors call the files that are shipped.
PROGRAM, LIBRARY, MODEL = "kakari-program", "_native.abi3.so", "kakari.model"
# Runs a command from the Python package's library, which has the whole program.
RUN_LIBRARY = """
import importlib.util, sys
spec = importlib.util.spec_from_file_location("_native", sys.argv[1])
spec.loader.exec_module(library := importlib.util.module_from_spec(spec))
sys.exit(library.run_program(["kakari", *sys.argv[2:]]))
"""


@dataclass(frozen=True)
class Job:
    program: str
    mecab: str | None
    model: str | None
    """That which is shipped, or the name of a built-in one."""
    links_words: bool
    on_error: str
    has_documents: bool
    field: str | None
    keep: list[str]

    def document_flags(self) -> list[str]:
        flags = ["--from=json", "--encoding=utf-8", *(f"--keep={name}" for name in self.keep)]
        return flags + ([f"--field={self.field}"] if self.field else [])

    def pipeline(self) -> str:
        """The command line on an executor."""
        flags = ["-j1", "--on-error", self.on_error]
        if self.model:
            flags += ["-m", SparkFiles.get(MODEL) if self.model == MODEL else self.model]
        start = [sys.executable, "-c", RUN_LIBRARY] if self.program == LIBRARY else []
        start.append(SparkFiles.get(self.program))
        stages = [shlex.join([*start, stage, *flags]) for stage in STAGES]
        if self.has_documents:
            stages[0] += " " + shlex.join(self.document_flags())
        elif self.mecab:
            stages.insert(0, f"{self.mecab} -b {MECAB_BUFFER}")
        else:
            stages[0] += " --from text --lang ja --sentences line --encoding utf-8"
        return " | ".join(stages) + " --to jsonl"


def program_to_ship() -> tuple[str, Path]:
    """pip's `kakari` is only a script, which starts a library in a folder that the executors lack."""
    program = Path(shutil.which("kakari") or sys.exit("the program kakari is not on PATH"))
    with program.open("rb") as file:
        if file.read(2) != b"#!":
            return PROGRAM, program
        named = file.readline().decode().strip()
    ask = ["-c", "import kakari._native as own; print(own.__file__)"]
    # The script's first line may only start a shell, which then finds the Python beside it.
    for python in [named, str(program.with_name("python")), sys.executable]:
        if Path(python).name.startswith("python") and Path(python).exists():
            done = subprocess.run([python, *ask], capture_output=True, text=True, check=False)
            if done.returncode == 0:
                return LIBRARY, Path(done.stdout.strip())
    sys.exit(f"{program} is a script; run this with the Python that has its package")


def links_words(model: Path) -> bool:
    """Such a model gives no answer to a blank line, since CoNLL-U has no empty sentences."""
    done = subprocess.run(["kakari", "models", model], capture_output=True, text=True, check=False)
    return "words" in done.stdout.splitlines()[-1].split() if done.stdout else sys.exit(done.stderr)


def is_document(line: str) -> bool:
    try:
        return isinstance(json.loads(line.removeprefix("\ufeff")), dict)
    except ValueError:
        return False


def refuse_missing_fields(job: Job, sample: list[str]) -> None:
    probe = ["kakari", "tokenize", "--on-error", "pass", *job.document_flags()]
    done = subprocess.run(probe, input="\n".join(sample).encode(), capture_output=True, check=False)
    if done.returncode:
        sys.exit(f"among the first {len(sample)} lines:\n{done.stderr.decode(errors='replace')}")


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
    if "doc" in answer:
        answer["doc"]["number"] = line
    return {"line": line, **answer}


def line_of(answer: dict[str, Any]) -> int:
    """A sentence that could not be read has its line only in its message."""
    return int(answer["error"].split(":")[1] if "error" in answer else answer["written"]["line"])


def parse(job: Job, lines: Iterable[tuple[str, int]]) -> Iterator[str]:
    """Parses one partition. Raises, and so fails the task, unless every stage did all its work."""
    with tempfile.TemporaryFile("w+", encoding="utf-8") as text, tempfile.TemporaryFile() as log:
        numbers = range(0)
        if job.has_documents:
            # Only a field that the whole corpus lacks is an error, so each partition starts with them all.
            print(json.dumps(dict.fromkeys([job.field or "text", *job.keep])), file=text)
        for line, index in lines:
            print("{}" if job.has_documents and not line.strip() else line, file=text)
            numbers = range(numbers.start or index + 1, index + 2)
        text.seek(0)
        command = ["bash", "-o", "pipefail", "-c", job.pipeline()]
        environment = {key: value for key, value in os.environ.items() if key != "KAKARI_MODEL"}
        with subprocess.Popen(
            command, stdin=text, stdout=subprocess.PIPE, stderr=log, env=environment
        ) as process:
            answers = 0
            for answers, answer in enumerate(process.stdout or [], start=1):
                parsed = json.loads(answer)
                index = answers - 1
                if job.has_documents:
                    index = parsed["doc"]["number"] - 2
                elif job.links_words and not job.mecab:
                    index = line_of(parsed) - 1
                keyed = numbered(parsed, numbers[index])
                yield json.dumps(keyed, ensure_ascii=False, separators=(",", ":"))
        may_skip_lines = job.has_documents or (job.links_words and not job.mecab)
        if process.returncode or not (may_skip_lines or answers == len(numbers)):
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
    cli.add_argument("--from", dest="format", choices=["text", "json"], help="by default, detected")
    cli.add_argument("--field", help="the key of a document's text, if not `text` or `content`")
    cli.add_argument("--keep", help="other keys to keep, between commas")
    cli.add_argument("--on-error", choices=["stop", "pass"], default="stop")
    cli.add_argument("--master", help="Spark's master, unless spark-submit gives one")
    cli.add_argument("--partitions", type=int, help="the fewest parts to cut the input into")
    args = cli.parse_args()
    program, program_path = program_to_ship()
    shipped, model = {program: program_path}, args.model and str(args.model)
    if args.model and args.model.exists():
        shipped[MODEL], model = args.model, MODEL
    has_words = bool(args.model) and links_words(args.model)
    mecab = args.mecab or ("mecab" if args.model and needs_mecab(args.model) else None)

    configuration = SparkConf().setAppName("kakari")
    if args.master:
        configuration.setMaster(args.master)
    with tempfile.TemporaryDirectory() as copies, SparkContext(conf=configuration) as spark:
        refuse_other_encodings(spark, args.input)
        # Spark would follow a link, and give the file the name that it finds there.
        for name, path in shipped.items():
            spark.addFile(shutil.copy(path, os.path.join(copies, name)))
        lines = spark.textFile(args.input, args.partitions)
        sample = lines.filter(lambda line: bool(line.strip())).take(SAMPLE)
        seems_json = bool(args.field or args.keep) or any(map(is_document, sample[:2]))
        has_documents = args.format == "json" if args.format else seems_json
        keep = args.keep.split(",") if args.keep else []
        job = Job(program, mecab, model, has_words, args.on_error, has_documents, args.field, keep)
        if has_documents and mecab:
            sys.exit("MeCab cannot take documents; leave out --mecab, and any model that needs it")
        if has_documents:
            refuse_missing_fields(job, sample)
        lines.zipWithIndex().mapPartitions(partial(parse, job)).saveAsTextFile(args.output)


if __name__ == "__main__":
    main()
