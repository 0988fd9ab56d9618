"""A badge switches between people's open applications, on a PC/SC reader or on one that types."""

from support.card_reader import CardReader
from support.displays import wait_until
from support.separate_users import separated_site
from support.terminal import PIN, Person, open_terminal
from support.touchscreen import Touchscreen

ANNAS_CARD, BEATS_CARD, STRANGERS_CARD, RANDOM_CARD = "04A1B2C3D4E5F6", "9C31D07A", "5E77A210", "08C4F1D2"


def test_a_card_locks_and_switches_between_two_peoples_work(display):
    anna, beat = Person("anna"), Person("beat")
    with CardReader() as reader, separated_site(
        "anna", "beat", open_sessions=2, quick_return_hours=8
    ) as admin:
        with open_terminal(display, admin, "--config", str(admin.config)) as terminal:
            kiosk = terminal.kiosk
            terminal.sign_in(anna)
            terminal.enroll(anna)
            terminal.sign_out()
            first = terminal.sign_in(anna)
            terminal.set_pin(anna)
            terminal.begin_change(anna, "link_badge", "link_badge")
            reader.plug_in()
            reader.tap(RANDOM_CARD)
            kiosk.wait_for("link_badge", message="badge_random")
            reader.tap(ANNAS_CARD)
            kiosk.wait_for("profile", message="saved")
            second = terminal.let_in(beat)
            terminal.begin_change(beat, "link_badge", "link_badge")
            reader.tap(BEATS_CARD)
            terminal.press("done", "app")
            assert "Permission denied" in second.ask("shell", "ls /run/pcscd/pcscd.comm")[1]

            reader.tap(STRANGERS_CARD)
            kiosk.wait_for("app", message="badge_unknown")
            reader.lay(ANNAS_CARD)
            kiosk.wait_for("locked", control="use_password", message="welcome_back")
            assert not second.shows()
            kiosk.type(PIN + "\n")
            first.wait_until_in_use()

            # Left lying there it counts no second time, not even when the reader comes back.
            reader.unplug()
            reader.plug_in()
            reader.lay(ANNAS_CARD)
            reader.remove()
            assert kiosk.describe()["screen"] == "app"

            reader.tap(ANNAS_CARD)
            kiosk.wait_for("locked", message="")
            reader.tap(BEATS_CARD)
            kiosk.wait_for("locked", message="welcome_back", control="key.q")
            terminal.submit(beat.password, "app")
            second.wait_until_in_use()
            assert first.runs() and not first.shows()
            assert terminal.audit("account", action="lock", detail="badge") == [("beat",), ("anna",)]


class ScreenWithReader(Touchscreen):
    with_typing_reader = True


def test_a_named_reader_that_types_does_the_same_and_the_application_gets_none_of_its_keys():
    anna, beat = Person("anna"), Person("beat")
    settings = {"open_sessions": 2, "quick_return_hours": 8, "badge_reader": "Sycreader"}
    with ScreenWithReader() as screen, separated_site("anna", "beat", **settings) as admin:
        with open_terminal(screen, admin, "--config", str(admin.config)) as terminal:
            kiosk, applications = terminal.kiosk, []
            for person, begin, badge in (
                (anna, terminal.sign_in, "0004711815"),
                (beat, terminal.let_in, "0009922334"),
            ):
                applications.append(begin(person))
                terminal.begin_change(person, "link_badge", "link_badge")
                screen.read_badge(badge)
                kiosk.wait_for("profile", message="saved")
                terminal.press("done", "app")
            first, second = applications
            second.wait_until_in_use()

            screen.read_badge("0001112223")
            kiosk.wait_for("app", message="badge_unknown")
            # A second reading must not wipe the half-typed password.
            screen.read_badge("0004711815")
            kiosk.wait_for("locked", message="welcome_back")
            kiosk.type(anna.password[:5])
            screen.read_badge("0004711815")
            terminal.submit(anna.password[5:], "app")
            before = first.ask("received")
            for _ in range(3):
                screen.read_badge("0001112223")
            kiosk.wait_for("app", message="badge_unknown")
            wait_until(first.shows, "her work")
            assert first.ask("received") == before and second.ask("received") == ["q"]
