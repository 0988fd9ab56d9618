"""Runs aza-kiosk, and uses it as a person would: by keys, clicks, touches and what the screen shows."""

import json
import math
import os
import subprocess
import tempfile
import time
from pathlib import Path
from typing import Any, Callable, Mapping, NamedTuple

from PIL import Image

from support.displays import PATIENCE_SECONDS, Display, end_process, wait_until
from support.touchscreen import Touchscreen

Description = dict[str, Any]

DOUBLE_TAP_SECONDS, DOUBLE_TAP_PIXELS = 0.35, 16


class Rectangle(NamedTuple):
    x: int
    y: int
    width: int
    height: int


def read_qr(picture: Image.Image) -> str:
    """The text of the QR code in the picture, as zbarimg reads it."""
    with tempfile.NamedTemporaryFile(suffix=".pgm") as file:
        picture.convert("L").save(file.name)
        command = ["zbarimg", "--quiet", "--nodbus", "--raw", "-Sdisable", "-Sqrcode.enable", file.name]
        result = subprocess.run(command, capture_output=True, encoding="utf-8", check=False)
    if result.returncode != 0:
        raise LookupError(f"zbarimg found no QR code {result.stderr}")
    return result.stdout.removesuffix("\n")


class Kiosk:
    """The program starts with the object, and ends with `stop` or its `with` block."""

    _last_press = ("", -math.inf, (0, 0))

    def __init__(
        self, display: Display, data_folder: Path | str, *arguments: str, env: Mapping[str, str] | None = None
    ) -> None:
        self.display = display
        self.data_folder = Path(data_folder)
        self._folder = tempfile.TemporaryDirectory()
        # The window may run as another user, who has to write its description here.
        os.chmod(self._folder.name, 0o777)
        self.describe_file = Path(self._folder.name, "screen.json")
        self._log = tempfile.TemporaryFile("a+b")
        program = Path(os.environ["AZA_BIN"], "aza-kiosk")
        self.process = subprocess.Popen(
            [str(program), "--data", str(data_folder), "--describe", str(self.describe_file), *arguments],
            env={**display.environment, **(env or {})},
            stdin=subprocess.DEVNULL,
            stdout=self._log,
            stderr=self._log,
        )

    def __enter__(self) -> "Kiosk":
        return self

    def __exit__(self, *_: object) -> None:
        self.stop()

    def stop(self) -> None:
        end_process(self.process)
        self._folder.cleanup()

    def output(self) -> str:
        """All that the program has written to its standard output and error."""
        self._log.seek(0)
        return self._log.read().decode(errors="replace")

    def describe(self) -> Description:
        """What is on screen; empty before the first frame."""
        try:
            description: Description = json.loads(self.describe_file.read_bytes())
        except FileNotFoundError:
            return {}
        return description

    def wait_for(
        self,
        screen: str | None = None,
        *,
        message: str | None = None,
        busy: bool | None = None,
        control: str | None = None,
        predicate: Callable[[Description], object] | None = None,
        timeout: float = PATIENCE_SECONDS,
    ) -> Description:
        """Returns the first description that meets every given condition."""
        given = {"screen": screen, "message": message, "busy": busy}
        fields = {name: value for name, value in given.items() if value is not None}

        def matching() -> Description | None:
            if self.process.poll() is not None:
                raise RuntimeError(f"aza-kiosk ended with status {self.process.returncode}: {self.output()}")
            seen = self.describe()
            if not seen or any(seen.get(name) != value for name, value in fields.items()):
                return None
            if control is not None and all(each["id"] != control for each in seen["controls"]):
                return None
            return seen if predicate is None or predicate(seen) else None

        def failure() -> str:
            seen = {**self.describe(), "controls": list(self.controls())}
            return f"{fields}, control {control}; the screen is {seen}; the output is {self.output()!r}"

        return wait_until(matching, failure, timeout)

    def answer_to(self, action: Callable[[], object]) -> Description:
        """Does what submits a screen at rest, and returns the screen that the store's answer brings."""
        before = self.wait_for(busy=False)["requests"]
        action()
        return self.wait_for(busy=False, predicate=lambda seen: seen["requests"] > before)

    def controls(self) -> dict[str, Rectangle]:
        """The controls now on screen, in the window's pixels."""
        return rectangles(self.describe())

    def rect(self, control: str) -> Rectangle:
        """Waits for the control, and gives its place in the window."""
        return rectangles(self.wait_for(control=control))[control]

    def centre(self, control: str) -> tuple[int, int]:
        """Waits for the control, and gives its middle on the X screen."""
        description = self.wait_for(control=control)
        left, top = description.get("origin", (0, 0))
        x, y, width, height = rectangles(description)[control]
        return left + x + width // 2, top + y + height // 2

    def click(self, control: str) -> None:
        self._press(control, self.display.click)

    def tap(self, control: str) -> None:
        if not isinstance(self.display, Touchscreen):
            raise TypeError("only a Touchscreen can be tapped")
        self._press(control, self.display.tap)

    def type(self, text: str, delay_ms: int | None = None) -> None:
        """A line break is Enter."""
        self.display.type(text.replace("\n", "\r"), delay_ms)

    def key(self, *names: str) -> None:
        self.display.key(*names)

    def screenshot(self) -> Image.Image:
        return self.display.screenshot()

    def read_qr(self) -> str:
        return read_qr(self.screenshot())

    def _press(self, control: str, press: Callable[[int, int], None]) -> None:
        place = self.centre(control)
        last_control, last_time, last_place = self._last_press
        # Faster than a person, this could pass for the second half of a double tap, which is ignored.
        same_key = control == last_control and control.startswith("key.")
        if not same_key and math.dist(place, last_place) <= DOUBLE_TAP_PIXELS:
            time.sleep(max(0, last_time + DOUBLE_TAP_SECONDS - time.monotonic()))
        press(*place)
        self._last_press = (control, time.monotonic(), place)


def rectangles(description: Description) -> dict[str, Rectangle]:
    return {
        each["id"]: Rectangle(*(round(number) for number in each["rect"]))
        for each in description.get("controls", [])
    }
