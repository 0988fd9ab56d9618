"""Installs the product on a throwaway copy of this machine, and runs on_installed_terminal.py there."""

import os
import shutil
import subprocess
from pathlib import Path

import pytest

HERE = Path(__file__).resolve().parent
BUILD = Path(os.environ["AZA_BIN"]).resolve().parent
# The commands of docs/terminal.md.
INSTALL = {
    "/usr": "dpkg --install aza-kiosk_*.deb",
    "/usr/local": """
        cp -r --no-preserve=ownership staged/usr/local /usr
        systemd-sysusers aza-kiosk.conf
        install -d -m 0700 -o aza-kiosk -g aza-kiosk /var/lib/aza-kiosk
        install -D -m 0600 /usr/local/share/aza-kiosk/config.json /etc/aza-kiosk/config.json""",
}


@pytest.fixture
def on_scratch_machine(tmp_path):
    as_root = [] if os.geteuid() == 0 else ["sudo", "-n"]
    command = [*as_root, HERE / "scratch-machine", tmp_path, HERE.parents[1], BUILD, "--"]
    if not shutil.which(command[0]) or subprocess.run([*command, "true"]).returncode != 0:
        pytest.skip("NOT TESTED: the installed terminal needs root or sudo, namespaces and overlayfs")
    return lambda script: subprocess.run([*command, "sh", "-ec", script], check=True)


@pytest.mark.parametrize("prefix", INSTALL, ids=["package", "cmake --install"])
def test_the_installed_terminal_signs_someone_in(on_scratch_machine, tmp_path, prefix):
    if prefix == "/usr":
        subprocess.run(["cpack", "--config", BUILD / "CPackConfig.cmake", "-B", tmp_path], check=True)
    else:
        staging = {**os.environ, "DESTDIR": str(tmp_path / "staged")}
        subprocess.run(["cmake", "--install", BUILD, "--prefix", prefix, "--strip"], env=staging, check=True)
    shutil.copytree(HERE.parent / "support", tmp_path / "support")
    shutil.copy(HERE / "on_installed_terminal.py", tmp_path)
    on_scratch_machine(
        f"""{INSTALL[prefix]}
        AZA_BIN={prefix}/bin /usr/bin/python3 -B -m pytest -q -p no:cacheprovider on_installed_terminal.py"""
    )
