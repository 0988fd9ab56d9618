#!/usr/bin/python3
"""Measures from outside, on PostgreSQL and a 1080p touchscreen, each delay that the kiosk puts a bound on.

usage: AZA_BIN=build/bin tests/benchmarks/deadlines.py [ROUNDS]
"""

import statistics
import sys
import tempfile
import time
from pathlib import Path

from Xlib import X

sys.path.insert(0, str(Path(__file__).resolve().parent.parent))

from support.admin_tool import AdminTool  # noqa: E402
from support.application import Application  # noqa: E402
from support.displays import Display  # noqa: E402
from support.postgres import Postgres  # noqa: E402
from support.terminal import PIN, Person, Terminal, open_terminal  # noqa: E402
from support.touchscreen import Touchscreen  # noqa: E402


def milliseconds_until(act, condition) -> float:
    began = time.perf_counter()
    act()
    while not condition():
        if time.perf_counter() - began > 20:
            raise TimeoutError("nothing happened for 20 seconds")
        time.sleep(0.001)
    return 1000 * (time.perf_counter() - began)


def time_unlock(screen: Touchscreen, terminal: Terminal, application: Application) -> float:
    def shows() -> bool:
        pixel = screen.connection.screen().root.get_image(960, 1000, 1, 1, X.ZPixmap, 0xFFFFFFFF).data
        return tuple(pixel[2::-1]) == application.colour

    terminal.lock()
    # At a person's pace, so that the last digit does not queue behind the others.
    for digit in PIN[:-1]:
        terminal.kiosk.tap("key." + digit)
        time.sleep(0.2)
    last_key = terminal.kiosk.centre("key." + PIN[-1])
    assert not shows()
    taken = milliseconds_until(lambda: screen.tap(*last_key), shows)
    terminal.kiosk.wait_for("app", busy=False)
    return taken


def report(figure: str, times: list[float], target: int) -> bool:
    met = max(times) <= target
    print(
        f"{figure}: median {statistics.median(times):.0f} ms, slowest of {len(times)} {max(times):.0f} ms",
        end="",
    )
    print(f" (target {target} ms, {'met' if met else 'MISSED'})")
    return met


def time_message(terminal: Terminal, act, message: str) -> float:
    return milliseconds_until(act, lambda: terminal.kiosk.describe()["message"] == message)


def measure_unlocks(screen: Touchscreen, admin: AdminTool, rounds: int) -> list[float]:
    anna = Person("anna")
    with open_terminal(screen, admin) as terminal:
        terminal.sign_in(anna)
        terminal.enroll(anna)
        terminal.sign_out()
        application = terminal.sign_in(anna)
        terminal.set_pin(anna)
        application.wait_until_in_use()
        return [time_unlock(screen, terminal, application) for _ in range(rounds)]


def measure_interruptions(screen: Touchscreen, admin: AdminTool, server: Postgres, name: str) -> list[float]:
    """The times for a silent server, a sign-in elsewhere, a disabled account and a killed kiosk."""
    beat = Person("beat")
    with open_terminal(screen, admin) as terminal, Display() as second_screen, open_terminal(
        second_screen, admin.another_terminal(name)
    ) as other:
        application = terminal.sign_in(beat)
        silent = time_message(terminal, server.freeze, "working_offline")
        server.thaw()
        for each in (terminal, other):
            each.kiosk.wait_for(message="")
        other.give_name(beat)
        other.kiosk.type(beat.password)
        moved = time_message(terminal, lambda: other.kiosk.key("Return"), "session_moved")
        disabled = milliseconds_until(lambda: admin.run("user", "disable", "beat"), application.is_gone)
        admin.run("user", "enable", "beat")
        application = terminal.sign_in(beat)
        terminal.lock()
        return [silent, moved, disabled, milliseconds_until(terminal.kiosk.process.kill, application.is_gone)]


def main(rounds: int) -> bool:
    with Postgres(durable=True) as server, Touchscreen(
        1920, 1080
    ) as screen, tempfile.TemporaryDirectory() as top:
        admin = AdminTool(Path(top, "data"), database=server.new_database(), quick_return_hours=8).init()
        admin.add_user("anna")
        admin.add_user("beat")
        unlocks = measure_unlocks(screen, admin, rounds)
        runs = [
            measure_interruptions(screen, admin, server, f"room-{run}") for run in range(max(1, rounds // 4))
        ]
    silent, moved, disabled, killed = zip(*runs)
    return all(
        [
            report("Last PIN digit to the application's pixels", unlocks, 250),
            report("Server frozen to the message", silent, 5000),
            report("Enter at another terminal to the lock here", moved, 5000),
            report("`user disable` to application gone", disabled, 10000),
            report("SIGKILL of the kiosk to application and child gone", killed, 1000),
        ]
    )


if __name__ == "__main__":
    sys.exit(0 if main(int(sys.argv[1]) if len(sys.argv) > 1 else 20) else 1)
