import subprocess
import sysconfig
from importlib.metadata import distribution
from pathlib import Path

import pytest

SCRIPTS = Path(sysconfig.get_path("scripts"))
NAMES = [entry.name for entry in distribution("kakari").entry_points]


@pytest.mark.parametrize("name", NAMES)
def test_each_command_is_installed_under_its_own_name(name):
    version = subprocess.check_output([SCRIPTS / name, "--version"], text=True)
    assert version == f"{name} {distribution('kakari').version}\n"


def test_the_exit_statuses_are_the_binaries():
    def status(*arguments):
        command = [SCRIPTS / "comp-parse", *arguments]
        return subprocess.run(command, input=b"", capture_output=True, check=False).returncode

    assert [status(), status("no such file"), status("--no-such-flag")] == [0, 1, 2]
