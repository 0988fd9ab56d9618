"""A bare Debian 12 that holds what the package depends on, but not the package."""

import os
import shutil
import subprocess
from pathlib import Path

BARE_SYSTEM = ["systemd-sysv", "procps", "iproute2"]
ENVIRONMENT = {**os.environ, "DEBIAN_FRONTEND": "noninteractive", "PATH": "/usr/sbin:/usr/bin:/sbin:/bin"}


def dependencies(package: Path) -> list[str]:
    """Of several alternatives, the first."""
    field = subprocess.check_output(["dpkg-deb", "--field", package, "Depends"], text=True)
    return [entry.split()[0] for entry in field.split(",")]


def prepare_root(root: Path, package: Path, *further: str) -> Path:
    """Builds it from this machine's apt sources, or adds what an earlier build lacks."""
    names = [*BARE_SYSTEM, *dependencies(package), *further]
    if not root.exists():
        sources = [
            *Path("/etc/apt").glob("sources.list"),
            *Path("/etc/apt/sources.list.d").glob("debian.sources"),
        ]
        unfinished = root.with_suffix(".new")
        shutil.rmtree(unfinished, ignore_errors=True)
        command = ["mmdebstrap", "--quiet", "--variant=apt", "--include=" + ",".join(names), "bookworm"]
        subprocess.run([*command, unfinished, *sources], env=ENVIRONMENT, check=True)
        unfinished.rename(root)
    query = ["dpkg-query", f"--root={root}", "--show", "--showformat=${Package}\n"]
    if missing := set(names) - set(subprocess.check_output(query, text=True).split()):
        options = "-qq --no-install-recommends -o Dpkg::Options::=--force-unsafe-io"
        in_root(root, f"apt-get update -qq && apt-get install {options} {' '.join(missing)} && apt-get clean")
    return root


def in_root(root: Path, script: str) -> None:
    """Runs it there without booting. No service is started."""
    policy = root / "usr/sbin/policy-rc.d"
    policy.write_text("#!/bin/sh\nexit 101\n")
    policy.chmod(0o755)
    try:
        command = ["unshare", "--pid", "--fork", "--mount-proc", f"--root={root}", "sh", "-ec", script]
        subprocess.run(command, env=ENVIRONMENT, check=True)
    finally:
        policy.unlink()
