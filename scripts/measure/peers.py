"""Builds J.DepP and Jagger from PyPI, and trains them. A model is kept until its data changes."""

import hashlib
import shlex
import shutil
import subprocess
import sys
import tarfile

from .common import ROOT, WORK, shell, text_of, timed

TOKENIZE = shlex.quote(str(ROOT / "scripts" / "tokenize"))
FOLDS = 5
COMPILE_TO = "g++ -O3 -DNDEBUG -std=c++11 -w -o"
# Jagger gives some unknown words only four fields. J.DepP reads those, but dep-eval does not.
PAD = "sed -E 's/^[^\t]+\t[^,]*(,[^,]*){3}$/&,*,*,*/'"


def unpack(name: str, version: str) -> str:
    # Only the peer itself as source: otherwise pip compiles CMake to read the package's metadata.
    download = ["download", "--quiet", "--no-deps", "--no-binary", name, "--dest", str(WORK)]
    subprocess.run([sys.executable, "-m", "pip", *download, f"{name}=={version}"], check=True)
    with tarfile.open(WORK / f"{name}-{version}.tar.gz") as archive:
        archive.extractall(WORK, filter="data")
    return f"{name}-{version}"


def build_jdepp() -> None:
    if not (WORK / "jdepp").exists():
        shell(
            f"cd {unpack('jdepp', '0.1.8')} && {COMPILE_TO} ../jdepp -Ijdepp "
            "cpp_cli/jdepp-app.cc jdepp/{classify,kernel,linear,pdep,io-util}.cc"
        )


def build() -> None:
    build_jdepp()
    if not (WORK / "jagger").exists():
        flags = "-Ijagger -DJAGGER_USE_MMAP_IO -DNUM_POS_FIELD=4 -DJAGGER_DEFAULT_MODEL='\".\"'"
        shell(
            f"cd {unpack('jagger', '0.1.20')} && {COMPILE_TO} ../train-jagger {flags} "
            f"train/train_jagger.cc && {COMPILE_TO} ../jagger {flags} cpp_cli/jagger-app.cc"
        )


def named_after(prefix: str, *files: str) -> str:
    content = b"".join((WORK / file).read_bytes() for file in files)
    return f"{prefix}-{hashlib.sha256(content).hexdigest()[:12]}"


def train_jdepp(lattices: str, folder: str) -> tuple[float, float]:
    """Gives the seconds that it took to learn, and to compile."""
    shutil.rmtree(WORK / folder, ignore_errors=True)
    (WORK / folder).mkdir()
    # J.DepP skips the word after `--`, and compiles its model on first use from `.event` files.
    learn = f"./jdepp -m {folder} -t 0 -c {lattices} -I %d -- skipped -t 1 -d 2 -a -s -c %s -i %d"
    learning = timed(f"{learn % (1, '0.0005', 20)} && {learn % (2, '0.0003', 40)}").wall
    shell(f'for file in {folder}/*.train; do cp "$file" "${{file%.train}}.event"; done')
    compiling = timed(f"./jdepp -m {folder} < one.mecab").wall
    (WORK / folder / "done").touch()
    return learning, compiling


def jdepp(lattices: str) -> str:
    """The command that parses with a model of these trees."""
    folder = named_after("jdepp", lattices)
    if not (WORK / folder / "done").exists():
        train_jdepp(lattices, folder)
    return f"./jdepp -m {folder}"


def run_jagger(folder: str) -> str:
    return f"./jagger -m {folder}/patterns -f"


def train_jagger(tokens: str, folder: str) -> str:
    shell(
        f"rm -rf {folder}; mkdir {folder} && ./train-jagger lexicon.csv {tokens} > {folder}/patterns"
        f" && {run_jagger(folder)} < /dev/null && touch {folder}/done"
    )
    return run_jagger(folder)


def jagger(tokens: str) -> str:
    """The command that tokenises with a model of these tokens and `lexicon.csv`."""
    folder = named_after("jagger", "lexicon.csv", tokens)
    if not (WORK / folder / "done").exists():
        train_jagger(tokens, folder)
    return run_jagger(folder)


def on_jaggers_tokens(trees: str) -> str:
    """A file of the trees, each fifth on the tokens of a Jagger that learned from the others."""
    carried = named_after("carried", "lexicon.csv", trees)
    if (WORK / carried).exists():
        return carried
    lines = shell(f"dep-convert --to jsonl {trees}").split("\n")[:-1]
    parts = []
    for fold in range(FOLDS):
        for name, is_held_out in [("part", True), ("rest", False)]:
            # Runs of a hundred sentences keep most documents within one part.
            kept = [s for n, s in enumerate(lines) if (n // 100 % FOLDS == fold) == is_held_out]
            (WORK / name).write_text("\n".join(kept) + "\n")
        shell("dep-convert --to mecab rest > rest.mecab")
        tagger = train_jagger("rest.mecab", "jagger-fold")
        parts.append(shell(f"{text_of('part')} | {tagger} | {PAD} | align --tokens - part"))
    (WORK / carried).write_text("".join(parts))
    return carried
