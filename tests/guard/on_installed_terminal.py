"""What an administrator does after installing: root's defaults, the shipped session, and two users.

It changes the machine, so only test_installed.py runs it, on a throwaway copy.
"""

import json
import os
import pwd
import subprocess
import tempfile
from pathlib import Path

from support.admin_tool import AdminTool
from support.application import Applications
from support.displays import Display, wait_until
from support.kiosk import Kiosk
from support.terminal import Person, Terminal

CONFIG, DATA = Path("/etc/aza-kiosk/config.json"), Path("/var/lib/aza-kiosk")
DUMMY_SCREEN = """
Section "ServerFlags"
    Option "AutoAddDevices" "false"
    Option "AutoAddGPU" "false"
EndSection
Section "Device"
    Identifier "dummy"
    Driver "dummy"
    VideoRam 16384
EndSection
Section "Screen"
    Identifier "screen"
    Device "dummy"
    SubSection "Display"
        Virtual 1024 768
    EndSubSection
EndSection
"""


class RootsTool(AdminTool):
    def command(self, *words):
        return ["aza-kioskctl", *words]


class Session(Kiosk):
    """The kiosk as the service starts it, on the session's own X server."""

    def __init__(self, display):
        self.display = display
        self._folder, self._log = tempfile.TemporaryDirectory(), tempfile.TemporaryFile("a+b")
        os.chmod(self._folder.name, 0o777)
        self.describe_file = Path(self._folder.name, "screen.json")
        command = ["aza-kiosk-session", "-sharevts", "-novtswitch", "--", "--describe", self.describe_file]
        self.process = subprocess.Popen(command, stdout=self._log, stderr=self._log)
        self.wait_for("sign_in")
        (authority,) = Path("/tmp").glob("aza-kiosk-session.*/Xauthority")
        os.environ["XAUTHORITY"] = str(authority)
        display.name = ":0"
        display.connection = display.connect()


def owner_of(process):
    return pwd.getpwuid(int(Path(f"/proc/{process}/status").read_text().split("Uid:")[1].split()[0])).pw_name


def test_from_an_empty_store_to_two_people_who_share_nothing():
    Path("/etc/X11/xorg.conf.d").mkdir(parents=True, exist_ok=True)
    Path("/etc/X11/xorg.conf.d/dummy.conf").write_text(DUMMY_SCREEN)
    Path("/etc/skel/bookmarks").write_text("from the template")
    admin, anna, display = RootsTool(DATA).init(), Person("anna"), Display()
    invitation = admin.invite("anna")
    admin.add_user("beat")

    with Applications(display) as applications:
        CONFIG.write_text(json.dumps({**json.loads(CONFIG.read_text()), "app_command": applications.command}))
        admin.run("doctor")
        with Session(display) as kiosk:
            terminal = Terminal(kiosk, admin, applications)
            terminal.press("invitation", "invitation")
            terminal.submit(invitation, "new_password")
            terminal.submit(f"{anna.password}\n{anna.password}", "app")
            first = applications.next()
            first.wait_until_in_use()
            assert terminal.claims(first)["sub"] == "anna"

            windows = subprocess.check_output(["pgrep", "--exact", "aza-kiosk"], text=True)
            assert (owner_of(int(windows)), owner_of(first.processes[0])) == ("aza-kiosk", "aza-app")
            assert {file.owner() for file in DATA.iterdir()} == {"aza-kiosk"}
            for file in (DATA / "site.key", DATA / "kiosk.db", CONFIG):
                assert file.exists() and "Permission denied" in first.ask("shell", f"head -c 0 {file}")[1]
            assert "not permitted" in first.ask("shell", f"kill -0 {int(windows)}")[1]

            assert first.ask("shell", "touch ~/cookies /tmp/download") == [0, ""]
            first.ask("copy", "a patient's name")
            assert first.ask("finds_copied_text")
            terminal.lock()
            assert not first.shows()
            terminal.submit(anna.password, "app")
            terminal.sign_out()
            first.wait_until_gone()
            wait_until(lambda: not Path(first.environment["HOME"]).exists(), "the home folder to go")

            second = terminal.sign_in(Person("beat"))
            assert second.ask("shell", "ls ~; cat ~/bookmarks") == [0, "bookmarks\nfrom the template"]
            assert not Path("/tmp/download").exists() and not second.ask("finds_copied_text")
            display.disconnect(display.connection)
        assert second.is_gone()
    admin.run("audit", "verify")
