"""Runs the real aza-kioskctl on one terminal's data folder."""

import json
import os
import shutil
import subprocess
from pathlib import Path
from typing import Any

SAMPLES = Path(__file__).resolve().parent.parent / "samples"
PASSWORD = "Lauter-Kranich-73!"


class AdminTool:
    """Keyword arguments are written to config.json."""

    def __init__(self, folder: Path, **settings: Any):
        self.folder = folder
        self.config = folder / "config.json"
        self.settings: dict[str, Any] = {}
        self.environment = {name: value for name, value in os.environ.items() if "AZA_2FA" not in name}
        if settings:
            self.configure(**settings)

    def configure(self, **settings: Any) -> None:
        self.settings.update(settings)
        self.folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        self.config.write_text(json.dumps(self.settings))

    def command(self, *words: str | Path) -> list[str]:
        program = Path(os.environ["AZA_BIN"]) / "aza-kioskctl"
        elsewhere = [] if self.config.parent == self.folder else ["--config", self.config]
        return [str(word) for word in (program, "--data", self.folder, *elsewhere, *words)]

    def run(
        self,
        *words: str | Path,
        stdin: str | bytes = "",
        status: int | None = 0,
        env: dict[str, str] | None = None,
        **options: Any,
    ) -> subprocess.CompletedProcess:
        """Fails unless the exit status is `status`; None accepts any."""
        done = subprocess.run(
            self.command(*words),
            input=stdin.decode(errors="surrogateescape") if isinstance(stdin, bytes) else stdin,
            capture_output=True,
            encoding="utf-8",
            errors="surrogateescape",
            env={**self.environment, **(env or {})},
            timeout=120,
            **options,
        )
        assert status in (None, done.returncode), f"{words}: {done.returncode}\n{done.stdout}{done.stderr}"
        return done

    def json(self, *words: str | Path, **options: Any) -> Any:
        return json.loads(self.run(*words, "--json", **options).stdout)

    def start(self, *words: str | Path) -> subprocess.Popen:
        pipe = subprocess.PIPE
        return subprocess.Popen(
            self.command(*words), stdin=pipe, stdout=pipe, stderr=pipe, encoding="utf-8", env=self.environment
        )

    def complaints(self, status: int = 0) -> list[dict[str, str]]:
        """What `doctor` objects to, but for this machine's lack of a time service."""
        findings = self.json("doctor", status=status)
        return [each for each in findings if each["status"] != "ok" and "synchronised" not in each["message"]]

    def init(self) -> "AdminTool":
        self.run("init")
        return self

    def add_user(self, user: str, password: str = PASSWORD, name: str = "Anna Beispiel") -> None:
        self.run("user", "add", user, "--name", name, "--password-stdin", stdin=password + "\n")

    def invite(self, user: str, name: str = "Anna Beispiel") -> str:
        return self.json("user", "add", user, "--name", name)["invitation"]

    def import_sample(self, user: str, sample: str = "profile-text-digest.json") -> dict[str, Any]:
        """Returns the sample's password, totp_secret, unused_backup_codes and spent_backup_code."""
        self.run("import", "profile", SAMPLES / sample, "--user", user)
        return json.loads((SAMPLES / "expected.json").read_text())[sample]

    def verify(self, user: str, *lines: str, **options: Any) -> int:
        """The exit status of a sign-in with a password and perhaps a code."""
        return self.run("verify", user, stdin="\n".join(lines) + "\n", status=None, **options).returncode

    def waiting_for_code(self, user: str, password: str) -> subprocess.Popen:
        """A running `verify` whose password has passed."""
        before = len(self.json("audit", "list"))
        process = self.start("verify", user)
        process.stdin.write(password + "\n")
        process.stdin.flush()
        while len(self.json("audit", "list")) == before:
            assert process.poll() is None
        return process

    def another_terminal(self, name: str) -> "AdminTool":
        """On PostgreSQL a folder with a copy of the key; on SQLite the same folder under another name."""
        other = AdminTool(self.folder.with_name(name), **{**self.settings, "terminal": name})
        if "database" in self.settings:
            shutil.copy(self.folder / "site.key", other.folder)
        else:
            other.folder = self.folder
        return other
