"""Several people keep their work open at one terminal."""

from support.displays import wait_until
from support.terminal import PIN, Person, open_terminal


def test_the_longest_idle_work_is_offered_only_after_the_newcomer_has_signed_in(display, admin, anna, beat):
    admin.add_user("carla", name="Carla Rossi")
    carla = Person("carla")
    with open_terminal(display, admin, open_sessions=2, show_recent_users=False) as terminal:
        kiosk = terminal.kiosk
        first, second = terminal.sign_in(anna), terminal.let_in(beat)
        assert first.environment["HOME"] != second.environment["HOME"]
        terminal.lock()
        terminal.return_to(anna)
        first.wait_until_in_use()
        assert not second.shows()

        terminal.lock()
        assert kiosk.describe()["open_work"] == ["anna", "beat"]
        terminal.press("take_over", "sign_in")
        assert {"user.anna", "user.beat"} <= set(kiosk.controls()) and kiosk.describe()["message"] == ""
        for answer, screen in (("cancel", "sign_in"), ("end_work", "app")):
            terminal.give_name(carla)
            kiosk.type(carla.password + "\n\n")
            kiosk.wait_for("make_room", busy=False)
            assert first.runs() and second.runs() and "keep_work" not in kiosk.controls()
            terminal.press(answer, screen, after_seconds=0.8)
        third = terminal.applications.next()
        assert terminal.claims(third)["sub"] == "carla" and first.runs() and second.is_gone()
        assert terminal.audit("account", "detail", action="take_over") == [("beat", "by carla")]
        assert terminal.audit("account", "detail", action="sign_out") == [("carla", "no_place")]

        terminal.sign_out()
        assert kiosk.describe()["open_work"] == ["anna"]
        terminal.give_name(anna)
        terminal.submit(anna.password, "app")
        first.wait_until_in_use()


def test_a_pin_brings_work_back_and_a_revocation_ends_it_behind_a_colleagues(display, admin, anna, beat):
    with open_terminal(display, admin, open_sessions=3, quick_return_hours=8) as terminal:
        terminal.sign_in(anna)
        terminal.enroll(anna)
        terminal.sign_out()
        first = terminal.sign_in(anna)
        terminal.set_pin(anna)
        second = terminal.let_in(beat)
        terminal.lock()
        terminal.press("user.anna", "locked")
        terminal.kiosk.wait_for(control="use_password")
        before = first.ask("received")
        terminal.kiosk.type(PIN + "\n")
        terminal.kiosk.wait_for("app", busy=False)
        first.wait_until_in_use()
        assert first.ask("received") == [*before, "q"]

        terminal.admin.run("user", "disable", "beat")
        second.wait_until_gone()
        assert terminal.kiosk.describe()["screen"] == "app"
        wait_until(
            lambda: ("beat", "revoked") in terminal.audit("account", "detail", action="sign_out"), "the entry"
        )
        first.wait_until_in_use()
