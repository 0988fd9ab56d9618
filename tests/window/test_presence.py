"""Only a person keeps a screen open, and input acts only on the screen that it was meant for."""

import time

import pytest
from Xlib import X
from Xlib.ext import xtest

from support.admin_tool import PASSWORD
from support.displays import wait_until

A, S, L, SUPER = 38, 39, 46, 133


def hold(display, *codes, event=X.KeyPress):
    for code in codes:
        xtest.fake_input(display.connection, event, code)
    display.connection.sync()


def release(display, *codes):
    hold(display, *codes, event=X.KeyRelease)


@pytest.fixture
def held_keys(display):
    yield
    release(display, A, S, L, SUPER)


def test_a_folder_on_the_keys_neither_holds_the_backup_codes_nor_types_on(tool, start, display, held_keys):
    tool.configure(enrollment_timeout_seconds=4)
    kiosk = start(AZA_2FA_REQUIRED="1")
    empty = kiosk.picture_of("name")
    kiosk.sign_in()
    assert kiosk.submit(kiosk.scan().code()) == ("backup_codes", "")
    hold(display, A, S)
    kiosk.wait_for("sign_in", timeout=10)
    time.sleep(0.3)
    assert kiosk.picture_of("name") == empty


def shown_while(kiosk, move, pause, seconds):
    """The screens that are seen, until the time is up or the first of them has gone."""
    screens, end = [kiosk.describe()["screen"]], time.monotonic() + seconds
    while time.monotonic() < end and screens[-1] == screens[0]:
        move(len(screens))
        time.sleep(pause)
        screens.append(kiosk.describe()["screen"])
    return screens[0], screens[-1]


@pytest.mark.parametrize(
    "application, awake, left", [([], "home", "sign_in"), (["sleep", "60"], "app", "locked")]
)
def test_slow_movement_is_a_person_and_a_trembling_mouse_is_not(
    tool, start, display, application, awake, left
):
    def nudge(pixels):
        xtest.fake_input(display.connection, X.MotionNotify, True, x=pixels, y=0)
        display.connection.sync()

    tool.configure(idle_lock_seconds=3, **({"app_command": application} if application else {}))
    kiosk = start()
    display.run("xdotool", "mousemove", "400", "700")
    kiosk.sign_in()
    kiosk.wait_for(awake)
    assert shown_while(kiosk, lambda _: nudge(1), 0.1, 4) == (awake, awake)
    # With the button held, which lets the kiosk's own window see each move too.
    hold(display, 1, event=X.ButtonPress)
    screens = shown_while(kiosk, lambda step: nudge(2 if step % 2 else -2), 0.3, 8)
    hold(display, 1, event=X.ButtonRelease)
    assert screens == (awake, left)


def test_a_resting_finger_is_not_a_person(tool, start, touchscreen):
    tool.configure(idle_lock_seconds=3)
    kiosk = start()
    kiosk.sign_in()
    touchscreen.down(1, 20, 700)
    slid = shown_while(kiosk, lambda step: touchscreen.move(1, 20, 700 - 2 * step), 0.1, 4)
    rested = shown_while(kiosk, lambda step: touchscreen.move(1, 20 + step % 2, 600), 0.2, 8)
    touchscreen.up(1)
    assert (slid, rested) == (("home", "home"), ("home", "sign_in"))


def test_a_key_that_was_down_before_the_lock_types_nothing_into_it(tool, start, display, held_keys):
    kiosk = start()
    kiosk.sign_in()
    for _ in ("as it locks", "when it is locked already"):
        hold(display, SUPER, L)
        kiosk.wait_for("locked")
        release(display, SUPER)
        time.sleep(0.9)
        release(display, L)
    assert kiosk.submit(PASSWORD) == ("home", "")


def test_a_key_that_is_held_on_its_own_screen_repeats(tool, start, display, held_keys):
    kiosk = start()
    empty = kiosk.picture_of("name")
    kiosk.type("abcdef")
    kiosk.wait_for_picture("name", empty, same=False)
    display.run("xdotool", "keydown", "BackSpace")
    kiosk.wait_for_picture("name", empty)
    display.run("xdotool", "keyup", "BackSpace")


def test_what_answers_a_warning_does_nothing_else(tool, start, stopwatch):
    kiosk = start(**stopwatch.environment)
    kiosk.sign_in()
    kiosk.open("profile", "profile")
    for answer in (lambda: kiosk.click("done"), lambda: kiosk.key("Escape")):
        stopwatch.advance(47)
        kiosk.wait_for("profile", message="sign_out_warning")
        answer()
        kiosk.wait_for(message="")
        kiosk.catch_up()
        assert kiosk.describe()["screen"] == "profile"
    kiosk.open("done", "home")


def test_what_wakes_the_display_does_nothing_else(tool, start, display):
    kiosk = start()
    kiosk.open("invitation", "invitation")
    for wake in (lambda: kiosk.click("cancel"), lambda: kiosk.key("Escape")):
        display.run("xset", "s", "activate")
        wake()
        kiosk.catch_up()
        assert kiosk.describe()["screen"] == "invitation"
    kiosk.escape("sign_in")


@pytest.mark.parametrize("on_screen", [False, True], ids=["keyboard", "on-screen keys"])
def test_the_rest_of_a_password_is_dropped_when_the_lock_gives_way(tool, start, on_screen):
    def type_on():
        kiosk.press_key("x") if on_screen else kiosk.type("x")
        time.sleep(0.1)

    tool.add_user("beat")
    kiosk = start()
    empty = kiosk.picture_of("name")
    kiosk.sign_in()
    kiosk.key("super+l")
    kiosk.wait_for("locked", busy=False)
    type_on()
    tool.run("user", "disable", "anna")
    wait_until(lambda: type_on() or kiosk.describe()["screen"] == "sign_in", "the lock to give way")
    for _ in range(4):
        type_on()
    assert kiosk.picture_of("name") == empty
    # Enter ends the line, and so does a pause.
    time.sleep(2.2) if on_screen else kiosk.key("Return")
    assert kiosk.sign_in("beat") == ("home", "")


def test_an_unused_screen_goes_dark_and_the_waking_tap_does_nothing_else(tool, start, stopwatch, display):
    tool.configure(screen_off_minutes=1)
    kiosk = start(**stopwatch.environment)
    place = kiosk.centre("invitation")
    stopwatch.advance(60)
    kiosk.wait_for(predicate=lambda seen: seen["dark"])
    black = [(display.width * display.height, (0, 0, 0))]
    wait_until(lambda: display.screenshot().getcolors() == black, "a black screen")

    display.click(*place)
    kiosk.wait_for(predicate=lambda seen: not seen["dark"])
    kiosk.catch_up()
    assert kiosk.describe()["screen"] == "sign_in"
