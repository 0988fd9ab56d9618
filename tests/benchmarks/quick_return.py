#!/usr/bin/python3
"""Measures from outside, on PostgreSQL and a 1080p touchscreen, how fast a PIN unlocks and a crash closes.

usage: AZA_BIN=build/bin tests/benchmarks/quick_return.py [ROUNDS]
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


def main(rounds: int) -> bool:
    anna, unlocks, kills = Person("anna"), [], []
    with Postgres(durable=True) as server, Touchscreen(
        1920, 1080
    ) as screen, tempfile.TemporaryDirectory() as top:
        admin = AdminTool(Path(top, "data"), database=server.new_database(), quick_return_hours=8).init()
        admin.add_user("anna")
        admin.add_user("beat")
        with open_terminal(screen, admin) as terminal:
            terminal.sign_in(anna)
            terminal.enroll(anna)
            terminal.sign_out()
            application = terminal.sign_in(anna)
            terminal.set_pin(anna)
            application.wait_until_in_use()
            unlocks = [time_unlock(screen, terminal, application) for _ in range(rounds)]
        for _ in range(max(1, rounds // 4)):
            with open_terminal(screen, admin) as terminal:
                application = terminal.sign_in(Person("beat"))
                terminal.lock()
                kills.append(milliseconds_until(terminal.kiosk.process.kill, application.is_gone))
    unlocks_in_time = report("Last PIN digit to the application's pixels", unlocks, 250)
    return report("SIGKILL of the kiosk to application and child gone", kills, 1000) and unlocks_in_time


if __name__ == "__main__":
    sys.exit(0 if main(int(sys.argv[1]) if len(sys.argv) > 1 else 20) else 1)
