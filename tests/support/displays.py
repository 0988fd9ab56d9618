"""Private X servers, with or without a window manager."""

import os
import subprocess
import time
from itertools import groupby
from typing import Callable, TypeVar

from PIL import Image
from Xlib import X
from Xlib.display import Display as Connection
from Xlib.ext import xtest

Result = TypeVar("Result")
Self = TypeVar("Self", bound="Display")

PATIENCE_SECONDS = 20.0


def wait_until(
    condition: Callable[[], Result | None],
    what: str | Callable[[], str],
    timeout: float = PATIENCE_SECONDS,
    interval: float = 0.01,
) -> Result:
    """Returns the condition's first true value, or raises TimeoutError saying what was awaited."""
    deadline = time.monotonic() + timeout
    while not (result := condition()):
        if time.monotonic() > deadline:
            raise TimeoutError(f"waited {timeout:g} s for {what() if callable(what) else what}")
        time.sleep(interval)
    return result


def end_process(process: "subprocess.Popen[bytes]") -> None:
    process.terminate()
    try:
        process.wait(5)
    except subprocess.TimeoutExpired:
        process.kill()
        process.wait()


class Display:
    """An Xvfb for the length of a `with` block. `name` is the value for DISPLAY."""

    def __init__(self, width: int = 1280, height: int = 800, openbox: bool = False) -> None:
        self.width, self.height, self.openbox = width, height, openbox
        self.name = ""
        self._processes: list["subprocess.Popen[bytes]"] = []
        self._connections: list[Connection] = []

    def __enter__(self: Self) -> Self:
        try:
            self._start_server()
            self.connection = self.connect()
            if self.openbox:
                self.start_openbox()
        except BaseException:
            self.__exit__()
            raise
        return self

    def __exit__(self, *_: object) -> None:
        while self._connections:
            self.disconnect(self._connections[-1])
        while self._processes:
            end_process(self._processes.pop())

    @property
    def environment(self) -> dict[str, str]:
        return {**os.environ, "DISPLAY": self.name}

    def connect(self) -> Connection:
        """A new X client, closed with the display at the latest."""
        self._connections.append(Connection(self.name))
        return self._connections[-1]

    def disconnect(self, connection: Connection) -> None:
        self._connections.remove(connection)
        connection.close()

    def run(self, *command: str, text: str = "") -> str:
        """Runs an X program to its end, with `text` as its input, and returns its output."""
        return subprocess.run(
            command,
            input=text,
            env={**self.environment, "LC_ALL": "C.UTF-8"},
            stdout=subprocess.PIPE,
            encoding="utf-8",
            check=True,
            timeout=60,
        ).stdout

    def click(self, x: int, y: int) -> None:
        self.run("xdotool", "mousemove", str(x), str(y), "click", "--delay", "0", "1")

    def type(self, text: str, delay_ms: int | None = None) -> None:
        """Types through standard input, since any user can read a process's arguments."""
        if delay_ms is None:
            # xdotool lends a key to a character that the layout lacks, for half of this delay only.
            delay_ms = 4 if text.isascii() else 120
        command = ["type", "--delay", str(delay_ms), "--file", "-"]
        for capitals, run in groupby(text, lambda character: character.isupper() and not character.isascii()):
            # It also forgets Shift on such a key.
            self.run("xdotool", *(["keydown", "shift"] if capitals else []), *command, text="".join(run))
            if capitals:
                self.run("xdotool", "keyup", "shift")

    def key(self, *names: str) -> None:
        """Presses keys by their X names, such as Return or ctrl+v."""
        self.run("xdotool", "key", *names)

    def strike(self, *chords: int | tuple[int, ...]) -> None:
        """Presses keys by their codes, which are places on the keyboard whatever its layout."""
        for chord in chords:
            codes = chord if isinstance(chord, tuple) else (chord,)
            for code in codes:
                xtest.fake_input(self.connection, X.KeyPress, code)
            for code in reversed(codes):
                xtest.fake_input(self.connection, X.KeyRelease, code)
        self.connection.sync()

    def use_layout(self, layout: str) -> None:
        # The server's made-up keyboard takes on a layout only once it has been used.
        self.key("shift")
        self.run("setxkbmap", layout)

    def screenshot(self) -> Image.Image:
        root = self.connection.screen().root
        size = root.get_geometry()
        pixels = root.get_image(0, 0, size.width, size.height, X.ZPixmap, 0xFFFFFFFF).data
        return Image.frombytes("RGB", (size.width, size.height), pixels, "raw", "BGRX")

    def _start_server(self) -> None:
        self._read_name(self._launch(["Xvfb", "-screen", "0", f"{self.width}x{self.height}x24"]))

    def _launch(self, command: list[str]) -> int:
        """Starts an X server, and returns the pipe on which it will state its number."""
        read_end, write_end = os.pipe()
        options = ["-displayfd", str(write_end), "-nolisten", "tcp", "-noreset", "-nocursor"]
        try:
            server = subprocess.Popen(command + options, pass_fds=[write_end], stderr=subprocess.DEVNULL)
        finally:
            os.close(write_end)
        self._processes.append(server)
        return read_end

    def _read_name(self, pipe: int) -> None:
        with os.fdopen(pipe) as file:
            number = file.readline().strip()
        if not number:
            raise RuntimeError("the X server ended as it started")
        self.name = f":{number}"

    def start_openbox(self, *arguments: str) -> None:
        quiet = subprocess.DEVNULL
        self._processes.append(
            subprocess.Popen(
                ["openbox", "--sm-disable", *arguments], env=self.environment, stdout=quiet, stderr=quiet
            )
        )
        # It announces itself before it listens; only a window that it has taken on shows that it is ready.
        probe = self.connection.screen().root.create_window(0, 0, 1, 1, 0, X.CopyFromParent)
        state = self.connection.intern_atom("WM_STATE")

        def managed() -> bool:
            probe.map()
            return probe.get_full_property(state, X.AnyPropertyType) is not None

        wait_until(managed, "openbox to start")
        probe.destroy()
        self.connection.sync()
