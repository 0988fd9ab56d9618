"""Drives platform_probe, and plays another program on the same X server."""

import os
import queue
import subprocess
import threading
from collections import namedtuple
from pathlib import Path

from Xlib import X

from support.displays import PATIENCE_SECONDS, end_process, wait_until

State = namedtuple("State", "x y width height holds_keyboard caps_lock idle_ms")
BACKGROUND = (16, 64, 112)
OTHER_COLOUR = (255, 0, 255)


class Probe:
    def __init__(self, display, *arguments):
        self.process = subprocess.Popen(
            [Path(os.environ["AZA_BIN"], "platform_probe"), *arguments],
            env={**display.environment, "LC_ALL": "C"},
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            text=True,
        )
        self._inputs, self._states = queue.Queue(), queue.Queue()
        threading.Thread(target=self._read, daemon=True).start()
        self.command()

    def __enter__(self):
        return self

    def __exit__(self, *_):
        end_process(self.process)

    def command(self, line="state"):
        """Returns once the command's frame is on screen."""
        print(line, file=self.process.stdin, flush=True)
        return self._states.get(timeout=PATIENCE_SECONDS)

    def wait_for(self, **fields):
        def matches():
            state = self.command()
            return state == state._replace(**fields) and state

        return wait_until(matches, lambda: f"{fields}, not {self.command()}")

    def inputs(self, count):
        """The next inputs, without moves. A character is itself, all else a tuple."""
        return [self._inputs.get(timeout=PATIENCE_SECONDS) for _ in range(count)]

    def text(self, count):
        return "".join(map(str, self.inputs(count)))

    def has_no_input(self):
        self.command()
        return self._inputs.empty()

    def memory(self):
        """All of its writable memory, mapping by mapping."""
        folder = Path(f"/proc/{self.process.pid}")
        with open(folder / "mem", "rb", buffering=0) as memory:
            for line in (folder / "maps").read_text().splitlines():
                addresses, permissions = line.split()[:2]
                start, end = (int(address, 16) for address in addresses.split("-"))
                if permissions.startswith("rw"):
                    yield os.pread(memory.fileno(), end - start, start)

    def _read(self):
        for line in self.process.stdout:
            kind, *words = line.split()
            if kind == "state":
                self._states.put(State(*map(int, words)))
            elif kind == "text":
                self._inputs.put(chr(int(words[0])))
            elif kind == "key":
                self._inputs.put((kind, words[0]))
            elif kind != "move":
                self._inputs.put((kind, *map(int, words)))


class OtherProgram:
    """Another program, with windows in one glaring colour."""

    def __init__(self, display):
        self.connection = display.connect()
        self.root = self.connection.screen().root
        self._received = []

    def open(self, x=0, y=0, width=900, height=700, popup=False):
        window = self.root.create_window(
            *(x, y, width, height, 0, X.CopyFromParent),
            background_pixel=0xFF00FF,
            override_redirect=popup,
            event_mask=X.KeyPressMask | X.ButtonPressMask,
        )
        window.map()
        wait_until(lambda: is_viewable(window), "the other program's window")
        return window

    def grab(self, window):
        def both():
            modes = X.GrabModeAsync, X.GrabModeAsync
            keyboard = window.grab_keyboard(False, *modes, X.CurrentTime)
            pointer = window.grab_pointer(False, X.ButtonPressMask, *modes, X.NONE, X.NONE, X.CurrentTime)
            return keyboard == pointer == X.GrabSuccess

        wait_until(both, "the other program's grabs")

    def received(self):
        """The kinds of all key and button presses so far."""
        self.connection.sync()
        while self.connection.pending_events():
            self._received.append(self.connection.next_event().type)
        return [kind for kind in self._received if kind in (X.KeyPress, X.ButtonPress)]


def is_viewable(window):
    return window.get_attributes().map_state == X.IsViewable


def colours(picture):
    return {colour for _, colour in picture.getcolors(1 << 24)}
