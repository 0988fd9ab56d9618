"""From the sign-in to the application and back."""

import subprocess
from pathlib import Path

import pytest

from support.displays import wait_until
from support.terminal import PIN, Person, open_terminal


@pytest.mark.parametrize("flags", [[], ["--windowed"]], ids=["full screen", "windowed"])
def test_the_application_runs_below_the_bar_until_either_ends(any_desktop, admin, anna, flags):
    with open_terminal(any_desktop, admin, *flags) as terminal:
        kiosk = terminal.kiosk
        application = terminal.sign_in(anna)
        application.wait_until_in_use()
        seen = [application.environment[name] for name in ("AZA_USER", "AZA_USER_NAME", "AZA_TERMINAL")]
        assert seen == ["anna", "Dr. Anna Beispiel", "reception"]
        assert set(kiosk.controls()) == {"lock", "profile", "sign_out", "keyboard"}
        seen = kiosk.describe()
        left, top, width, height = seen["app_area"]
        assert top < 80 and [left + width, top + height] == seen["size"]
        assert application.ask("place") == [0, 0, width, height]

        terminal.press("profile", "profile")
        terminal.press("edit_profile", "edit_profile")
        kiosk.type("x")
        assert not application.shows() and application.ask("received") == ["q"]
        kiosk.key("Escape")
        terminal.press("done", "app")
        application.wait_until_in_use()

        terminal.sign_out()
        application.wait_until_gone()
        application = terminal.sign_in(anna)
        application.wait_until_in_use()
        application.exit()
        kiosk.wait_for("sign_in", message="app_exited")
        application.wait_until_gone()
        expected = [("button",), ("app_ended",)]
        wait_until(lambda: terminal.audit("detail", action="sign_out") == expected, "both sign-outs")


def test_the_ticket_says_which_factors_were_used(display, admin, anna):
    with open_terminal(display, admin, quick_return_hours=8) as terminal:
        application = terminal.sign_in(anna)
        claims = terminal.claims(application)
        assert set(claims) == {"iss", "aud", "sub", "name", "iat", "exp", "jti", "terminal", "amr"}
        assert (claims["sub"], claims["name"], claims["terminal"]) == (
            "anna",
            "Dr. Anna Beispiel",
            "reception",
        )
        assert (claims["exp"] - claims["iat"], claims["amr"]) == (60, ["pwd"])
        ticket = application.environment["AZA_TICKET"]
        assert ticket not in subprocess.check_output(
            ["ps", "-eww", "-o", "args"], text=True, errors="replace"
        )
        assert ticket not in terminal.kiosk.output()

        terminal.enroll(anna)
        tickets = [claims]
        for code in (anna.totp, anna.backup_codes.pop):
            terminal.sign_out()
            tickets.append(terminal.claims(terminal.sign_in(anna, code())))
            assert tickets[-1]["amr"] == ["pwd", "otp", "mfa"]

        terminal.set_pin(anna)
        terminal.sign_out()
        terminal.press("user.anna", "pin")
        terminal.submit(PIN, "app")
        tickets.append(terminal.claims(terminal.applications.next()))
        assert tickets[-1]["amr"] == ["pin"]
        assert len({claims["jti"] for claims in tickets}) == 4

    with open_terminal(display, admin, env={"AZA_2FA_ENABLED": "0"}) as terminal:
        claims = terminal.claims(terminal.sign_in(Person("anna")))
        assert (claims["amr"], claims["second_factor_skipped"]) == (["pwd"], True)


def test_an_application_that_cannot_start_signs_out_and_says_why(any_desktop, admin, anna):
    with open_terminal(any_desktop, admin, app_command=["/no/such/program"]) as terminal:
        for _ in range(2):
            terminal.give_name(anna)
            terminal.submit(anna.password, "sign_in", "app_cannot_start")
        assert "/no/such/program: No such file or directory" in terminal.kiosk.output()


def test_names_and_arguments_stay_text(display, admin, tmp_path):
    text = f"$(touch {tmp_path.name}) `id` %s%n A##B =1+1"
    admin.add_user("carla", name=text)
    arguments = [text, "$AZA_USER_NAME", "*", "", "a;b"]
    with open_terminal(display, admin, arguments=arguments) as terminal:
        application = terminal.sign_in(Person("carla"))
        assert application.arguments == arguments
        assert application.environment["AZA_USER_NAME"] == terminal.claims(application)["name"] == text
        assert not Path(tmp_path.name).exists()


def test_an_application_that_fails_at_once_could_not_start(display, admin, anna):
    with open_terminal(display, admin, app_command=["sh", "-c", "exit 7"]) as terminal:
        terminal.give_name(anna)
        terminal.submit(anna.password, "sign_in", "app_cannot_start")
        assert terminal.kiosk.describe()["message_values"] == ["sh: ended at once with status 7"]


def test_a_click_takes_the_keyboard_back_from_the_bar(any_terminal, anna):
    kiosk = any_terminal.kiosk
    application = any_terminal.sign_in(anna)
    application.wait_until_in_use()
    kiosk.key("super+k")
    kiosk.wait_for(predicate=lambda seen: seen["focus"] == "lock")
    kiosk.key("x", "Tab")
    kiosk.wait_for(predicate=lambda seen: seen["focus"] == "profile")
    kiosk.display.click(600, 500)
    kiosk.wait_for(predicate=lambda seen: seen["focus"] == "")
    assert "x" not in application.ask("received")
    application.wait_until_in_use()
