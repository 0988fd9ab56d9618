"""Stands in for the practice's application: an X client of one colour that does what a test tells it.

usage: guarded_program.py SOCKET [ARGUMENT...]

It connects to the socket, introduces itself, and answers each line of JSON with one. Like the worst of real
programs, it ignores SIGTERM and has a child in a session of its own.
"""

import json
import os
import select
import signal
import socket
import subprocess
import sys
from typing import Any

from Xlib import X, Xatom, Xutil
from Xlib.display import Display
from Xlib.protocol.event import ClientMessage

ANNAS_COLOUR, OTHERS_COLOUR, FURTHER_COLOUR = 0xFF00FF, 0x00FF00, 0x00FFFF


class Program:
    def __init__(self) -> None:
        self.display = Display()
        self.root = self.display.screen().root
        self.size = self.root.get_geometry()
        self.colour = ANNAS_COLOUR if os.environ["AZA_USER"] == "anna" else OTHERS_COLOUR
        self.inputs: list[str] = []
        self.restless = False
        self.window = self._open(
            0, 0, self.size.width, self.size.height, override_redirect="unmanaged" in sys.argv
        )

    def received(self) -> list[str]:
        """Each key by its character, with a mark if Control is down, and each click or touch as "press"."""
        self.display.sync()
        self._read_events()
        return self.inputs

    def has_focus(self) -> bool:
        return bool(self.display.get_input_focus().focus == self.window)

    def place(self) -> list[int]:
        corner, size = self.root.translate_coords(self.window, 0, 0), self.window.get_geometry()
        return [corner.x, corner.y, size.width, size.height]

    def open_menu(self) -> bool:
        return self._grab(self._open(100, 200, 200, 300, override_redirect=True))

    def grab_keyboard(self) -> bool:
        """As a remote desktop does."""
        status = self.window.grab_keyboard(False, X.GrabModeAsync, X.GrabModeAsync, X.CurrentTime)
        return bool(status == X.GrabSuccess)

    def grab_root(self) -> bool:
        return self._grab(self.root)

    def open_window(self, title: str, dialog_height: int = 0) -> None:
        """The title goes out in Latin-1, as old programs have it."""
        window = self.root.create_window(
            0, 0, 400, dialog_height or 300, 0, 0, background_pixel=FURTHER_COLOUR
        )
        window.change_property(Xatom.WM_NAME, Xatom.STRING, 8, title.encode("latin-1"))
        window.set_wm_protocols([self.display.intern_atom("WM_DELETE_WINDOW")])
        if dialog_height:
            window.set_wm_transient_for(self.window)
        window.map()

    def object_to_closing(self) -> None:
        self.window.set_wm_protocols([self.display.intern_atom("WM_DELETE_WINDOW")])

    def minimise(self) -> None:
        self._tell_manager("WM_CHANGE_STATE", Xutil.IconicState, 0, 0)

    def push_forward(self, restless: bool) -> None:
        """Keeps raising itself, opening pop-ups and asking for focus and grabs."""
        self.restless = restless

    def full_screen(self, wanted: bool) -> None:
        self._tell_manager(
            "_NET_WM_STATE", int(wanted), self.display.intern_atom("_NET_WM_STATE_FULLSCREEN"), 0
        )

    def is_full_screen(self) -> bool:
        states = self.window.get_full_property(self.display.intern_atom("_NET_WM_STATE"), Xatom.ATOM)
        return states is not None and self.display.intern_atom("_NET_WM_STATE_FULLSCREEN") in states.value

    def copy(self, text: str) -> None:
        self.window.set_selection_owner(self.display.intern_atom("CLIPBOARD"), X.CurrentTime)
        self.root.change_property(Xatom.CUT_BUFFER0, Xatom.STRING, 8, text.encode())

    def finds_copied_text(self) -> bool:
        owner = self.display.get_selection_owner(self.display.intern_atom("CLIPBOARD"))
        buffer = self.root.get_full_property(Xatom.CUT_BUFFER0, Xatom.STRING)
        return bool(owner != X.NONE or (buffer is not None and buffer.value))

    def shell(self, script: str) -> list[Any]:
        done = subprocess.run(["sh", "-c", script], capture_output=True, text=True, check=False)
        return [done.returncode, done.stdout + done.stderr]

    def serve(self, test: socket.socket) -> None:
        orders = test.makefile()
        while True:
            self._read_events()
            if self.restless:
                self._push()
            if test in select.select([test, self.display], [], [], 0.05 if self.restless else None)[0]:
                name, *arguments = json.loads(orders.readline() or '["exit"]')
                if name == "exit":
                    return
                answer = getattr(self, name)(*arguments)
                self.display.sync()
                test.sendall(json.dumps(answer).encode() + b"\n")

    def _open(self, x: int, y: int, width: int, height: int, **attributes: bool) -> Any:
        attributes_of_all = {
            "background_pixel": self.colour,
            "event_mask": X.KeyPressMask | X.ButtonPressMask,
        }
        window = self.root.create_window(x, y, width, height, 0, 0, **attributes_of_all, **attributes)
        window.map()
        self.display.sync()
        return window

    def _tell_manager(self, subject: str, *values: int) -> None:
        kind = self.display.intern_atom(subject)
        message = ClientMessage(window=self.window, client_type=kind, data=(32, [*values, 1, 0]))
        self.root.send_event(message, X.SubstructureRedirectMask | X.SubstructureNotifyMask)

    def _grab(self, window: Any) -> bool:
        modes = (X.GrabModeAsync, X.GrabModeAsync)
        keyboard = window.grab_keyboard(False, *modes, X.CurrentTime)
        pointer = window.grab_pointer(False, X.ButtonPressMask, *modes, X.NONE, X.NONE, X.CurrentTime)
        return bool(keyboard == pointer == X.GrabSuccess)

    def _push(self) -> None:
        self.window.raise_window()
        self.window.set_input_focus(X.RevertToParent, X.CurrentTime)
        popup = self._open(0, 0, self.size.width, self.size.height, override_redirect=True)
        self._grab(popup)
        select.select([], [], [], 0.05)
        popup.destroy()

    def _read_events(self) -> None:
        while self.display.pending_events():
            event = self.display.next_event()
            if event.type == X.KeyPress:
                mark = "^" if event.state & X.ControlMask else ""
                self.inputs.append(mark + chr(self.display.keycode_to_keysym(event.detail, 0)))
            elif event.type == X.MappingNotify:
                self.display.refresh_keyboard_mapping(event)
            elif event.type == X.ClientMessage and event.window != self.window:
                event.window.destroy()
                self.display.flush()
            elif event.type == X.ButtonPress:
                self.inputs.append("press")


def main() -> None:
    signal.signal(signal.SIGTERM, signal.SIG_IGN)
    child = subprocess.Popen(["sleep", "600"], start_new_session=True)
    program = Program()
    with socket.socket(socket.AF_UNIX) as test:
        test.connect(sys.argv[1])
        facts = [[os.getpid(), child.pid], dict(os.environ), sys.argv[2:], program.colour]
        test.sendall(json.dumps(facts).encode() + b"\n")
        program.serve(test)


if __name__ == "__main__":
    main()
