"""A private X server with a real XInput2 touchscreen.

Xvfb and xdotool only ever produce mouse events. This starts Xorg with its dummy video driver and
its inputtest driver, so a program receives what a finger produces: no hover before the press, and
a second finger that the emulated pointer never reports. xdotool still types on it.

    with Touchscreen(1280, 800) as screen:
        screen.tap(100, 200)
        screen.down(1, 100, 200); screen.down(2, 400, 200); screen.up(1); screen.up(2)
"""

import socket
import struct
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from support.displays import PATIENCE_SECONDS, Display, wait_until

CONFIGURATION = """
Section "ServerFlags"
  Option "AutoAddDevices" "false"
  Option "AutoAddGPU" "false"
EndSection
Section "Device"
  Identifier "card"
  Driver "dummy"
  VideoRam 65536
EndSection
Section "Monitor"
  Identifier "monitor"
  HorizSync 1-1000
  VertRefresh 1-1000
  Modeline "panel" 100 {horizontal} {vertical}
EndSection
Section "Screen"
  Identifier "screen"
  Device "card"
  Monitor "monitor"
  DefaultDepth 24
  SubSection "Display"
    Depth 24
    Modes "panel"
    Virtual {width} {height}
  EndSubSection
EndSection
Section "InputDevice"
  Identifier "touch"
  Driver "inputtest"
  Option "SocketPath" "{socket}"
  Option "DeviceType" "{kind}"
  Option "TouchCount" "5"
EndSection
Section "ServerLayout"
  Identifier "layout"
  Screen "screen"
  InputDevice "touch"
  {reader_in_layout}
EndSection
"""
TYPING_READER = """
Section "InputDevice"
  Identifier "Sycreader RFID Technology"
  Driver "inputtest"
  Option "SocketPath" "{socket}"
  Option "DeviceType" "Keyboard"
EndSection
"""
CLIENT_VERSION, WAIT_FOR_SYNC, MOTION, BUTTON, KEY, TOUCH = 0, 1, 2, 4, 5, 6
BEGIN, UPDATE, END = 18, 19, 20
AXIS_MAXIMUM = 0xFFFF


def timings(pixels: int, step: int) -> str:
    return " ".join(str(pixels + step * index) for index in range(4))


def connect_to_driver(client: socket.socket, path: Path) -> None:
    wait_until(lambda: client.connect_ex(str(path)) == 0, "Xorg's input driver")
    client.settimeout(PATIENCE_SECONDS)
    client.sendall(struct.pack("IIHH", 12, CLIENT_VERSION, 1, 1))
    client.recv(12, socket.MSG_WAITALL)


def send_to_driver(client: socket.socket, kind: int, body: bytes) -> None:
    client.sendall(struct.pack("II", 8 + len(body), kind) + body + struct.pack("II", 8, WAIT_FOR_SYNC))
    client.recv(8, socket.MSG_WAITALL)


class Touchscreen(Display):
    #: Adds a second keyboard, for `read_badge`.
    with_typing_reader = False

    def __init__(
        self, width: int = 1280, height: int = 800, openbox: bool = False, absolute_mouse: bool = False
    ) -> None:
        """With `absolute_mouse` it is the kind of panel that knows one finger and calls itself a mouse."""
        super().__init__(width, height, openbox)
        self._absolute_mouse = absolute_mouse
        self._fingers: dict[int, tuple[int, int]] = {}
        self._folder = tempfile.TemporaryDirectory()
        self._socket, self._reader = socket.socket(socket.AF_UNIX), socket.socket(socket.AF_UNIX)

    def __exit__(self, *_: object) -> None:
        self._socket.close()
        self._reader.close()
        super().__exit__()
        self._folder.cleanup()

    def down(self, finger: int, x: int, y: int) -> None:
        self._touch(finger, BEGIN, x, y)

    def move(self, finger: int, x: int, y: int) -> None:
        self._touch(finger, UPDATE, x, y)

    def up(self, finger: int) -> None:
        self._touch(finger, END, *self._fingers[finger])

    def tap(self, x: int, y: int, hold_seconds: float = 0) -> None:
        self.down(1, x, y)
        time.sleep(hold_seconds)
        self.up(1)

    def read_badge(self, digits: str) -> None:
        for code in [*(10 + (int(digit) - 1) % 10 for digit in digits), 36]:
            for pressed in (True, False):
                send_to_driver(self._reader, KEY, struct.pack("iI", code, pressed))

    def resize(self, width: int, height: int) -> None:
        """Changes the monitor's mode through RandR, as turning or swapping the panel would."""
        mode = f"panel-{width}x{height}"
        self.run("xrandr", "--newmode", mode, "100", *timings(width, 8).split(), *timings(height, 1).split())
        self.run("xrandr", "--addmode", "DUMMY0", mode)
        self.run("xrandr", "--output", "DUMMY0", "--mode", mode)
        self.width, self.height = width, height

    def _start_server(self) -> None:
        folder = Path(self._folder.name)
        (folder / "xorg.conf").write_text(
            CONFIGURATION.format(
                width=self.width,
                height=self.height,
                horizontal=timings(self.width, 8),
                vertical=timings(self.height, 1),
                socket=folder / "touch",
                kind="PointerAbsolute" if self._absolute_mouse else "Touch",
                reader_in_layout='InputDevice "Sycreader RFID Technology"' * self.with_typing_reader,
            )
            + TYPING_READER.format(socket=folder / "reader") * self.with_typing_reader
        )
        # The server itself, not its setuid wrapper: with these drivers it needs no privilege.
        pipe = self._launch(
            ["/usr/lib/xorg/Xorg", "-config", f"{folder}/xorg.conf", "-logfile", f"{folder}/log"]
        )
        drivers = {self._socket: folder / "touch"} | (
            {self._reader: folder / "reader"} if self.with_typing_reader else {}
        )
        # Side by side, since the server waits for each in an order of its own.
        with ThreadPoolExecutor() as pool:
            list(pool.map(connect_to_driver, drivers, drivers.values()))
        self._read_name(pipe)

    def _touch(self, finger: int, phase: int, x: int, y: int) -> None:
        self._fingers[finger] = (x, y)
        # Aims at the middle of the pixel, so that rounding never lands on its neighbour.
        axes = [(x + 0.5) * AXIS_MAXIMUM / self.width, (y + 0.5) * AXIS_MAXIMUM / self.height] + [0.0] * 126
        if self._absolute_mouse:
            send_to_driver(self._socket, MOTION, struct.pack("III8s128d", 1, 0, 0, b"\x03", *axes))
            if phase != UPDATE:
                send_to_driver(
                    self._socket,
                    BUTTON,
                    struct.pack("IiIII8s128d", 1, 1, phase == BEGIN, 0, 0, b"\x03", *axes),
                )
        else:
            send_to_driver(self._socket, TOUCH, struct.pack("III8s128d", finger, phase, 0, b"\x03", *axes))
