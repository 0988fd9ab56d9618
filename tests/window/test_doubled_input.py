"""Enter pressed twice, or a double tap, counts once."""

from Xlib import X
from Xlib.ext import xtest

from support.admin_tool import PASSWORD

ENTER = 36


def test_a_doubled_enter_is_one_attempt_and_skips_no_backup_codes(tool, start):
    def entries_added_by(*fields):
        before = len(tool.json("audit", "list"))
        kiosk.submit(*fields, "")
        kiosk.catch_up()
        return [entry["outcome"] for entry in tool.json("audit", "list")[before:]]

    kiosk = start(AZA_2FA_REQUIRED="1")
    assert entries_added_by("anna", "not-her-password") == ["wrong_password"]
    assert len(entries_added_by(PASSWORD)) == 1
    phone = kiosk.scan()
    assert entries_added_by(phone.wrong_code()) == ["wrong_code"]
    entries_added_by(phone.code())
    assert (
        kiosk.describe()["screen"] == "backup_codes" and not tool.json("user", "show", "anna")["totp_active"]
    )
    assert entries_added_by(" ").count("granted") == 1
    kiosk.sign_out()
    kiosk.sign_in()
    assert entries_added_by(phone.wrong_code()) == ["wrong_code"]
    assert entries_added_by(phone.code()) == ["granted"]
    assert kiosk.describe()["screen"] == "home"


def twice(display, press, release, detail):
    """The X server keeps the pause, which is long enough for a quick answer to come between the two."""
    for pause_ms in (0, 100):
        xtest.fake_input(display.connection, press, detail, time=pause_ms)
        xtest.fake_input(display.connection, release, detail)
    display.connection.sync()


def double_click(kiosk, control):
    kiosk.display.run("xdotool", "mousemove", *map(str, kiosk.centre(control)))
    twice(kiosk.display, X.ButtonPress, X.ButtonRelease, 1)


def test_a_screen_that_keeps_its_content_submits_it_once(tool, start):
    def requests_by(action):
        before = kiosk.describe()["requests"]
        kiosk.answer_to(action)
        kiosk.catch_up()
        return kiosk.describe()["requests"] - before

    tool.configure(print_command=["true"])
    kiosk = start(AZA_2FA_REQUIRED="1")
    kiosk.open("invitation", "invitation")
    kiosk.type("AAAA-BBBB-CCCC")
    assert requests_by(lambda: twice(kiosk.display, X.KeyPress, X.KeyRelease, ENTER)) == 1
    assert requests_by(lambda: double_click(kiosk, "submit")) == 1
    assert requests_by(lambda: double_click(kiosk, "key.enter")) == 1
    kiosk.wait_for("invitation", message="wrong_invitation")
    kiosk.escape("sign_in")

    kiosk.sign_in()
    kiosk.submit(kiosk.scan().code())
    assert requests_by(lambda: double_click(kiosk, "print")) == 1, "no second sheet lies in the printer"
