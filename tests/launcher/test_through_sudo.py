import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from launcher_driver import BIN


def test_what_needs_root():
    if not shutil.which("sudo") or subprocess.run(["sudo", "-n", "true"]).returncode != 0:
        pytest.skip("NOT TESTED: separation, session and installation need root, or sudo without a prompt")
    folder = Path(__file__).parent
    command = [sys.executable, "-B", "-m", "pytest", "-q", "-p", "no:cacheprovider"]
    command += ["--confcutdir", folder.parent, *sorted(folder.glob("test_root_*.py"))]
    assert subprocess.run(["sudo", "-n", "env", f"AZA_BIN={BIN}", *command]).returncode == 0
