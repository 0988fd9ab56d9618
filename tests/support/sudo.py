"""Lets an ordinary user run the tests that need root."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest


def run_root_tests(folder: Path, subjects: str) -> None:
    """Runs the folder's test_root_* files through sudo, or skips and says which subjects went untested."""
    if not shutil.which("sudo") or subprocess.run(["sudo", "-n", "true"]).returncode != 0:
        pytest.skip(f"NOT TESTED: {subjects} need root, or sudo without a prompt")
    command = [sys.executable, "-B", "-m", "pytest", "-q", "-p", "no:cacheprovider"]
    command += ["--confcutdir", str(folder.parent), *map(str, sorted(folder.glob("test_root_*.py")))]
    programs = Path(os.environ["AZA_BIN"]).resolve()
    assert subprocess.run(["sudo", "-n", "env", f"AZA_BIN={programs}", *command]).returncode == 0
