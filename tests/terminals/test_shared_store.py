"""Real windows on one PostgreSQL server."""

import shutil

from support.admin_tool import AdminTool
from support.terminal import Person, shifted_clock


def test_enrolled_at_one_window_and_signed_in_at_another_whose_clock_is_wrong(open_room, tmp_path):
    (tmp_path / "offset").write_text("+400d")
    first, second = open_room(), open_room(env=shifted_clock(tmp_path / "offset"))
    anna = Person("anna")
    application = first.sign_in(anna)
    first.enroll(anna)

    code = anna.totp()
    claims = second.claims(second.sign_in(anna, code))
    assert (claims["terminal"], claims["amr"]) == ("room-2", ["pwd", "otp", "mfa"])
    first.kiosk.wait_for("locked", message="session_moved")
    assert application.runs() and not application.shows()

    first.press("take_over", "sign_in")
    first.give_name(anna)
    first.submit(anna.password, "code")
    first.submit(code, "code", "code_already_used")
    first.press("cancel", "locked")
    first.submit(anna.password, "app")
    second.kiosk.wait_for("locked", message="session_moved")
    second.submit(anna.password, "app")
    first.admin.run("audit", "verify")


def test_a_setting_leaves_the_other_terminals_unlocked(open_room, admin):
    admin.configure(lock_other_terminals=False)
    first, second = open_room(), open_room()
    anna = Person("anna")
    application = first.sign_in(anna)
    second.sign_in(anna)
    # A change makes the first terminal look at the account, after the second sign-in.
    first.press("profile", "profile")
    first.press("change_password", "confirm_password")
    first.submit(anna.password, "new_password")
    first.press("cancel", "profile")
    first.press("done", "app")
    application.wait_until_in_use()
    assert first.audit(action="lock") == []


def test_a_terminal_with_the_wrong_key_says_so_and_changes_nothing(open_room, admin, tmp_path):
    stray = admin.another_terminal("stray")
    shutil.copy(AdminTool(tmp_path / "other practice").init().folder / "site.key", stray.folder)
    log = admin.json("audit", "list")
    terminal = open_room(tool=stray)
    terminal.kiosk.wait_for("out_of_service", message="wrong_key")
    terminal.kiosk.type(f"anna\n{Person('anna').password}\n")
    assert admin.json("audit", "list") == log and not terminal.applications.one_has_started()

    shutil.copy(admin.folder / "site.key", stray.folder)
    terminal.kiosk.wait_for("sign_in", message="")
    terminal.sign_in(Person("beat"))
