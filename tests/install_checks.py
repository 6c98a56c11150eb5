"""Runs every command of the README, with the binaries that the packaged crate installs.

Needs cargo and MeCab. `cargo test` is left to whoever runs this.
"""

import os
import re
import shutil
import subprocess
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
MOST_PACKAGE_BYTES = 10_000_000
# The files that the README's commands name.
STAND_INS = {
    "news.txt": "examples/sentences.txt",
    "english.conllu": "examples/sentences.conllu",
    "train.knp": "tests/data/gold.knp",
    "test.knp": "tests/data/gold.knp",
    "rules.knp": "tests/data/gold.knp",
}


def shell(script, folder):
    command = ["bash", "-e", "-o", "pipefail", "-c", script]
    return subprocess.check_output(command, cwd=folder, text=True)


def unpack(folder):
    shell("cargo package --quiet --allow-dirty --no-verify", ROOT)
    (crate,) = (ROOT / "target/package").glob("kakari-*.crate")
    assert crate.stat().st_size < MOST_PACKAGE_BYTES
    shell(f"tar --touch -xf '{crate}'", folder)
    return folder / crate.stem


def check_readme(source, elsewhere):
    readme = (source / "README.md").read_text()
    blocks = re.findall(r"```sh\n(.*?)```\n(?:\n```text\n(.*?)```)?", readme, re.DOTALL)
    for commands, shown in blocks:
        if commands != "cargo test\n":
            output = shell(commands, source if commands.startswith("cargo") else elsewhere)
            assert output.startswith(shown), output
    print(f"ran {len(blocks) - 1} blocks of the README")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        source, elsewhere = unpack(folder), folder / "elsewhere"
        elsewhere.mkdir()
        for stand_in, original in STAND_INS.items():
            shutil.copy(ROOT / original, elsewhere / stand_in)
        paths = [
            path for path in os.environ["PATH"].split(":") if not Path(path, "featurize").exists()
        ]
        # Optimising would take most of the time, and is not what is checked.
        os.environ.update(
            PATH=":".join([str(folder / "bin"), *paths]),
            CARGO_INSTALL_ROOT=name,
            CARGO_PROFILE_RELEASE_OPT_LEVEL="0",
        )
        tokens = f"'{ROOT}/target/debug/dep-convert' --to mecab rules.knp > tagged"
        shell(tokens, elsewhere)
        check_readme(source, elsewhere)
