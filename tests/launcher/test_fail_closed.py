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


@pytest.mark.parametrize("victim", ["kiosk", "launcher"])
def test_sigstop_ends_the_application(running, victim):
    driver, processes, guards = running
    os.kill(guards[victim], signal.SIGSTOP)
    try:
        wait_until_gone(processes)
    finally:
        os.kill(guards[victim], signal.SIGCONT)
    assert driver.line() == "exited"
    assert all(map(alive, driver.start()))


def test_heartbeats_keep_the_application_and_a_hang_ends_it(running):
    driver, processes, _ = running
    assert not driver.speaks_within(3.5)
    assert all(map(alive, processes))
    assert driver.ask("hang") == "hanging"
    wait_until_gone(processes)
    assert driver.ask("wake") == "exited"


def test_a_pause_of_the_whole_machine_is_no_hang(running):
    driver, processes, guards = running
    assert driver.ask("hang") == "hanging"
    for name in ("launcher", "keeper"):
        os.kill(guards[name], signal.SIGSTOP)
    time.sleep(3.5)
    # The keeper wakes first, to a clock that has jumped and no heartbeat.
    os.kill(guards["keeper"], signal.SIGCONT)
    time.sleep(0.6)
    os.kill(guards["launcher"], signal.SIGCONT)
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


@pytest.mark.parametrize("number", [signal.SIGKILL, signal.SIGSTOP])
def test_the_launcher_stands_in_for_its_keeper(running, number):
    driver, processes, guards = running
    os.kill(guards["keeper"], number)
    assert driver.line() == "exited"
    assert not any(map(alive, processes))


def test_the_kernel_ends_the_first_process_when_both_guards_are_killed(drive):
    driver = drive("sh", "-c", "trap '' TERM; echo $$; exec sleep 60")
    (process,) = driver.start()
    guards = driver.guards(process)
    for number in (signal.SIGSTOP, signal.SIGKILL):
        os.kill(guards["launcher"], number)
        os.kill(guards["keeper"], number)
    wait_until_gone([process])
