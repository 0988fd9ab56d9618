"""The server goes away, loudly or silently, and comes back."""

import pytest

from support.displays import wait_until
from support.postgres import free_port
from support.terminal import Person


@pytest.fixture(params=["stopped", "SIGSTOP"])
def outage(request, server):
    """How it begins, and how it ends."""
    return (server.stop, server.start) if request.param == "stopped" else (server.freeze, server.thaw)


def test_only_the_owner_gets_in_during_an_outage(open_room, admin, outage):
    begin, end = outage
    anna, beat = Person("anna"), Person("beat")
    used, free = open_room(), open_room()
    application = used.sign_in(anna)
    free.give_name(beat)
    free.kiosk.type(beat.password)

    begin()
    free.kiosk.key("Return")
    free.kiosk.wait_for("sign_in", message="server_unreachable")
    used.kiosk.wait_for("app", message="working_offline")
    free.kiosk.wait_for(busy=False)
    free.kiosk.click("language.fr")
    free.kiosk.wait_for(predicate=lambda seen: seen["language"] == "fr")
    application.wait_until_in_use()

    used.lock()
    assert not application.shows()
    used.submit("not the password", "locked", "wrong_password")
    used.submit(anna.password, "app")
    application.wait_until_in_use()
    used.lock()
    used.press("take_over", "sign_in")
    used.give_name(beat)
    used.submit(beat.password, "sign_in", "server_unreachable")
    used.press("cancel", "locked")
    assert application.runs() and not used.applications.one_has_started()
    assert not free.applications.one_has_started()

    end()
    free.kiosk.wait_for("sign_in", message="")
    free.sign_in(beat)
    expected = [("wrong_password", "outage"), ("granted", "outage")]
    wait_until(lambda: used.audit("outcome", "detail", action="unlock") == expected, "the attempts' entries")
    used.submit(anna.password, "app")
    admin.run("audit", "verify")


def test_each_person_returns_to_their_open_work_during_an_outage(open_room, server):
    anna, beat = Person("anna"), Person("beat")
    terminal = open_room(open_sessions=2)
    annas, beats = terminal.sign_in(anna), terminal.let_in(beat)
    server.stop()
    terminal.kiosk.wait_for("app", message="working_offline")

    for person, own, other in [(anna, annas, beats), (beat, beats, annas)]:
        terminal.lock()
        terminal.return_to(person)
        own.wait_until_in_use()
        assert other.runs() and not other.shows()


def test_limits_hold_during_an_outage_and_revocations_apply_after_it(open_room, admin, server):
    anna = Person("anna")
    terminal = open_room()
    application = terminal.sign_in(anna)
    server.stop()
    terminal.lock()
    terminal.kiosk.wait_for(message="working_offline")
    for _ in range(5):
        terminal.submit("not the password", "locked", "wrong_password")
    terminal.submit(anna.password, "locked", "limited")

    # On another port, the administrator reaches the server and the terminal does not.
    port, uri = server.port, admin.settings["database"]
    server.move_to(free_port())
    try:
        admin.configure(database=uri.replace(f":{port}/", f":{server.port}/"))
        admin.run("user", "disable", "anna")
        assert application.runs()
    finally:
        server.move_to(port)
    terminal.kiosk.wait_for("sign_in", message="session_revoked")
    application.wait_until_gone()
    assert terminal.audit("outcome", action="unlock") == [("wrong_password",)] * 5 + [("limited",)]


def test_a_terminal_that_starts_during_an_outage_recovers_by_itself(open_room, outage):
    begin, end = outage
    begin()
    terminal = open_room()
    terminal.kiosk.wait_for(message="server_unreachable")
    end()
    terminal.kiosk.wait_for("sign_in", message="")
    terminal.sign_in(Person("anna"))
