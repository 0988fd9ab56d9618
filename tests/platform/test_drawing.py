"""The window has the right size, and a partial redraw leaves the same pixels as a full one."""

import os
import subprocess
from pathlib import Path

import pytest
from PIL import ImageChops
from probe import BACKGROUND, OtherProgram, Probe, colours
from Xlib import X
from Xlib.protocol.event import ClientMessage

from support.displays import Display, wait_until


def find_window(display):
    number = display.run("xdotool", "search", "--onlyvisible", "--name", "^AzA Kiosk$")
    return display.connection.create_resource_object("window", int(number))


def ask_to_close(display):
    window, atom = find_window(display), display.connection.intern_atom
    data = (32, [atom("WM_DELETE_WINDOW"), X.CurrentTime, 0, 0, 0])
    window.send_event(ClientMessage(window=window, client_type=atom("WM_PROTOCOLS"), data=data))
    display.connection.sync()


def test_partial_redraws_give_the_same_pixels_as_full_ones():
    with Display(800, 600) as display, Probe(display, "--windowed") as probe:
        previous = display.screenshot()
        for scene in range(1, 25):
            probe.command(f"scene {scene * 7919}")
            partial = display.screenshot()
            probe.command("forget")
            assert ImageChops.difference(partial, display.screenshot()).getbbox() is None, scene
            assert ImageChops.difference(partial, previous).getbbox() is not None
            previous = partial


@pytest.mark.parametrize("monitor, window", [((1920, 1080), (1280, 800)), ((800, 480), (800, 480))])
def test_the_window_fits_the_monitor(monitor, window):
    with Display(*monitor) as display, Probe(display, "--windowed") as probe:
        assert probe.command()[:4] == (0, 0, *window)
        hints = find_window(display).get_wm_normal_hints()
        assert (hints.min_width, hints.min_height) == (800, 480)


def test_the_window_follows_a_move_and_a_resize(any_desktop):
    with Probe(any_desktop, "--windowed") as probe:
        for width, height in (820, 500), (1100, 700):
            find_window(any_desktop).configure(x=40, y=30, width=width, height=height)
            any_desktop.connection.sync()
            state = probe.wait_for(width=width, height=height)
            picture = any_desktop.screenshot()
            for x, y in (0, 0), (width - 1, height - 1):
                assert picture.getpixel((state.x + x, state.y + y)) == BACKGROUND
            any_desktop.click(state.x + 800, state.y + 450)
            assert probe.inputs(2) == [("press", 0, 800, 450), ("release", 0, 800, 450)]


def test_what_another_window_hid_is_drawn_again(display):
    with Probe(display, "--windowed"):
        before = display.screenshot()
        assert before.getpixel((210, 210)) == BACKGROUND
        other = OtherProgram(display)
        other.open(200, 200).destroy()
        other.connection.sync()
        wait_until(lambda: display.screenshot() == before, "the window to be whole again")


def test_full_screen_uses_the_main_monitor_and_blanks_the_other(display):
    OtherProgram(display).open(width=1280)
    with Probe(display) as probe:
        display.run("xrandr", "--setmonitor", "*main", "800/211x600/158+480+100", "screen")
        probe.wait_for(x=480, y=100, width=800, height=600)
        picture = display.screenshot()
        assert colours(picture.crop((0, 0, 480, 800))) == {(0, 0, 0)}
        assert picture.getpixel((480, 100)) == BACKGROUND
        display.click(500, 130)
        assert probe.inputs(1) == [("press", 0, 20, 30)]


def test_only_an_ordinary_window_can_be_closed(any_desktop):
    with Probe(any_desktop) as probe:
        ask_to_close(any_desktop)
        any_desktop.key("alt+F4", "a")
        assert probe.text(1) == "a"
        assert probe.command().holds_keyboard
    with Probe(any_desktop, "--windowed") as probe:
        ask_to_close(any_desktop)
        assert probe.process.wait(20) == 0


def test_a_missing_display_is_named():
    program = Path(os.environ["AZA_BIN"], "platform_probe")
    result = subprocess.run([program], env={}, capture_output=True, text=True)
    assert result.returncode == 1
    assert "DISPLAY" in result.stderr
