"""The test's side of guarded_program.py."""

import json
import select
import shutil
import socket
import tempfile
from pathlib import Path
from typing import Any

from support.displays import PATIENCE_SECONDS, Display, wait_until


def is_alive(process: int) -> bool:
    try:
        return Path(f"/proc/{process}/stat").read_text().rpartition(")")[2].split()[0] != "Z"
    except OSError:
        return False


class Application:
    """One run of the program."""

    def __init__(self, connection: socket.socket, display: Display) -> None:
        connection.settimeout(PATIENCE_SECONDS)
        self._display = display
        self._connection, self._answers = connection, connection.makefile()
        self.processes, self.environment, self.arguments, pixel = json.loads(self._answers.readline())
        self.colour = tuple(pixel.to_bytes(3, "big"))

    def ask(self, order: str, *arguments: object) -> Any:
        """Calls the program's method of that name."""
        self._connection.sendall(json.dumps([order, *arguments]).encode() + b"\n")
        return json.loads(self._answers.readline())

    def exit(self) -> None:
        self._answers.close()
        self._connection.close()

    def runs(self) -> bool:
        return all(map(is_alive, self.processes))

    def is_gone(self) -> bool:
        return not any(map(is_alive, self.processes))

    def wait_until_gone(self) -> None:
        wait_until(self.is_gone, "the application and its child to end")

    def shows(self, wanted: tuple[int, ...] | None = None) -> bool:
        """Whether even one pixel of it, or of this colour, is on the screen."""
        return any(
            colour == (wanted or self.colour) for _, colour in self._display.screenshot().getcolors(1 << 20)
        )

    def wait_until_in_use(self) -> None:
        """Until it is seen, and a key reaches it."""
        wait_until(self.shows, "the application's pixels")
        wait_until(lambda: self.ask("has_focus"), "the application to have the focus")
        before = self.ask("received")
        self._display.key("q")
        wait_until(lambda: self.ask("received") == [*before, "q"], "a key to reach the application")


class Applications:
    """Gives the `app_command` for one display, and meets each program that the kiosk starts with it."""

    def __init__(self, display: Display) -> None:
        self._display = display
        self._started: list[Application] = []
        # The program may run as a user who cannot enter the checkout.
        self._folder = tempfile.TemporaryDirectory()
        folder = Path(self._folder.name)
        program = Path(shutil.copy(Path(__file__).with_name("guarded_program.py"), folder))
        self._listener = socket.socket(socket.AF_UNIX)
        self._listener.bind(str(folder / "socket"))
        self._listener.listen()
        self._listener.settimeout(PATIENCE_SECONDS)
        for path, mode in ((folder, 0o755), (program, 0o644), (folder / "socket", 0o666)):
            path.chmod(mode)
        self.command = ["/usr/bin/python3", str(program), str(folder / "socket")]

    def __enter__(self) -> "Applications":
        return self

    def __exit__(self, *_: object) -> None:
        for application in self._started:
            application.exit()
        self._listener.close()
        self._folder.cleanup()

    def next(self) -> Application:
        self._started.append(Application(self._listener.accept()[0], self._display))
        return self._started[-1]

    def one_has_started(self) -> bool:
        """Other than those that `next` has returned."""
        return bool(select.select([self._listener], [], [], 0)[0])
