import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from launcher_driver import BIN


def test_the_separation_of_users_as_root():
    if not shutil.which("sudo") or subprocess.run(["sudo", "-n", "true"]).returncode != 0:
        pytest.skip("NOT TESTED: the separation of users needs root, or sudo without a prompt")
    tests = Path(__file__).with_name("test_separation.py")
    command = [sys.executable, "-B", "-m", "pytest", "-q", "-p", "no:cacheprovider"]
    command += ["--confcutdir", tests.parent.parent, tests]
    assert subprocess.run(["sudo", "-n", "env", f"AZA_BIN={BIN}", *command]).returncode == 0
