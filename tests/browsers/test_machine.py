"""What the terminal's hardware and services mean for an application, here a small X11 program."""

import os
import shutil
import stat
import subprocess
from contextlib import contextmanager
from pathlib import Path

from support.displays import wait_until
from support.separate_users import APP_USERS, KIOSK_USER, separated_site
from support.terminal import Person, open_terminal

ANNA, BEAT = Person("anna"), Person("beat")


@contextmanager
def separated_terminal(display, **settings):
    with separated_site("anna", "beat", open_sessions=3) as admin:
        with open_terminal(display, admin, "--config", str(admin.config), **settings) as terminal:
            yield terminal


@contextmanager
def mounted(*arguments):
    subprocess.run(["mount", *map(str, arguments)], check=True)
    try:
        yield
    finally:
        subprocess.run(["umount", "--lazy", arguments[-1]], check=True)


def test_only_the_application_on_the_screen_can_open_the_sound_devices(display):
    # A copy of /dev with one more device, which is /dev/null under another name.
    copy = Path("/run/dev")
    copy.mkdir()
    with mounted("-t", "tmpfs", "-o", "mode=0755", "tmpfs", copy):
        subprocess.run(["cp", "-ax", "/dev/.", copy], check=True)
        shutil.rmtree(copy / "snd", ignore_errors=True)
        (copy / "snd").mkdir()
        (copy / "shm").chmod(0o1777)
        with mounted("--bind", copy, "/dev"), separated_terminal(display) as terminal:

            def can_play(application):
                return application.ask("shell", "echo >/dev/snd/pcmC0D0p")[0] == 0

            first = terminal.sign_in(ANNA)
            os.mknod("/dev/snd/pcmC0D0p", stat.S_IFCHR | 0o660, os.stat("/dev/null").st_rdev)
            wait_until(lambda: can_play(first), "a device that was plugged in late")
            second = terminal.let_in(BEAT)
            wait_until(lambda: can_play(second), "the colleague to get the device")
            assert not can_play(first)
            terminal.lock()
            wait_until(lambda: not can_play(second), "the lock to take it away")


def test_each_application_has_a_session_bus_of_its_own(display):
    ask = "dbus-send --session --print-reply=literal --dest=org.freedesktop.DBus / org.freedesktop.DBus.GetId"
    with separated_terminal(display) as terminal:
        first, second = terminal.sign_in(ANNA), terminal.let_in(BEAT)
        answers = [application.ask("shell", ask) for application in (first, second)]
        assert [status for status, _ in answers] == [0, 0] and answers[0] != answers[1]
        assert [each.environment["USER"] for each in (first, second)] == APP_USERS[:2]


def test_short_memory_offers_the_idle_work_for_ending(display):
    figures = Path("/run/meminfo")
    figures.write_text("MemTotal: 2000000 kB\nMemAvailable: 300000 kB\n")
    with mounted("--bind", figures, "/proc/meminfo"), separated_terminal(display) as terminal:
        first = terminal.sign_in(ANNA)
        terminal.lock()
        terminal.press("take_over", "sign_in")
        terminal.give_name(BEAT)
        terminal.submit(BEAT.password, "make_room")
        terminal.press("keep_work", "app", after_seconds=0.8)
        terminal.applications.next().wait_until_in_use()
        assert first.runs()


def test_an_ordinary_user_runs_kiosk_and_application_in_a_window(display, monkeypatch):
    with separated_site("anna") as admin:
        programs = admin.config.parent
        shutil.copy(Path(os.environ["AZA_BIN"], "aza-kiosk"), programs / "program")
        drop = f"setpriv --reuid {KIOSK_USER} --regid {KIOSK_USER} --clear-groups"
        (programs / "aza-kiosk").write_text(f'#!/bin/sh\nexec {drop} {programs}/program "$@"\n')
        (programs / "aza-kiosk").chmod(0o755)
        monkeypatch.setenv("AZA_BIN", str(programs))
        flags = ["--windowed", "--config", str(admin.config)]
        with open_terminal(display, admin, *flags, kiosk_user="", app_user="") as terminal:
            application = terminal.sign_in(ANNA)
            application.wait_until_in_use()
            assert application.ask("shell", "id -un") == [0, KIOSK_USER + "\n"]


def test_a_display_that_cannot_start_is_named_at_the_sign_in(display):
    broken = Path("/run/broken-sway")
    broken.write_text("#!/bin/sh\necho '00:00:00.1 [ERROR] [server.c:1] No renderer' >&2\nexit 1\n")
    broken.chmod(0o755)
    with separated_terminal(display) as terminal:
        terminal.sign_in(ANNA)
        with mounted("--bind", broken, shutil.which("sway")):
            terminal.sign_out()
            terminal.give_name(ANNA)
            terminal.submit(ANNA.password, "sign_in", "app_cannot_start")
            assert terminal.kiosk.describe()["message_values"] == ["sway: No renderer"]
        terminal.sign_in(ANNA).wait_until_in_use()
