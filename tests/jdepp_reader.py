"""Checks that J.DepP reads every link of our lattices, even around a bad sentence that was passed on.

Needs g++, and the binaries on PATH. J.DepP comes from PyPI.
"""

import re
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
sys.path.insert(0, str(ROOT / "scripts"))

from measure import peers


def check(folder, format, flags):
    tokens = (ROOT / "examples/sentences.mecab").read_text()
    parse = ["sem-parse", "--on-error", "pass", "--to", format]
    text = f"# S-ID:1\n{tokens}猫\t名詞\nEOS\n{tokens}"
    lattice = subprocess.run(parse, input=text, capture_output=True, text=True, check=True).stdout
    Path(folder, "trees").write_text(lattice)
    jdepp = f"'{peers.WORK}/jdepp' {flags} -m . -I 2"
    script = f"{jdepp} -t 0 -c trees && cp depnd.p0.train depnd.p0.event && {jdepp} < trees"
    done = subprocess.run(script, shell=True, cwd=folder, capture_output=True, check=False)
    report = done.stderr.decode(errors="replace")
    scored = re.search(r"acc. \(partial\).*/ *(\d+)\)", report)
    assert scored and int(scored[1]) == len(re.findall(r"(?m)^\* \d+ \d", lattice)), report
    print(f"J.DepP read {scored[1]} links of {format}")


if __name__ == "__main__":
    peers.WORK.mkdir(parents=True, exist_ok=True)
    peers.build_jdepp()
    for format, flags in [("cabocha-strict", ""), ("cabocha", "-i '#'")]:
        with tempfile.TemporaryDirectory() as folder:
            check(folder, format, flags)
