"""Builds the binaries of an earlier commit, for the scripts that hold today's against them."""

import shlex
import subprocess
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
FIRST_RELEASE = "1949b1c"
RELEASES = [FIRST_RELEASE, "e91afb0", "7dbfeb3"]


def build(source: Path) -> Path:
    """Gives the folder of the binaries."""
    target = source / "target"
    command = ["cargo", "build", "--quiet", "--release", "--locked", "--target-dir", str(target)]
    subprocess.run(command, cwd=source, check=True)
    return target / "release"


def check_out(commit: str) -> Path:
    """Gives a folder with the commit's files. It is kept, so that they are built only once."""
    describe = ["git", "rev-parse", "--short=12", "--verify", f"{commit}^{{commit}}"]
    name = subprocess.check_output(describe, cwd=ROOT, text=True).strip()
    folder = ROOT / "target" / "releases" / name
    if not folder.exists():
        draft = folder.with_suffix(".draft")
        draft.mkdir(parents=True, exist_ok=True)
        archive = subprocess.check_output(["git", "archive", name], cwd=ROOT)
        subprocess.run(["tar", "-x"], input=archive, cwd=draft, check=True)
        draft.rename(folder)
    return folder


def run_with(binaries: Path, command: str) -> str:
    """The command, made to find these binaries before any others."""
    return f"(PATH={shlex.quote(str(binaries))}:$PATH; {command})"
