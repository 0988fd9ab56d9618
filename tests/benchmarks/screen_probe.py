"""Measures any sign-in screen from outside, by the damage that it does to a private 1920x1080 X server."""

import os
import select
import signal
import statistics
import subprocess
import time
from contextlib import contextmanager, suppress
from pathlib import Path

from Xlib import XK, X
from Xlib.ext import damage, xtest

from support.displays import Display

KEY_PRESSES = 12


class WatchedDisplay(Display):
    def __init__(self):
        super().__init__(1920, 1080)

    def __enter__(self):
        super().__enter__()
        self.connection.damage_query_version()
        self.connection.screen().root.damage_create(damage.DamageReportRawRectangles)
        self.connection.sync()
        return self

    def forget_damage(self):
        while self.connection.pending_events():
            self.connection.next_event()

    def await_damage(self, seconds):
        deadline = time.perf_counter() + seconds
        while not self.connection.pending_events():
            left = deadline - time.perf_counter()
            if left <= 0:
                return False
            select.select([self.connection], [], [], left)
        return True

    def has_picture(self):
        """Whether the middle of the screen holds more than flat colour."""
        middle = self.connection.screen().root.get_image(560, 240, 800, 600, X.ZPixmap, 0xFFFFFF).data
        return len(set(memoryview(middle).cast("I")[::7])) > 12

    def strike(self, name):
        """Presses and releases a key, and returns when that was."""
        code = self.connection.keysym_to_keycode(XK.string_to_keysym(name))
        self.connection.sync()
        self.forget_damage()
        sent = time.perf_counter()
        xtest.fake_input(self.connection, X.KeyPress, code)
        xtest.fake_input(self.connection, X.KeyRelease, code)
        self.connection.flush()
        return sent


def processes_of(session):
    for folder in Path("/proc").glob("[0-9]*"):
        with suppress(OSError):
            if os.getsid(int(folder.name)) == session:
                yield folder


def processor_seconds(session):
    files = [file for process in processes_of(session) for file in process.glob("task/*/schedstat")]
    return sum(int(file.read_text().split()[0]) for file in files) / 1e9


def memory_mb(session):
    """PSS; None if it may not be read, as only root can read the kiosk's."""
    try:
        lines = [line for each in processes_of(session) for line in (each / "smaps_rollup").open()]
    except PermissionError:
        return None
    return sum(int(line.split()[1]) for line in lines if line.startswith("Pss:")) / 1024


@contextmanager
def running(command, display):
    quiet = subprocess.DEVNULL
    process = subprocess.Popen(
        command, env=display.environment, start_new_session=True, stdout=quiet, stderr=quiet
    )
    try:
        yield process
    finally:
        with suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGKILL)
        process.wait()


def first_picture_ms(display, process, began):
    while time.perf_counter() - began < 20 and process.poll() is None:
        if display.await_damage(0.2):
            drawn = time.perf_counter()
            display.forget_damage()
            if display.has_picture():
                return (drawn - began) * 1e3
    raise RuntimeError(f"{process.args[0]} showed no picture")


def key_to_pixel_ms(display):
    latencies = []
    for _ in range(KEY_PRESSES):
        sent = display.strike("a")
        if display.await_damage(0.3):
            latencies.append((time.perf_counter() - sent) * 1e3)
        time.sleep(0.17)
    return statistics.median(latencies) if len(latencies) > KEY_PRESSES * 2 / 3 else None


def warm_up(command):
    """Fills the page cache and Mesa's shader cache, as they are on a terminal in use."""
    with WatchedDisplay() as display, running(command, display) as process:
        first_picture_ms(display, process, time.perf_counter())


def measure(command, idle_seconds):
    with WatchedDisplay() as display:
        began = time.perf_counter()
        with running(command, display) as process:
            figures = {"start": first_picture_ms(display, process, began)}
            # With no window manager, the keyboard goes to the window under the pointer.
            display.run("xdotool", "mousemove", "960", "20")
            time.sleep(2)
            figures["key"] = key_to_pixel_ms(display)
            time.sleep(2)
            before = processor_seconds(process.pid)
            time.sleep(idle_seconds)
            figures["idle"] = 100 * (processor_seconds(process.pid) - before) / idle_seconds
            figures["memory"] = memory_mb(process.pid)
            return figures
