"""A terminal as the package sets it up: system users, and an X server that demands its cookie.

It adds users, and so runs only under tests/support/isolated.
"""

import os
import secrets
import shutil
import subprocess
import tempfile
from contextlib import contextmanager
from pathlib import Path
from typing import Iterator

from support.admin_tool import AdminTool
from support.touchscreen import Touchscreen

KIOSK_USER, DISPLAY_USER, APP_USER = "aza-test", "aza-test-display", "aza-test-app"
APP_USERS = [APP_USER, *(f"{APP_USER}-{place}" for place in range(2, 5))]
NAMES = {"anna": "Dr. Anna Beispiel", "beat": "Beat Muster", "carla": "Carla Rossi", "dora": "Dora Meier"}


def add_system_users() -> None:
    assert os.environ.get("AZA_ISOLATED"), "run this through tests/support/isolated"
    for offset, name in enumerate([KIOSK_USER, DISPLAY_USER, *APP_USERS]):
        # Ids that nothing else has: whatever an application's user owns is killed or removed at sign-out.
        number = 2_000_000 + 8 * os.getpid() + offset
        with open("/etc/passwd", "a") as users, open("/etc/group", "a") as groups:
            users.write(f"{name}:x:{number}:{number}::/nonexistent:/usr/sbin/nologin\n")
            groups.write(f"{name}:x:{number}:\n")


class ClosedTouchscreen(Touchscreen):
    def __exit__(self, *_: object) -> None:
        super().__exit__()
        os.environ.pop("XAUTHORITY", None)

    def _launch(self, command: list[str]) -> int:
        self._authority = Path(self._folder.name, "Xauthority")
        self._authority.touch(0o600)
        self._cookie = secrets.token_hex(16)
        self._allow(":0")
        os.environ["XAUTHORITY"] = str(self._authority)
        return super()._launch([*command, "-auth", str(self._authority)])

    def _read_name(self, pipe: int) -> None:
        super()._read_name(pipe)
        self._allow(self.name)

    def _allow(self, display: str) -> None:
        order = f"add {display} . {self._cookie}\n"
        subprocess.run(
            ["xauth", "-q", "-f", self._authority, "source", "-"], input=order, text=True, check=True
        )


@contextmanager
def separated_site(*people: str, **settings: object) -> Iterator[AdminTool]:
    """A store with these people. Start the kiosk with --config and the tool's `config`."""
    with tempfile.TemporaryDirectory(dir="/run") as name:
        os.chmod(name, 0o755)
        admin = AdminTool(Path(name, "data"))
        admin.config = Path(name, "config.json")
        template = Path(name, "template")
        template.mkdir()
        admin.configure(
            kiosk_user=KIOSK_USER,
            app_user=APP_USER,
            home_template=str(template),
            terminal="reception",
            **settings,
        )
        shutil.chown(admin.folder, KIOSK_USER, KIOSK_USER)
        admin.init()
        for person in people:
            admin.add_user(person, name=NAMES[person])
        yield admin
