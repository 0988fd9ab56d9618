import os
from contextlib import ExitStack
from pathlib import Path

import pytest
from staff import Staff

from support.admin_tool import AdminTool

# Anyone but root runs the test_root_* files through sudo.
collect_ignore_glob = ["test_through_sudo.py" if os.geteuid() == 0 else "test_root_*.py"]


@pytest.fixture(autouse=True)
def default_switches(monkeypatch):
    monkeypatch.delenv("AZA_2FA_ENABLED", raising=False)
    monkeypatch.delenv("AZA_2FA_REQUIRED", raising=False)


@pytest.fixture
def blank(data_folder):
    """The admin tool, on a folder that holds only settings."""
    return AdminTool(data_folder, language="en", issuer="Praxis Müller", terminal="reception")


@pytest.fixture
def tool(blank):
    """The same with a store, in which anna has a password and no second factor."""
    blank.init().add_user("anna")
    return blank


def assert_nothing_leaked(kiosk):
    places = {file.name: file.read_bytes() for file in kiosk.data_folder.rglob("*") if file.is_file()}
    places |= {"the output": kiosk.output().encode(), "--describe": "".join(kiosk.descriptions).encode()}
    for secret in kiosk.secrets:
        needle = secret if isinstance(secret, bytes) else secret.encode()
        assert [name for name, content in places.items() if needle.lower() in content.lower()] == [], secret


@pytest.fixture
def start(request, blank):
    """Starts kiosks. At the end, none of their secrets may be in a file, the output or a description."""
    display = request.getfixturevalue("touchscreen" if "touchscreen" in request.fixturenames else "display")
    with ExitStack() as stack:

        def start_kiosk(*arguments, screen="sign_in", **environment):
            kiosk = stack.enter_context(Staff(display, blank.folder, *arguments, env=environment))
            # Before the kiosk stops, since the write-ahead log goes with it.
            stack.callback(assert_nothing_leaked, kiosk)
            kiosk.wait_for(screen, busy=False)
            return kiosk

        yield start_kiosk


class Stopwatch:
    """Lets the time that a kiosk counts as waited pass at once."""

    def __init__(self, file):
        self._file = file
        file.touch()
        library = Path(os.environ["AZA_BIN"], "time_skipper.so").resolve()
        self.environment = {"LD_PRELOAD": str(library), "SKIPPED_SECONDS": str(file)}

    def advance(self, seconds):
        os.truncate(self._file, self._file.stat().st_size + seconds)


@pytest.fixture
def stopwatch(tmp_path):
    return Stopwatch(tmp_path / "skipped")
