"""Makes the package and a suite's Debian root. It runs first, since the suites themselves have no network."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

from debian_root import prepare_root

BUILD = Path(os.environ["AZA_BIN"]).resolve().parent
FOLDER = BUILD / "installed"
# CUPS recommends the last two, and so a terminal gets them.
IN_CONTAINER = (
    "xserver-xorg-video-dummy xterm firefox-esr chromium cups-client cups-daemon cups-browsed avahi-daemon"
)
IN_VM = "linux-image-amd64 kmod fontconfig xterm alsa-utils pulseaudio pulseaudio-utils"


def package() -> Path:
    (file,) = (FOLDER / "package").glob("*.deb")
    return file


if __name__ == "__main__":
    shutil.rmtree(FOLDER / "package", ignore_errors=True)
    command = ["cpack", "--config", BUILD / "CPackConfig.cmake"]
    subprocess.run([*command, "-B", FOLDER / "package"], check=True, stdout=subprocess.DEVNULL)
    if sys.argv[1] == "vm":
        prepare_root(FOLDER / "vm-root", package(), *IN_VM.split())
    else:
        prepare_root(FOLDER / "container-root", package(), *IN_CONTAINER.split())
    (FOLDER / "pictures").mkdir(exist_ok=True)
