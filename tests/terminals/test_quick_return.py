"""Tile or badge, and a PIN on the touchscreen."""

import time

import pytest

from support.terminal import PIN, Person
from support.touchscreen import Touchscreen

BADGE = "04a23b9c1f6e80"
WRONG_PIN = "480716"


def tap_pin(terminal, pin, screen, message=None):
    for digit in pin[:-1]:
        terminal.kiosk.tap("key." + digit)
    terminal.answer_to(lambda: terminal.kiosk.tap("key." + pin[-1]), screen, message)


def assert_ended(terminal):
    """The badge still names the person, and leads to the password."""
    terminal.read_badge(BADGE, "sign_in")
    terminal.kiosk.wait_for("sign_in", busy=False, predicate=lambda seen: seen["focus"] == "password")


@pytest.fixture
def anna():
    return Person("anna")


@pytest.fixture
def room(open_room, anna):
    """A touchscreen at which Anna has signed in with both factors, set a PIN, linked a badge, and left."""
    terminal = open_room(Touchscreen)
    terminal.sign_in(anna)
    terminal.enroll(anna)
    terminal.sign_out()
    terminal.sign_in(anna, anna.backup_codes.pop())
    terminal.set_pin(anna)
    terminal.begin_change(anna, "link_badge", "link_badge")
    terminal.read_badge(BADGE, "profile", "saved")
    terminal.press("done", "app")
    terminal.sign_out()
    return terminal


def test_tile_or_badge_and_pin_sign_in_and_unlock_by_touch(room, open_room, anna):
    room.kiosk.tap("user.anna")
    room.kiosk.wait_for("pin", busy=False)
    tap_pin(room, PIN, "app")
    application = room.applications.next()
    assert room.claims(application)["amr"] == ["pin"]

    other = open_room(Touchscreen)
    other.give_name(Person("beat"))
    other.kiosk.type("half a passw")
    time.sleep(0.2)
    other.read_badge(BADGE, "pin")
    tap_pin(other, PIN, "app")
    other.applications.next().wait_until_in_use()
    room.kiosk.wait_for("locked", message="session_moved", control="key.5")
    room.kiosk.tap("key.5")
    time.sleep(0.2)
    room.read_badge(BADGE, "locked", "welcome_back")
    tap_pin(room, PIN, "app")
    application.wait_until_in_use()

    other.kiosk.wait_for("locked")
    other.press("take_over", "sign_in")
    beats = other.sign_in(Person("beat"))
    other.lock()
    other.kiosk.type("half a passw")
    time.sleep(0.2)
    other.read_badge(BADGE, "pin", "take_over_warning")
    assert beats.runs()
    tap_pin(other, PIN, "app")
    assert other.claims(other.applications.next())["sub"] == "anna" and beats.is_gone()

    assert other.audit(outcome="wrong_password") == other.audit(outcome="wrong_pin") == []
    assert other.audit("action", method="pin", outcome="granted") == [
        (action,) for action in ("sign_in", "sign_in", "unlock", "sign_in")
    ]

    # A PIN allows no sensitive change, and the keyboard may give the password in its place.
    other.press("profile", "profile")
    other.press("set_pin", "confirm_password")
    other.submit(PIN, "confirm_password", "wrong_password")
    other.lock()
    other.submit(anna.password, "app")


def test_each_way_of_ending_quick_return(room, open_room, admin, anna):
    def begin_shift():
        room.sign_in(anna)
        room.sign_out()
        room.read_badge(BADGE, "pin")

    other = open_room(Touchscreen)
    room.read_badge(BADGE, "pin")
    other.read_badge(BADGE, "pin")
    tap_pin(room, WRONG_PIN, "pin", "wrong_pin")
    tap_pin(other, WRONG_PIN, "pin", "wrong_pin")
    tap_pin(room, WRONG_PIN, "sign_in", "quick_return_ended")
    tap_pin(other, PIN, "sign_in", "quick_return_ended")

    room.sign_in(anna)
    for wrong_in_all in range(2, 12, 2):
        room.lock()
        tap_pin(room, WRONG_PIN, "locked", "wrong_pin")
        tap_pin(room, WRONG_PIN, "locked", "wrong_pin" if wrong_in_all < 10 else "quick_return_ended")
        if wrong_in_all < 10:
            tap_pin(room, PIN, "app")
    room.kiosk.wait_for("locked", control="key.q")
    room.submit(anna.password, "app")
    room.sign_out()
    assert_ended(other)

    begin_shift()
    tap_pin(room, PIN, "app")
    room.applications.next()
    room.press("profile", "profile")
    room.press("end_shift", "sign_in")
    assert_ended(room)

    begin_shift()
    tap_pin(room, PIN, "app")
    room.applications.next()
    room.begin_change(anna, "change_password", "new_password")
    anna.password = "Stiller-Reiher-58?"
    room.submit(f"{anna.password}\n{anna.password}", "profile", "saved")
    room.press("done", "app")
    room.sign_out()
    assert_ended(room)

    begin_shift()
    admin.run("user", "disable", "anna")
    admin.run("user", "enable", "anna")
    tap_pin(room, PIN, "sign_in", "quick_return_ended")

    begin_shift()
    admin.run("user", "reset", "anna", "--verified-by", "the manager", "--reason", "lost phone")
    tap_pin(room, PIN, "sign_in", "quick_return_ended")
    assert not room.applications.one_has_started() and not other.applications.one_has_started()
