"""A slow machine costs no work, and whatever does end an application is named."""

import os
import signal
import subprocess
import time
from pathlib import Path

import pytest

from support.application import is_alive
from support.displays import wait_until
from support.processes import descendants, relatives
from support.terminal import open_terminal


def test_work_survives_a_stalled_x_server_and_a_lock_under_load(terminal, anna):
    display, application = terminal.kiosk.display, terminal.sign_in(anna)
    application.wait_until_in_use()
    display.connection.grab_server()
    display.connection.sync()
    time.sleep(4)
    display.connection.ungrab_server()
    display.connection.sync()
    application.wait_until_in_use()

    loops = [subprocess.Popen(["sh", "-c", "while :; do :; done"]) for _ in range(8)]
    try:
        terminal.lock()
    finally:
        for loop in loops:
            loop.kill()
            loop.wait()
    terminal.submit(anna.password, "app")
    application.wait_until_in_use()


def test_a_silent_kiosk_costs_the_work_on_the_screen_after_30_seconds_and_no_other(
    display, admin, anna, beat
):
    with open_terminal(display, admin, open_sessions=2) as terminal:
        hidden = terminal.sign_in(anna)
        shown = terminal.let_in(beat)
        shown.wait_until_in_use()
        began = time.monotonic()
        terminal.kiosk.process.send_signal(signal.SIGSTOP)
        try:
            wait_until(shown.is_gone, "the application to end", 60)
            assert time.monotonic() - began > 28
            wait_until(lambda: not shown.shows(), "its picture to go")
        finally:
            terminal.kiosk.process.send_signal(signal.SIGCONT)
        terminal.kiosk.wait_for("sign_in", message="kiosk_silent")
        terminal.return_to(anna)
        hidden.wait_until_in_use()
        assert terminal.audit("account", "detail", action="sign_out") == [("beat", "kiosk_silent")]


def test_each_end_is_shown_and_logged_with_its_cause(terminal, anna):
    endings = [
        ("application", signal.SIGKILL, "app_killed", "python3: ended by signal 9"),
        ("application", signal.SIGSEGV, "app_failed", "python3: ended by signal 11"),
        ("compositor", signal.SIGKILL, "display_lost", "sway: ended by signal 9"),
        ("keeper", signal.SIGKILL, "app_killed", "aza-keeper was killed"),
    ]
    for count, (victim, number, cause, line) in enumerate(endings, 1):
        application = terminal.sign_in(anna)
        if number == signal.SIGSEGV:
            # Any sooner, it would count as never having started.
            time.sleep(2)
        os.kill(relatives(application.processes[0])[victim], number)
        terminal.kiosk.wait_for("sign_in", message=cause)
        assert application.is_gone() and line in terminal.kiosk.output()
        wait_until(
            lambda: terminal.audit("detail", action="sign_out")[count - 1 :] == [(cause,)], "the entry"
        )


@pytest.mark.parametrize("victim", ["kiosk", "launcher"])
def test_nothing_outlives_kiosk_or_launcher_and_the_next_start_logs_why(display, admin, anna, beat, victim):
    with open_terminal(display, admin, open_sessions=2) as terminal:
        first, second = terminal.sign_in(anna), terminal.let_in(beat)
        terminal.lock()
        everything = descendants(terminal.kiosk.process.pid)
        folder = Path(first.environment["HOME"]).parents[2]
        os.kill(relatives(first.processes[0])[victim], signal.SIGKILL)

        def all_gone():
            assert not first.shows() and not second.shows()
            return not any(map(is_alive, everything))

        wait_until(all_gone, "every process to end")
        assert not list(folder.glob("*"))
    with open_terminal(display, admin) as terminal:
        cause = "crash" if victim == "kiosk" else "launcher_lost"
        expected = [("anna", cause), ("beat", cause)]
        wait_until(
            lambda: sorted(terminal.audit("account", "detail", action="sign_out")) == expected, "both ends"
        )
