import os
import signal
import time

import pytest

from launcher_driver import STUBBORN, alive, wait_until_gone


@pytest.fixture
def running(drive):
    driver = drive(*STUBBORN)
    processes = driver.start()
    assert len(processes) == 4 and all(map(alive, processes))
    return driver, processes, driver.guards(processes[-1])


@pytest.mark.parametrize("kill", [os.kill, os.killpg])
@pytest.mark.parametrize("number", [signal.SIGKILL, signal.SIGINT])
def test_nothing_outlives_the_kiosk(running, kill, number):
    _, processes, guards = running
    kill(guards["kiosk"], number)
    wait_until_gone([*processes, *guards.values()])


def test_an_orderly_end_waits_for_the_application(running):
    driver, processes, guards = running
    driver.process.stdin.close()
    assert driver.process.wait() == 0
    assert not any(map(alive, [*processes, *guards.values()]))


@pytest.fixture
def hurried(drive):
    """The launcher's 30 seconds pass in three."""
    clock = {"LD_PRELOAD": "/usr/$LIB/faketime/libfaketime.so.1", "FAKETIME": "+0 x10"}
    driver = drive(*STUBBORN, env={**os.environ, **clock})
    processes = driver.start()
    return driver, processes, driver.guards(processes[-1])


def test_heartbeats_keep_the_application_on_the_screen_and_a_hang_ends_it(hurried):
    driver, processes, _ = hurried
    assert not driver.speaks_within(3.5)
    assert all(map(alive, processes))
    assert driver.ask("hang") == "hanging"
    wait_until_gone(processes)
    assert driver.ask("wake") == "exited the kiosk did not answer for 30 seconds"


def test_a_hidden_application_outlasts_any_hang(hurried):
    driver, processes, _ = hurried
    driver.tell("hide")
    assert driver.ask("hang") == "hanging"
    assert not driver.speaks_within(4)
    assert driver.ask("print NOTHING") == "" and all(map(alive, processes))


def test_a_pause_of_the_whole_machine_is_no_hang(hurried):
    driver, processes, guards = hurried
    assert driver.ask("hang") == "hanging"
    os.kill(guards["launcher"], signal.SIGSTOP)
    time.sleep(3.5)
    # The launcher wakes first, to a clock that has jumped and no heartbeat.
    os.kill(guards["launcher"], signal.SIGCONT)
    time.sleep(0.3)
    driver.tell("wake")
    assert not driver.speaks_within(0.5)
    assert all(map(alive, processes))


@pytest.mark.parametrize("number", [signal.SIGKILL, signal.SIGTERM])
def test_a_lost_launcher_takes_the_application_along(running, number):
    driver, processes, guards = running
    os.kill(guards["launcher"], number)
    assert driver.line() == "launcher_lost"
    wait_until_gone(processes)
    assert driver.ask("start beat") == "launcher_lost"
    assert driver.ask("print NOTHING") == ""


def test_the_launcher_stands_in_for_a_killed_keeper(running):
    driver, processes, guards = running
    os.kill(guards["keeper"], signal.SIGKILL)
    assert driver.line() == "exited aza-keeper was killed"
    assert not any(map(alive, processes))


def test_the_launcher_stands_in_for_a_keeper_that_hangs(running):
    driver, processes, guards = running
    os.kill(guards["keeper"], signal.SIGSTOP)
    driver.tell("stop")
    wait_until_gone([*processes, guards["keeper"]])


def test_the_kernel_ends_the_first_process_when_both_guards_are_killed(drive):
    driver = drive("sh", "-c", "trap '' TERM; echo $$; exec sleep 60")
    (process,) = driver.start()
    guards = driver.guards(process)
    for number in (signal.SIGSTOP, signal.SIGKILL):
        os.kill(guards["launcher"], number)
        os.kill(guards["keeper"], number)
    wait_until_gone([process])
