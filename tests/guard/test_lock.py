"""The lock hides the application, keeps all input from it, and opens for the right people only."""

import sqlite3
import time
from contextlib import closing

import pytest
from Xlib import XK

from support.displays import Display, wait_until
from support.terminal import PIN, open_terminal, shifted_clock
from support.touchscreen import Touchscreen

SUPER = chr(XK.XK_Super_L)


def test_the_idle_lock_warns_first_and_work_in_the_application_postpones_it(display, admin, anna):
    with open_terminal(display, admin, idle_lock_seconds=4) as terminal:
        kiosk = terminal.kiosk
        application = terminal.sign_in(anna)
        for work in (lambda: kiosk.key("a"), lambda: display.click(600, 500)):
            kiosk.wait_for("app", message="lock_warning")
            last_input = time.monotonic()
            work()
            kiosk.wait_for("app", message="")
        kiosk.wait_for("app", message="lock_warning")
        kiosk.wait_for("locked", busy=False)
        assert time.monotonic() - last_input > 3.9
        assert application.ask("received") == [], "what answers the warning does nothing else"
        assert application.runs() and not application.shows()

        terminal.submit(anna.password, "app")
        terminal.press("profile", "profile")
        kiosk.wait_for("locked")
        assert application.runs()
        wait_until(lambda: terminal.audit("detail", action="lock") == [("idle",)] * 2, "both locks")


@pytest.mark.parametrize("openbox", [False, True], ids=["no window manager", "openbox"])
def test_nothing_leaks_past_the_lock_and_the_application_survives(openbox, admin, anna):
    with Touchscreen(openbox=openbox) as screen, open_terminal(screen, admin) as terminal:
        kiosk = terminal.kiosk
        application = terminal.sign_in(anna)
        application.wait_until_in_use()
        screen.tap(640, 500)
        wait_until(lambda: application.ask("received") == ["q", "press"], "a touch to reach the application")

        for grab in ("grab_keyboard", "open_menu", "grab_root"):
            before = application.ask("received")
            assert grab is None or application.ask(grab)
            kiosk.tap("lock") if grab == "open_menu" else kiosk.key("super+l")
            kiosk.wait_for("locked", busy=False)
            application.ask("push_forward", True)
            for x, y in ((5, 5), (150, 250), (1275, 795)):
                screen.tap(x, y)
                screen.click(x, y)
                screen.down(1, x, y), screen.down(2, 3, 400), screen.up(1), screen.up(2)
                kiosk.key("alt+Tab", "super+d", "ctrl+alt+Right", "x", "ctrl+u")
                assert not application.shows()
            kiosk.tap("password")
            terminal.submit("not the password", "locked", "wrong_password")
            application.ask("push_forward", False)
            terminal.submit(anna.password, "app")
            assert [key for key in application.ask("received")[len(before) :] if key != SUPER] == []
            wait_until(application.shows, "the application to return")


def test_keys_that_are_held_as_the_lock_falls_neither_repeat_nor_stick(terminal, anna):
    display, application = terminal.kiosk.display, terminal.sign_in(anna)
    application.wait_until_in_use()
    display.run("xdotool", "keydown", "ctrl", "keydown", "j")
    wait_until(lambda: application.ask("received").count("^j") > 2, "the key to repeat")
    terminal.press("lock", "locked")
    time.sleep(0.3)
    before = application.ask("received")
    time.sleep(1)
    assert application.ask("received") == before
    display.run("xdotool", "keyup", "j", "keyup", "ctrl")
    terminal.submit(anna.password, "app")
    application.wait_until_in_use()


def test_typing_into_an_application_that_ends_does_not_go_on_in_the_name_field(terminal, anna):
    application = terminal.sign_in(anna)
    application.wait_until_in_use()
    application.exit()
    terminal.kiosk.wait_for("sign_in", message="app_exited")
    terminal.kiosk.type("a diagnosis\n")
    terminal.kiosk.type(f"anna\t{anna.password}\n")
    terminal.kiosk.wait_for("app")


def test_a_window_moves_to_the_second_monitor_and_the_lock_covers_both(admin, anna):
    with Display(2080, 800) as display:
        display.run("xrandr", "--setmonitor", "left", "800/210x800/210+0+0", "none")
        display.run("xrandr", "--setmonitor", "*right", "1280/340x800/210+800+0", "screen")
        with open_terminal(display, admin) as terminal:
            application = terminal.sign_in(anna)
            application.wait_until_in_use()
            assert display.screenshot().getpixel((1400, 400)) == application.colour
            terminal.press("move_window", "app")
            wait_until(
                lambda: display.screenshot().getpixel((799, 0)) == application.colour, "the window to move"
            )
            display.click(400, 400)
            wait_until(lambda: application.ask("received") == ["q", "press"], "the click")

            terminal.press("lock", "locked")
            assert terminal.kiosk.describe()["origin"] == [800, 0]
            display.click(400, 400)
            assert not application.shows() and application.ask("received") == ["q", "press"]


