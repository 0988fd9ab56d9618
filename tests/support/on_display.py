"""Runs a command on a private X server. usage: python3 -m support.on_display COMMAND..."""

import subprocess
import sys

from support.displays import Display

if __name__ == "__main__":
    with Display() as display:
        status = subprocess.run(sys.argv[1:], env=display.environment, check=False).returncode
    sys.exit(status != 0)
