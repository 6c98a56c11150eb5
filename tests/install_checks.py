"""Runs the README's cargo commands on the packaged crate, and tries the binaries that they install.

`cargo test` is left to whoever runs this.
"""

import os
import subprocess
import tempfile
from pathlib import Path

from manual_checks import BLOCK, ROOT

MOST_PACKAGE_BYTES = 22_000_000
MOST_COMMAND_BYTES = 1_000_000


def shell(script, folder):
    command = ["bash", "-e", "-o", "pipefail", "-c", script]
    return subprocess.check_output(command, cwd=folder, text=True)


def unpack(folder):
    shell("cargo package --quiet --allow-dirty --no-verify", ROOT)
    (crate,) = (ROOT / "target/package").glob("kakari-*.crate")
    assert crate.stat().st_size < MOST_PACKAGE_BYTES
    shell(f"tar --touch -xf '{crate}'", folder)
    return folder / crate.stem


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        source = unpack(folder)
        for notice in ["THIRD-PARTY-NOTICES", "models/NOTICE", "labels/README.md"]:
            assert (source / notice).is_file(), notice
        paths = [
            path for path in os.environ["PATH"].split(":") if not Path(path, "featurize").exists()
        ]
        # Optimising would take most of the time, and is not what is checked. The flag reaches the
        # crates that have levels of their own.
        os.environ.update(
            PATH=":".join([str(folder / "bin"), *paths]),
            CARGO_INSTALL_ROOT=name,
            CARGO_PROFILE_RELEASE_OPT_LEVEL="0",
            RUSTFLAGS="-C opt-level=0",
        )
        blocks = BLOCK.finditer((source / "README.md").read_text())
        build, install = (block for block in blocks if block["code"].startswith("cargo"))
        assert shell(build["code"], source) == build["shown"]
        shell(install["code"].replace("cargo test\n", "").strip(), source)
        shell(f"rm -r '{source}'", folder)
        assert shell("echo 猫が魚を食べた。 | comp-parse --to tree", folder) == build["shown"]
        commands = [path for path in (folder / "bin").iterdir() if path.name != "kakari"]
        assert max(path.stat().st_size for path in commands) <= MOST_COMMAND_BYTES
        print("built and installed the packaged crate")
