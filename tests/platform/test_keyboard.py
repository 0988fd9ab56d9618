"""Keys arrive as the characters that their layout means, in order. The probe runs in the C locale."""

import pytest
from probe import OtherProgram, Probe
from Xlib import X
from Xlib.ext import xtest

from support.displays import wait_until

# Key codes are places on the keyboard, named here by what a US keyboard prints on them.
TWO, EQUALS, Q, E, Y, BRACKET, A, Z, SPACE = 11, 21, 24, 26, 29, 34, 38, 52, 65
SHIFT, ALT_GR, CAPS_LOCK, NUM_LOCK, PAD_7, PAD_0, PAD_ENTER, MINUS = 50, 108, 66, 77, 79, 90, 104, 20


def press(display, *chords):
    for chord in chords:
        codes = chord if isinstance(chord, tuple) else (chord,)
        for code in codes:
            xtest.fake_input(display.connection, X.KeyPress, code)
        for code in reversed(codes):
            xtest.fake_input(display.connection, X.KeyRelease, code)
    display.connection.sync()


@pytest.mark.parametrize("arguments", [["--windowed"], []], ids=["windowed", "full screen"])
def test_a_badge_reader_loses_no_doubled_character(any_desktop, arguments):
    badge = "0011AAbb9999" * 10
    with Probe(any_desktop, *arguments) as probe:
        for delay_ms in (1, 0):
            any_desktop.type(badge + "\n", delay_ms)
            assert probe.inputs(len(badge) + 1) == [*badge, ("key", "enter")]
        assert probe.has_no_input()


@pytest.mark.parametrize(
    "layout, at_sign, acute",
    [("ch", (ALT_GR, TWO), (ALT_GR, MINUS)), ("de", (ALT_GR, Q), EQUALS)],
)
def test_swiss_and_german_layouts_give_their_own_characters(display, layout, at_sign, acute):
    with Probe(display, "--windowed") as probe:
        # The server's made-up keyboard takes on a layout only once it has been used.
        press(display, SHIFT)
        display.run("setxkbmap", layout)
        press(display, at_sign, acute, E, acute, (SHIFT, E), Y, Z, BRACKET, SPACE, NUM_LOCK, PAD_7, PAD_0)
        assert probe.text(9) == "@éÉzyü 70"
        press(display, acute, PAD_ENTER, E)
        assert probe.inputs(2) == [("key", "enter"), "e"]
        press(display, CAPS_LOCK, BRACKET, A)
        assert probe.text(2) == "ÜA"
        probe.wait_for(caps_lock=1)


def test_characters_that_the_layout_lacks_arrive_from_xdotool(display):
    text = "Zürich Šimić éÄß"
    with Probe(display, "--windowed") as probe:
        display.type(text)
        assert probe.text(len(text)) == text


def test_editing_keys_and_shortcuts(display):
    keys = {
        "ctrl+v": "paste",
        "shift+Insert": "shift+paste",
        "ctrl+u": "clear_line",
        "shift+Tab": "shift+tab",
        "BackSpace": "backspace",
        "Delete": "erase",
        "Escape": "escape",
    }
    with Probe(display, "--windowed") as probe:
        display.key("ctrl+a", "alt+b", "F1", *keys)
        assert probe.inputs(len(keys)) == [("key", name) for name in keys.values()]


def test_keys_and_clicks_keep_their_order(display):
    with Probe(display, "--windowed") as probe:
        xtest.fake_input(display.connection, X.MotionNotify, x=30, y=40)
        for _ in range(50):
            xtest.fake_input(display.connection, X.ButtonPress, 1)
            xtest.fake_input(display.connection, X.ButtonRelease, 1)
            press(display, A)
        assert probe.inputs(150) == [("press", 0, 30, 40), ("release", 0, 30, 40), "a"] * 50


def test_a_click_takes_the_keyboard_back(any_desktop):
    with Probe(any_desktop, "--windowed") as probe:
        other = OtherProgram(any_desktop)
        window = other.open(width=50, height=50)
        window.set_input_focus(X.RevertToParent, X.CurrentTime)
        wait_until(lambda: other.connection.get_input_focus().focus == window, "the other window to have it")
        any_desktop.click(300, 300)
        probe.inputs(2)
        probe.command()
        wait_until(lambda: other.connection.get_input_focus().focus != window, "the focus to move")
        any_desktop.key("a")
        assert probe.text(1) == "a"
