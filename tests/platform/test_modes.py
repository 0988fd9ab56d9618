"""The bar shares the display with an application; the cover shuts it out."""

import time
from pathlib import Path

import pytest
from probe import BACKGROUND, BAR_HEIGHT, GUEST_COLOUR, Guest, Probe, colours, is_viewable
from Xlib import X

from support.displays import wait_until


@pytest.fixture(params=[[], ["--windowed"]], ids=["full screen", "windowed"])
def beside_application(request, any_desktop):
    with Probe(any_desktop, *request.param) as probe:
        assert probe.command("bar")[:4] == (0, 0, 1280, BAR_HEIGHT)
        guest = Guest(any_desktop)
        window = guest.open(width=1280, height=800)
        guest.wait_for_focus(window)
        yield any_desktop, probe, guest, window


def sleeps(process):
    def wake_ups():
        return [path.read_text().split()[2] for path in Path(f"/proc/{process.pid}/task").glob("*/schedstat")]

    before = wake_ups()
    time.sleep(0.1)
    return before and before == wake_ups()


def test_the_bar_stays_on_top_and_leaves_the_keyboard_to_the_application(beside_application):
    display, probe, guest, window = beside_application
    wait_until(lambda: guest.place_of(window)[1] >= BAR_HEIGHT, "the application to lie below the bar")
    guest.open(popup=True)
    wait_until(lambda: display.screenshot().getpixel((5, 5)) == BACKGROUND, "the bar to be on top")
    display.click(30, 20)
    assert probe.inputs(2) == [("press", 0, 30, 20), ("release", 0, 30, 20)]
    display.click(1000, 400)
    wait_until(guest.received, "the click")
    display.key("a")
    assert guest.received() == [X.ButtonPress, X.KeyPress]
    wait_until(lambda: sleeps(probe.process), "the bar to come to rest")

    display.key("super+l")
    assert probe.inputs(1) == [("key", "lock")]
    display.key("super+k")
    assert probe.inputs(1) == [("key", "tab")]
    count = len(guest.received())
    display.key("Return", "Escape")
    assert probe.inputs(2) == [("key", "enter"), ("key", "escape")]
    probe.command()
    display.key("b")
    assert len(guest.received()) == count + 1
    assert probe.has_no_input()


def test_the_cover_shuts_out_an_application_that_holds_a_grab_and_raises_itself(beside_application):
    display, probe, guest, window = beside_application
    wait_until(lambda: guest.place_of(window)[1] >= BAR_HEIGHT, "the application to lie below the bar")
    place = guest.place_of(window)
    menu = guest.open(100, 100, 200, 300, popup=True)
    guest.grab(menu)
    assert probe.command("cover").holds_input
    assert GUEST_COLOUR not in colours(display.screenshot())

    # With the server held, the probe cannot react: what shows now would have shown for a frame.
    display.connection.grab_server()
    popup = display.connection.screen().root.create_window(
        *(0, 0, 1280, 800, 0, X.CopyFromParent), background_pixel=0xFF00FF, override_redirect=True
    )
    popup.map()
    assert GUEST_COLOUR not in colours(display.screenshot())
    popup.destroy()
    display.connection.ungrab_server()
    display.connection.sync()

    window.raise_window()
    window.set_input_focus(X.RevertToParent, X.CurrentTime)
    assert window.grab_keyboard(False, X.GrabModeAsync, X.GrabModeAsync, X.CurrentTime) == X.AlreadyGrabbed
    display.type("secret")
    display.click(150, 150)
    assert probe.inputs(8) == [*"secret", ("press", 0, 150, 150), ("release", 0, 150, 150)]
    assert GUEST_COLOUR not in colours(display.screenshot())
    assert guest.received() == []
    wait_until(lambda: sleeps(probe.process), "the cover to come to rest")

    assert not probe.command("bar").holds_input
    assert is_viewable(window) and is_viewable(menu) and guest.place_of(window) == place
    assert display.screenshot().getpixel((640, 400)) == GUEST_COLOUR
    guest.wait_for_focus(window)


def test_the_focus_returns_after_a_lock(beside_application):
    display, probe, guest, window = beside_application
    for count in (1, 2):
        guest.grab(window)
        assert probe.command("cover").holds_input
        probe.command("bar")
        guest.wait_for_focus(window)
        display.key("a")
        assert guest.received() == [X.KeyPress] * count
    window.destroy()
    guest.connection.sync()
    probe.command("alone")
    display.key("b")
    assert probe.text(1) == "b"


def test_a_grab_that_cannot_be_broken_is_admitted_and_retried(display):
    with Probe(display, "--windowed") as probe:
        guest = Guest(display)
        window = guest.open()
        guest.grab(guest.root)
        assert not probe.command("cover").holds_input
        assert GUEST_COLOUR not in colours(display.screenshot())
        guest.connection.ungrab_keyboard(X.CurrentTime)
        guest.connection.ungrab_pointer(X.CurrentTime)
        guest.connection.sync()
        probe.wait_for(holds_input=1)
        assert is_viewable(window)


def test_idle_time_counts_real_input_anywhere_and_nothing_else(display):
    with Probe(display) as probe:
        probe.command("bar")
        Guest(display).open()
        for act in (lambda: display.key("a"), lambda: display.run("xdotool", "mousemove", "300", "300")):
            wait_until(lambda: probe.command().idle_ms > 300, "some idle time")
            display.run("xset", "s", "reset")
            assert probe.command().idle_ms > 300
            began = time.monotonic()
            act()
            assert probe.command().idle_ms <= (time.monotonic() - began) * 1000 + 2
