"""Whatever happens to the kiosk, the application is not left open. The benchmark measures how fast."""

import pytest

from support.displays import wait_until
from support.kiosk import rectangles
from support.terminal import open_terminal

CLOSING_KEYS = (
    "alt+F4 alt+space alt+Escape alt+Tab alt+F9 alt+F10 F11 super+d super+q ctrl+alt+Right ctrl+alt+Delete"
    " ctrl+alt+BackSpace ctrl+alt+KP_Divide ctrl+alt+KP_Multiply ctrl+c ctrl+d ctrl+q ctrl+w ctrl+z"
    " ctrl+backslash Escape"
).split()
SWITCHES = {"key.shift", "key.symbols", "key.accents", "key.layout"}


def test_a_kiosk_that_is_told_to_stop_hides_the_application_to_the_last(terminal, anna):
    application = terminal.sign_in(anna)
    terminal.lock()
    terminal.kiosk.process.terminate()

    def ended():
        assert not application.shows()
        return terminal.kiosk.process.poll() is not None

    wait_until(ended, "the kiosk to end")
    assert terminal.kiosk.process.returncode == 0 and application.is_gone()
    assert terminal.audit("account", "detail", action="sign_out") == [("anna", "service_stopped")]


def test_no_key_combination_closes_the_full_screen(any_terminal, anna):
    terminal, kiosk = any_terminal, any_terminal.kiosk
    kiosk.key(*CLOSING_KEYS)
    application = terminal.sign_in(anna)
    terminal.press("lock", "locked")
    kiosk.key(*CLOSING_KEYS)
    terminal.submit("not the password", "locked", "wrong_password")
    assert not application.shows() and application.ask("received") == []


def click_all(kiosk, names):
    """Returns when the kiosk has worked through the clicks, which a change of language marks."""
    seen = kiosk.describe()
    language = "de" if seen["language"] == "en" else "en"
    places = [rectangles(seen)[name] for name in [*names, "language." + language]]
    script = "".join(f"mousemove {x + 9} {y + 9} click --delay 0 1\n" for x, y, _, _ in places)
    kiosk.display.run("xdotool", "-", text=script)
    kiosk.wait_for(busy=False, predicate=lambda seen: seen["language"] == language)


def press_every_key(kiosk):
    def keys():
        return {name for name in kiosk.controls() if name.startswith("key.")} - SWITCHES - {"key.enter"}

    pressed = set()
    for _ in range(4):
        for next_layer in (["key.symbols"], ["key.accents"], ["key.accents", "key.layout"]):
            plain = keys()
            click_all(kiosk, [*plain, "key.shift"])
            shifted = keys()
            # Shift holds for one character.
            click_all(kiosk, [name for key in shifted - plain for name in (key, "key.shift")] + ["key.shift"])
            click_all(kiosk, next_layer)
            pressed |= plain | shifted
    assert pressed >= {"key." + character for character in "aZ0@~äÉçß"}


@pytest.mark.parametrize("screen", ["sign_in", "locked"])
def test_every_key_in_every_layout_then_sigkill(display, admin, anna, screen):
    with open_terminal(display, admin, keyboard_layout="us") as terminal:
        kiosk = terminal.kiosk
        application = None
        if screen == "locked":
            application = terminal.sign_in(anna)
            terminal.press("lock", "locked")
        else:
            terminal.give_name(anna)
        press_every_key(kiosk)
        terminal.answer_to(lambda: kiosk.click("key.enter"), screen, "wrong_password")
        assert application is None or (application.ask("received") == [] and not application.shows())

        kiosk.process.kill()
        kiosk.process.wait()
        if application:
            application.wait_until_gone()
        assert not terminal.applications.one_has_started()
        wait_until(lambda: len(display.screenshot().getcolors(1 << 20)) == 1, "an empty screen")
