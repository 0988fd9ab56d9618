"""The package's scripts, run by dpkg on an empty folder instead of on this machine."""

import os
import subprocess


def test_installing_enables_nothing_and_purging_keeps_the_data(package, tmp_path):
    def dpkg(*arguments):
        command = ["dpkg", f"--root={tmp_path}", f"--log={tmp_path}/log"]
        command += ["--force-depends", "--force-script-chrootless", *arguments]
        subprocess.run(command, check=True, env={**os.environ, "PATH": "/usr/sbin:/usr/bin:/sbin:/bin"})

    (tmp_path / "var/lib/dpkg").mkdir(parents=True)
    dpkg("--install", package)
    users = {row.split(":")[0]: row.split(":") for row in (tmp_path / "etc/passwd").read_text().splitlines()}
    assert users["aza-kiosk"][2] != users["aza-app"][2]
    data = tmp_path / "var/lib/aza-kiosk"
    assert (data.stat().st_uid, data.stat().st_mode & 0o777) == (int(users["aza-kiosk"][2]), 0o700)
    assert not list(tmp_path.glob("**/*.wants"))

    (data / "site.key").write_text("key")
    config = tmp_path / "etc/aza-kiosk/config.json"
    config.write_text("{}")
    dpkg("--install", package)
    dpkg("--remove", "aza-kiosk")
    assert config.read_text() == "{}" and not (tmp_path / "usr/bin/aza-kiosk-session").exists()
    dpkg("--purge", "aza-kiosk")
    assert (data / "site.key").read_text() == "key"
