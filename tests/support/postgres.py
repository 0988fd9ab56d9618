"""A throwaway PostgreSQL server on loopback, for root and for ordinary users alike.

As a program, it runs a command with AZA_TEST_DATABASE set to such a server.
"""

import itertools
import os
import pwd
import secrets
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path
from typing import Iterator


def programs() -> Path:
    found = sorted(Path("/usr/lib/postgresql").glob("*/bin/initdb"), key=lambda path: float(path.parts[-3]))
    if not found:
        raise RuntimeError("PostgreSQL is missing: run third_party/install test")
    return found[-1].parent


def free_port() -> int:
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


class Postgres:
    """Use it in a `with` block. Commits are flushed to disk only if `durable`; a killed server loses none."""

    def __init__(
        self,
        durable: bool = False,
        settings: dict[str, str] | None = None,
        standby_of: "Postgres | None" = None,
    ):
        self._primary = standby_of
        self.folder = Path(tempfile.mkdtemp(prefix="aza-postgres-"))
        self.port = free_port()
        self.settings = {
            "listen_addresses": "127.0.0.1",
            "port": str(self.port),
            "unix_socket_directories": "",
            "shared_buffers": "32MB",
            "dynamic_shared_memory_type": "mmap",
            "fsync": "on" if durable else "off",
            **(settings or {}),
        }
        self._password: str = standby_of._password if standby_of else secrets.token_hex(16)
        self._process: subprocess.Popen | None = None
        self._numbers = itertools.count(1)
        # The server refuses to run as root.
        self._identity = {}
        if os.geteuid() == 0:
            user = pwd.getpwnam("postgres")
            self._identity = {"user": user.pw_uid, "group": user.pw_gid, "extra_groups": []}

    def __enter__(self) -> "Postgres":
        try:
            self.hand_over(self.folder)
            password_file = self.folder / "password"
            password_file.write_text(self._password)
            self.hand_over(password_file)
            command = [programs() / "initdb", "-D", "data", "-U", "postgres", "-E", "UTF8", "--locale=C"]
            command += ["--no-sync", "--auth=scram-sha-256", f"--pwfile={password_file}"]
            if self._primary:
                command = [programs() / "pg_basebackup", "-D", "data", "-d", self._primary.uri()]
                command += ["--write-recovery-conf", "--no-sync", "--checkpoint=fast"]
            subprocess.run(command, cwd=self.folder, check=True, stdout=subprocess.DEVNULL, **self._identity)
            self.start()
        except BaseException:
            self.__exit__()
            raise
        return self

    def __exit__(self, *_: object) -> None:
        self.stop()
        shutil.rmtree(self.folder)

    def hand_over(self, path: Path) -> None:
        """Gives a file to the server's user."""
        if self._identity:
            os.chown(path, self._identity["user"], self._identity["group"])

    def uri(self, database: str = "postgres") -> str:
        return f"postgresql://postgres:{self._password}@127.0.0.1:{self.port}/{database}"

    def new_database(self) -> str:
        """The URI of a new, empty database."""
        name = f"practice_{next(self._numbers)}"
        self.sql(f"CREATE DATABASE {name}")
        return self.uri(name)

    def psql(self, uri: str | None = None) -> list[str]:
        return [str(programs() / "psql"), "-XqAt", "-v", "ON_ERROR_STOP=1", uri or self.uri()]

    def sql(self, script: str, uri: str | None = None) -> str:
        done = subprocess.run(self.psql(uri), input=script, capture_output=True, text=True, timeout=120)
        if done.returncode != 0:
            raise RuntimeError(done.stderr)
        return done.stdout.strip()

    def wait_until(self, condition: str) -> None:
        """`condition` is an SQL expression."""
        deadline = time.monotonic() + 30
        while self.sql(f"SELECT {condition}") != "t":
            assert time.monotonic() < deadline, condition

    @contextmanager
    def pgbouncer(self, mode: str) -> Iterator[int]:
        """Gives the port of a PgBouncer on loopback that hands out the server's sessions in turn."""
        port = free_port()
        (self.folder / "users.txt").write_text(f'"postgres" "{self._password}"\n')
        (self.folder / "pgbouncer.ini").write_text(
            f"[databases]\n* = host=127.0.0.1 port={self.port}\n"
            f"[pgbouncer]\nlisten_addr = 127.0.0.1\nlisten_port = {port}\nunix_socket_dir =\n"
            f"auth_type = scram-sha-256\nauth_file = users.txt\npool_mode = {mode}\nserver_round_robin = 1\n"
        )
        command = ["/usr/sbin/pgbouncer", "--quiet", "pgbouncer.ini"]
        with subprocess.Popen(command, cwd=self.folder, **self._identity) as process:
            try:
                while subprocess.run([programs() / "pg_isready", "-qh127.0.0.1", f"-p{port}"]).returncode:
                    assert process.poll() is None, "PgBouncer did not start"
                yield port
            finally:
                process.terminate()

    def start(self) -> None:
        """Does nothing while the server runs."""
        command = [programs() / "postgres", "-D", "data"]
        command += [f"--{name}={value}" for name, value in self.settings.items()]
        ready = [programs() / "pg_isready", "-q", "-h", "127.0.0.1", "-p", str(self.port), "-U", "postgres"]
        deadline = time.monotonic() + 60
        while time.monotonic() < deadline:
            # After a kill, it takes a new try for as long as the old processes linger.
            if self._process is None or self._process.poll() is not None:
                with open(self.folder / "log", "ab") as log:
                    self._process = subprocess.Popen(
                        command, cwd=self.folder, stdout=log, stderr=log, **self._identity
                    )
            if subprocess.run(ready).returncode == 0:
                return
            time.sleep(0.05)
        raise RuntimeError("PostgreSQL did not start:\n" + (self.folder / "log").read_text())

    def stop(self) -> None:
        if self._process is not None:
            self.thaw()
            self._process.send_signal(signal.SIGINT)
            self._process.wait(60)
            self._process = None

    def move_to(self, port: int) -> None:
        """Starts it anew on another port."""
        self.stop()
        self.port = port
        self.settings["port"] = str(port)
        self.start()

    def kill(self) -> None:
        """SIGKILL for all of its processes at once, as in a crash."""
        self.freeze()
        self._signal_all(signal.SIGKILL)
        self._process.wait(60)
        self._process = None

    def freeze(self) -> None:
        """SIGSTOP: the port stays open, and nothing answers."""
        self._process.send_signal(signal.SIGSTOP)
        self._signal_all(signal.SIGSTOP)

    def thaw(self) -> None:
        self._signal_all(signal.SIGCONT)

    def _signal_all(self, number: int) -> None:
        if self._process is None or self._process.poll() is not None:
            return
        # Each child leads a session of its own, so a signal to the group would miss it.
        children = []
        for status in Path("/proc").glob("[0-9]*/stat"):
            try:
                if int(status.read_text().rpartition(")")[2].split()[1]) == self._process.pid:
                    children.append(int(status.parent.name))
            except OSError:
                continue
        for process in [*children, self._process.pid]:
            try:
                os.kill(process, number)
            except ProcessLookupError:
                continue


if __name__ == "__main__":
    with Postgres() as server:
        outcome = subprocess.run(sys.argv[1:], env={**os.environ, "AZA_TEST_DATABASE": server.uri()})
    sys.exit(outcome.returncode)
