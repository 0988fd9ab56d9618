import os
import signal
from pathlib import Path

import pytest

from launcher_driver import STUBBORN, alive, status, wait_for, wait_until_gone


def test_the_application_learns_who_signed_in_but_no_database_login(drive):
    driver = drive("env", env={"PATH": "/usr/bin", "PGPASSWORD": "x", "KEPT": "a=b", "AZA_TICKET": "old"})
    assert sorted(driver.output()) == [
        "AZA_TERMINAL=reception",
        "AZA_TICKET=ticket-of-anna",
        "AZA_USER=anna",
        "AZA_USER_NAME=Dr. Šimić $(id)",
        "KEPT=a=b",
        "PATH=/usr/bin",
    ]


def test_no_shell_reads_the_arguments(drive):
    assert drive("echo", "$AZA_USER; *").output() == ["$AZA_USER; *"]


def test_no_descriptor_and_no_signal_state_is_inherited(drive):
    def spoil_signals():
        signal.signal(signal.SIGCHLD, signal.SIG_IGN)
        signal.signal(signal.SIGPIPE, signal.SIG_IGN)
        signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGUSR1])

    with open(__file__) as stray:
        # 3 is the listing itself.
        assert drive("ls", "/proc/self/fd", pass_fds=[stray.fileno()]).output() == ["0", "1", "2", "3"]
    lines = drive("grep", "-E", "Sig(Blk|Ign)", "/proc/self/status", preexec_fn=spoil_signals).output()
    # The C library reserves the signals from 32 up for itself.
    assert [int(line.split()[1], 16) % 2**31 for line in lines] == [0, 0]


@pytest.mark.parametrize("program", ["/no/such/program", "no-such-program"])
def test_a_missing_program_is_named_each_time(drive, program):
    driver = drive(program)
    for _ in range(2):
        assert driver.ask("start anna") == f"cannot_start {program}: No such file or directory"


@pytest.mark.parametrize("mode, cause", [(0o644, "Permission denied"), (0o755, "Exec format error")])
def test_a_file_that_is_no_program_does_not_go_to_a_shell(drive, tmp_path, mode, cause):
    file = tmp_path / "text"
    file.write_text("echo ran\n")
    file.chmod(mode)
    assert drive(file).ask("start anna") == f"cannot_start {file}: {cause}"


def test_a_name_cannot_smuggle_in_a_field(drive):
    assert "NUL" in drive("true").ask("start anna\0other")


def test_an_exit_is_reported_once_the_children_are_gone_too(drive):
    driver = drive("sh", "-c", "trap '' TERM; setsid sleep 60 & echo $!")
    (child,) = driver.output()
    assert not alive(child)


def test_a_second_start_ends_the_first_application_silently(drive):
    driver = drive(*STUBBORN)
    first = driver.start()
    second = driver.start("beat")
    assert not any(map(alive, first))
    assert all(map(alive, second))
    assert driver.ask("print NOTHING") == ""


def test_a_report_on_an_earlier_application_is_dropped(drive):
    driver = drive("sh", "-c", "echo $$; exec sleep 60")
    (first,) = driver.start()
    launcher = driver.guards(first)["launcher"]
    assert driver.ask("hang") == "hanging"
    os.kill(first, signal.SIGKILL)
    wait_for(lambda: not Path(f"/proc/{launcher}/task/{launcher}/children").read_text())
    (second,) = driver.start("beat")
    assert driver.ask("print NOTHING") == ""
    assert alive(second)


def test_stop_gives_time_to_save_and_reports_nothing(drive):
    driver = drive("sh", "-c", "trap 'echo saved; exit' TERM; sleep 60 & echo $$ $!; wait")
    processes = driver.start()
    assert driver.ask("stop") == "saved"
    wait_until_gone(processes)
    assert driver.ask("print NOTHING") == ""


def test_the_launcher_has_its_own_group_in_the_kiosks_session(drive):
    driver = drive(*STUBBORN)
    launcher = driver.guards(driver.start()[-1])["launcher"]
    assert status(launcher)["Name"] == "aza-launcher"
    assert (os.getpgid(launcher), os.getsid(launcher)) == (launcher, driver.process.pid)


def test_nothing_is_forked_without_a_command(drive):
    driver = drive()
    driver.tell("start anna", "stop")
    assert driver.ask("print NOTHING") == ""
    assert Path("/proc/{0}/task/{0}/children".format(driver.process.pid)).read_text() == ""


@pytest.mark.parametrize("setting", ["kiosk_user", "app_user"])
def test_one_user_without_the_other_is_refused(drive, setting):
    assert "set both or neither" in drive("true", **{setting: "someone"}).greeting