def test_unlocking_has_the_limit_of_signing_in(terminal, anna):
    application = terminal.sign_in(anna)
    terminal.press("lock", "locked")
    for _ in range(5):
        terminal.submit("not the password", "locked", "wrong_password")
    terminal.submit(anna.password, "locked", "limited")
    terminal.press("take_over", "sign_in")
    terminal.give_name(anna)
    terminal.submit(anna.password, "sign_in", "limited")
    assert application.runs() and not application.shows()


def test_unlocking_extends_neither_the_hours_of_the_pin_nor_the_12_of_the_password(
    display, admin, anna, tmp_path
):
    offset = tmp_path / "offset"

    def set_clock(value):
        (tmp_path / "draft").write_text(value)
        (tmp_path / "draft").replace(offset)

    set_clock("+0")
    with open_terminal(display, admin, env=shifted_clock(offset), quick_return_hours=8) as terminal:
        terminal.sign_in(anna)
        terminal.enroll(anna)
        terminal.sign_out()
        application = terminal.sign_in(anna, anna.backup_codes.pop())
        terminal.set_pin(anna)
        terminal.lock()
        set_clock("+475m")
        terminal.submit(PIN, "app")
        terminal.lock()
        set_clock("+715m")
        terminal.kiosk.wait_for("locked", control="key.q")
        terminal.submit(anna.password, "app")
        terminal.lock()
        set_clock("+721m")
        # The first try may come before the window has seen the clock, and then only says why.
        terminal.kiosk.type(anna.password + "\n")
        seen = terminal.kiosk.wait_for(
            busy=False, predicate=lambda seen: seen["screen"] == "code" or seen["message"]
        )
        if seen["screen"] == "locked":
            assert seen["message"] == "session_expired"
            terminal.submit(anna.password, "code")
        assert not application.shows()
        terminal.submit(anna.backup_codes.pop(), "app")
        application.wait_until_in_use()


def test_a_take_over_ends_the_first_application_only_with_the_second_sign_in(any_terminal, anna, beat):
    terminal, kiosk = any_terminal, any_terminal.kiosk
    first = terminal.sign_in(anna)
    first.ask("copy", "a patient's name")
    terminal.lock()
    terminal.press("take_over", "sign_in")
    kiosk.wait_for(message="take_over_warning")
    terminal.give_name(beat)
    terminal.submit("not the password", "sign_in", "wrong_password")
    terminal.press("cancel", "locked")
    terminal.submit(anna.password, "app")
    first.wait_until_in_use()

    terminal.lock()
    first.ask("push_forward", True)
    terminal.press("take_over", "sign_in")
    terminal.give_name(beat)
    kiosk.type(beat.password)
    assert first.runs()
    kiosk.key("Return")

    def second_has_started():
        assert not first.shows()
        return terminal.applications.one_has_started()

    wait_until(second_has_started, "the second application")
    assert first.is_gone()
    second = terminal.applications.next()
    second.wait_until_in_use()
    assert terminal.claims(second)["sub"] == "beat" and not second.ask("finds_copied_text")
    assert terminal.audit("account", "detail", action="take_over") == [("anna", "by beat")]


def test_disabling_and_resetting_end_open_sign_ins(terminal, anna, beat):
    application = terminal.sign_in(anna)
    terminal.admin.run("user", "disable", "anna")
    terminal.kiosk.wait_for("sign_in", message="session_revoked")
    application.wait_until_gone()

    application = terminal.sign_in(beat)
    terminal.lock()
    terminal.admin.run("user", "reset", "beat", "--verified-by", "the manager", "--reason", "lost phone")
    terminal.kiosk.wait_for("sign_in", message="session_revoked")

    def gone():
        assert not application.shows()
        return application.is_gone()

    wait_until(gone, "the application to end")


def test_a_damaged_list_of_tiles_hides_no_revocation(terminal, anna):
    application = terminal.sign_in(anna)
    with closing(sqlite3.connect(terminal.admin.folder / "kiosk.db")) as store, store:
        assert store.execute("UPDATE records SET mac = '00' WHERE kind = 'terminal'").rowcount == 1
    # Any request makes the kiosk read the tiles again.
    terminal.press("profile", "profile")
    terminal.press("done", "app")
    terminal.admin.run("user", "disable", "anna")
    application.wait_until_gone()
    terminal.kiosk.wait_for("sign_in", message="damaged_record")


@pytest.mark.parametrize("ending", ["exit", "disable"])
def test_a_take_over_goes_on_when_the_first_session_ends(terminal, anna, ending):
    first = terminal.sign_in(anna)
    terminal.lock()
    code = terminal.admin.json("user", "add", "carl", "--name", "Carl Neu")["invitation"]
    terminal.press("take_over", "sign_in")
    terminal.press("invitation", "invitation")
    terminal.submit(code, "new_password")
    first.exit() if ending == "exit" else terminal.admin.run("user", "disable", "anna")
    wait_until(lambda: terminal.audit("account", action="sign_out") == [("anna",)], "the first sign-out")
    terminal.submit(f"{anna.password}\n{anna.password}", "app")
    assert terminal.claims(terminal.applications.next())["sub"] == "carl" and first.is_gone()
