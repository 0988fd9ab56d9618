"""From the sign-in to the application and back."""

import subprocess
from pathlib import Path

import pytest

from support.displays import Display, wait_until
from support.terminal import PIN, Person, open_terminal


def bar_height(terminal):
    return int(terminal.kiosk.wait_for("app")["size"][1])


@pytest.mark.parametrize("flags", [[], ["--windowed"]], ids=["full screen", "windowed"])
def test_the_application_runs_below_the_bar_until_either_ends(any_desktop, admin, anna, flags):
    with open_terminal(any_desktop, admin, *flags) as terminal:
        kiosk = terminal.kiosk
        application = terminal.sign_in(anna)
        application.wait_until_in_use()
        seen = [application.environment[name] for name in ("AZA_USER", "AZA_USER_NAME", "AZA_TERMINAL")]
        assert seen == ["anna", "Dr. Anna Beispiel", "reception"]
        assert set(kiosk.controls()) == {"lock", "profile", "sign_out"}
        assert bar_height(terminal) < 80
        wait_until(lambda: application.ask("place")[1] >= bar_height(terminal), "it to lie below the bar")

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


def test_a_full_screen_application_lies_below_the_bar_under_openbox(admin, anna):
    with Display(openbox=True) as display, open_terminal(display, admin) as terminal:
        application = terminal.sign_in(anna)
        application.wait_until_in_use()
        ordinary, top = application.ask("place"), bar_height(terminal)
        room = [0, top, display.width, display.height - top]
        application.ask("full_screen", True)
        wait_until(lambda: application.ask("place") == room, "it to fill the room below the bar")
        assert application.ask("is_full_screen")

        terminal.lock()
        terminal.submit(anna.password, "app")
        application.wait_until_in_use()
        assert application.ask("place") == room
        application.ask("full_screen", False)
        wait_until(lambda: application.ask("place") == ordinary, "it to return to its place")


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

        # The backup code of a moment ago stands for the second factor.
        terminal.set_pin(Person("anna"))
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


def test_case_25_names_and_arguments_stay_text(display, admin, tmp_path):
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
    left, top, width, height = application.ask("place")
    kiosk.display.click(left + width // 2, top + height // 2)
    application.wait_until_in_use()
