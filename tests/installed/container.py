"""A Debian root, booted under a real systemd at native speed. Changes are thrown away.

It shares the suite's network, which is loopback alone, and has Xorg's dummy driver in place of a screen: no
virtual terminal, udev or power button. vm.py has those.
"""

import json
import os
import subprocess
from pathlib import Path

from support.displays import wait_until

SCREEN = """Section "Device"
    Identifier "card"
    Driver "dummy"
    VideoRam 65536
EndSection
Section "Screen"
    Identifier "screen"
    Device "card"
    SubSection "Display"
        Virtual 1280 800
    EndSubSection
EndSection
"""
# Only the hierarchies that systemd keeps its units in.
HIERARCHIES = [
    Path("/sys/fs/cgroup", name)
    for name in ("systemd", "unified", ".")
    if Path("/sys/fs/cgroup", name, "cgroup.procs").exists()
]


class Container:
    """`shared` is the one folder that both sides see, inside as /mnt."""

    def __init__(self, root: Path, shared: Path):
        assert os.environ.get("AZA_ISOLATED"), "run this through tests/installed/run"
        self.root, self.shared = root, shared
        self.groups = [hierarchy / f"aza-container-{os.getpid()}" for hierarchy in HIERARCHIES]
        self.init = ""

    def __enter__(self) -> "Container":
        self.shared.chmod(0o777)
        for group in self.groups:
            group.mkdir()
        command = [
            "systemd-nspawn",
            "--quiet",
            "-D",
            self.root,
            "--volatile=overlay",
            "--boot",
            "--register=no",
        ]
        command += ["--keep-unit", "--console=passive", "--resolv-conf=off", f"--bind={self.shared}:/mnt"]
        self.process = subprocess.Popen(
            command, preexec_fn=self._join_groups, stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL
        )
        try:
            wait_until(self._booted, "the container to boot", 120)
            self.write("/etc/X11/xorg.conf.d/dummy.conf", SCREEN)
        except BaseException:
            self.__exit__()
            raise
        return self

    def __exit__(self, *_: object) -> None:
        self.process.terminate()
        self.process.wait()
        for group in self.groups:
            for folder, _, _ in os.walk(group, topdown=False):
                os.rmdir(folder)

    def run(self, script: str, stdin: str = "", status: int | None = 0) -> subprocess.CompletedProcess:
        """As root. Fails unless the exit status is `status`; None accepts any."""
        environment = {"PATH": "/usr/sbin:/usr/bin:/sbin:/bin", "LANG": "C.UTF-8", "HOME": "/root"}
        command = ["nsenter", "--all", "--target", self.init, "sh", "-ec", script]
        done = subprocess.run(
            command, input=stdin, capture_output=True, text=True, env=environment, timeout=300
        )
        assert status in (None, done.returncode), f"{script}: {done.returncode}\n{done.stdout}{done.stderr}"
        return done

    def output(self, script: str) -> str:
        return self.run(script).stdout.strip()

    def json(self, script: str):
        return json.loads(self.output(script))

    def write(self, path: str, text: str) -> None:
        self.run(f"mkdir -p '{Path(path).parent}'; cat >'{path}'", text)

    def _booted(self) -> bool:
        assert self.process.poll() is None, "systemd-nspawn has ended"
        search = ["pgrep", "--parent", str(self.process.pid), "--exact", "systemd"]
        self.init = subprocess.run(search, capture_output=True, text=True).stdout.strip()
        state = self.init and self.run("systemctl is-system-running --wait", status=None).stdout.strip()
        return state in ("running", "degraded")

    def _join_groups(self) -> None:
        for group in self.groups:
            (group / "cgroup.procs").write_text("0")
