"""Checks that Spark, on a local cluster of two executors, and GNU parallel give one process's result.

Needs the binaries, mecab and parallel on PATH, Java and pyspark. Given the folder of the commands that
pip installed, it checks only those.
"""

import json
import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
TOKENIZE = f"{ROOT}/scripts/tokenize juman"
# It is slow to start, so only the checks that are about executors use it.
CLUSTER = "local-cluster[2,1,1024]"
# Stands in for MeCab. The third time, it gives part of its output, and kills the executor that
# started it: the nearest of its own ancestors that is one.
KILLER = f"""#!/bin/bash
if mkdir "$0.first" || mkdir "$0.second" || ! mkdir "$0.third"; then exec {TOKENIZE} "$@"; fi 2>&-
head -n 20 | {TOKENIZE}
process=$$
until grep -qa CoarseGrainedExecutorBackend /proc/$process/cmdline; do
  process=$(awk '/^PPid/ {{ print $2 }}' /proc/$process/status)
  [ "$process" -gt 1 ] || exit 1
done
kill -9 $process && touch "$0.killed"
"""


def shell(script):
    return subprocess.check_output(["bash", "-o", "pipefail", "-c", script], text=True)


def spark(output, *flags, text="text", env=None, master="local[2]"):
    command = [sys.executable, ROOT / "scripts" / "spark-parse.py", text, output, *flags]
    command += ["--master", master, "--partitions", "6"]
    return subprocess.run(
        command, capture_output=True, text=True, check=False, timeout=300, env=env
    )


def check_spark():
    expected = shell(f"{TOKENIZE} < text | comp-parse -m model --to jsonl").splitlines()
    Path("killer").write_text(KILLER)
    Path("killer").chmod(0o755)
    Path("link").symlink_to("model")
    done = spark("parsed", "-m", "link", "--mecab", os.path.abspath("killer"), master=CLUSTER)
    assert done.returncode == 0, done.stderr[-3000:]
    assert Path("killer.killed").exists() and "Lost executor" in done.stderr
    found = [json.loads(line) for line in shell("cat parsed/part-*").splitlines()]
    assert found == [{"line": n, **json.loads(line)} for n, line in enumerate(expected, start=1)]

    failed = spark("failed", "--mecab", f"sh -c '{TOKENIZE}; exit 3' sh")
    assert failed.returncode != 0 and "the status 3" in failed.stderr, failed.stderr[-3000:]
    assert not Path("failed/_SUCCESS").exists()
    print(f"Spark parsed {len(found)} lines though an executor was killed")


def check_spark_without_mecab():
    Path("raw").write_text("OK\n\n雨だ。傘を買う。\n\ufffd猫,犬,鳥\n" * 5)
    done = spark("own", text="raw")
    assert done.returncode == 0, done.stderr[-3000:]
    found = [json.loads(line) for line in shell("cat own/part-*").splitlines()]
    lines = Path("raw").read_text().splitlines()
    assert [(line["line"], line["text"]) for line in found] == list(enumerate(lines, start=1))
    assert {token["line"] for token in found[-1]["tokens"]} == {len(lines)}

    Path("sjis").write_bytes("OK\n雨だ。\n".encode("shift_jis"))
    refused = spark("refused", text="sjis")
    assert refused.returncode == 1 and "is not UTF-8" in refused.stderr, refused.stderr[-3000:]
    assert not Path("refused").exists()
    print("Spark needs no MeCab, and refuses Shift_JIS")


def check_spark_on_documents():
    records = [{"id": f"d{n}", "body": "雨だ。傘を買う。" if n % 4 else ""} for n in range(1, 25)]
    records[0]["shop"] = "北口店"
    Path("corpus.jsonl").write_text("".join(json.dumps(record) + "\n" for record in records))
    done = spark("documents", "--field", "body", "--keep", "shop", text="corpus.jsonl")
    assert done.returncode == 0, done.stderr[-3000:]
    found = [json.loads(line) for line in shell("cat documents/part-*").splitlines()]
    alone = shell("comp-parse --field body --keep shop --to jsonl corpus.jsonl").splitlines()
    assert found == [{"line": own["doc"]["number"], **own} for own in map(json.loads, alone)]
    print("Spark keeps the ids of documents")


def check_spark_after_pip(commands):
    Path("few").write_text("雨だ。\n\n傘を買う。\n" * 4)
    path = {**os.environ, "PATH": f"{commands}:{os.environ['PATH']}"}
    done = spark("words", "-m", "ja-ud", text="few", env=path, master=CLUSTER)
    assert done.returncode == 0, done.stderr[-3000:]
    found = [json.loads(line) for line in shell("cat words/part-*").splitlines()]
    alone = shell(f"{commands}/comp-parse -m ja-ud --to jsonl few").splitlines()
    expected = [(own["written"]["line"], own["units"]) for own in map(json.loads, alone)]
    assert [(own["line"], own["units"]) for own in found] == expected
    print("Spark ships what pip installed, and takes a built-in model's name")


def check_parallel():
    (command,) = re.findall("^parallel .*", (ROOT / "docs/scale.md").read_text(), re.MULTILINE)
    Path("corpus.txt").write_text(Path("text").read_text() * 10)
    shell(command.replace("10M", "50k"))
    assert Path("corpus.cabocha").read_text() == shell("comp-parse corpus.txt")
    print("GNU parallel gives the same bytes")


if __name__ == "__main__":
    os.environ.update(SPARK_LOCAL_IP="127.0.0.1", PYSPARK_PYTHON=sys.executable)
    sentences = (ROOT / "examples/sentences.txt").read_text().splitlines()
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        if sys.argv[1:]:
            sys.exit(check_spark_after_pip(sys.argv[1]))
        lines = [f"{n}日、{sentences[n % 3]}" if n % 50 else "" for n in range(600)]
        Path("text").write_text("\n".join(lines) + "\n")
        shell(f"train-stream -o model {ROOT}/tests/data/gold.knp")
        check_parallel()
        check_spark()
        check_spark_without_mecab()
        check_spark_on_documents()
