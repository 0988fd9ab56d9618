"""What systemd hands to the kernel as it stands in the unit, and so cannot check itself."""

import re
import subprocess
from pathlib import Path

UNIT = Path(__file__).parents[2] / "assets/packaging/aza-kiosk.service"


def test_the_kernel_accepts_the_options_of_the_memory_folder(tmp_path):
    (options,) = re.findall(r"^TemporaryFileSystem=.*:(.*)$", UNIT.read_text(), re.MULTILINE)
    command = ["unshare", "--mount", "mount", "-t", "tmpfs", "-o", options, "tmpfs", tmp_path]
    assert subprocess.run(command).returncode == 0
