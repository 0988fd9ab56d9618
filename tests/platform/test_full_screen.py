"""In full screen the window keeps the screen and the keyboard from whatever else runs on the X server."""

import time
from pathlib import Path

from probe import OTHER_COLOUR, OtherProgram, Probe, colours
from Xlib import X

from support.displays import wait_until


def sleeps(process):
    def wake_ups():
        return [path.read_text().split()[2] for path in Path(f"/proc/{process.pid}/task").glob("*/schedstat")]

    before = wake_ups()
    time.sleep(0.1)
    return before and before == wake_ups()


def test_it_returns_to_the_top_and_keeps_the_keyboard(any_desktop):
    display = any_desktop
    with Probe(display) as probe:
        other = OtherProgram(display)
        for popup in (False, True):
            window = other.open(popup=popup)
            wait_until(lambda: OTHER_COLOUR not in colours(display.screenshot()), "the window to be on top")
        window.set_input_focus(X.RevertToParent, X.CurrentTime)
        assert (
            window.grab_keyboard(False, X.GrabModeAsync, X.GrabModeAsync, X.CurrentTime) == X.AlreadyGrabbed
        )
        display.type("secret")
        display.click(150, 150)
        assert probe.inputs(8) == [*"secret", ("press", 0, 150, 150), ("release", 0, 150, 150)]
        assert other.received() == []
        wait_until(lambda: sleeps(probe.process), "the window to come to rest")


def test_a_keyboard_that_another_program_holds_is_admitted_and_tried_again(display):
    other = OtherProgram(display)
    other.grab(other.root)
    with Probe(display) as probe:
        assert not probe.command().holds_keyboard
        other.connection.ungrab_keyboard(X.CurrentTime)
        other.connection.sync()
        probe.wait_for(holds_keyboard=1)


def test_idle_time_counts_real_input_anywhere_and_nothing_else(display):
    with Probe(display, "--windowed") as probe:
        OtherProgram(display).open().set_input_focus(X.RevertToParent, X.CurrentTime)
        for act in (lambda: display.key("a"), lambda: display.run("xdotool", "mousemove", "300", "300")):
            wait_until(lambda: probe.command().idle_ms > 300, "some idle time")
            display.run("xset", "s", "reset")
            assert probe.command().idle_ms > 300
            began = time.monotonic()
            act()
            assert probe.command().idle_ms <= (time.monotonic() - began) * 1000 + 2
