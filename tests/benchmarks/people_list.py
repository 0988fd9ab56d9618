#!/usr/bin/python3
"""Measures the administration's list in the real window, from an input to the description of its result.

Run it on a release build and an otherwise idle machine. It exits 1 if a target is missed.
"""

import argparse
import os
import statistics
import sys
import tempfile
import time
from pathlib import Path
from typing import Callable

from store import HERE, judge, missed
from Xlib import XK

from support.admin_tool import AdminTool
from support.displays import Display
from support.kiosk import Description, Kiosk


def rows(description: Description) -> list[str]:
    return [each["id"] for each in description["controls"] if each["id"].startswith("person.")]


def milliseconds(kiosk: Kiosk, action: Callable[[], object], done: Callable[[Description], object]) -> float:
    began = time.perf_counter()
    action()
    while not done(kiosk.describe()):
        if time.perf_counter() - began > 30:
            raise TimeoutError(kiosk.describe())
        time.sleep(0.0005)
    return (time.perf_counter() - began) * 1000


def measure(kiosk: Kiosk, backup_code: str, accounts: int) -> None:
    def strike(name: str) -> Callable[[], None]:
        code = kiosk.display.connection.keysym_to_keycode(XK.string_to_keysym(name))
        return lambda: kiosk.display.strike(code)

    kiosk.type(backup_code)
    first = milliseconds(kiosk, strike("Return"), rows)
    judge(f"from the code to the first page: {first:.0f} ms", "at most 1000 ms", first <= 1000)
    kiosk.wait_for(busy=False)

    keys = []
    for number in range(accounts - 20, accounts):
        # The last digit narrows the list to one person.
        user = f"user{number}"
        kiosk.key("ctrl+u")
        kiosk.type(user[:-1])
        kiosk.wait_for(busy=False, predicate=lambda seen: f"person.{user[:-1]}0" in rows(seen))
        keys.append(milliseconds(kiosk, strike(user[-1]), lambda seen: rows(seen) == ["person." + user]))
    median = statistics.median(keys)
    judge(f"from a key to its matches: median {median:.0f} ms", "at most 100 ms", median <= 100)

    kiosk.key("ctrl+u")
    kiosk.wait_for(busy=False, control="list.down")
    while kiosk.describe()["focus"] != "list.down":
        focus = kiosk.describe()["focus"]
        milliseconds(kiosk, strike("Tab"), lambda seen: seen["focus"] != focus)
    pages = []
    for _ in range(min(100, accounts // 10)):
        before = rows(kiosk.describe())
        turned = milliseconds(
            kiosk, strike("space"), lambda seen: rows(seen) != before and len(rows(seen)) == len(before)
        )
        pages.append(turned)
    median = statistics.median(pages)
    judge(
        f"to the next rows: median {median:.0f} ms, slowest {max(pages):.0f} ms",
        "at most 50 ms",
        median <= 50,
    )


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--accounts", type=int, default=10_000, help="a power of ten, from 100")
    accounts = parser.parse_args().accounts
    os.environ.setdefault("AZA_BIN", str(HERE.parent.parent / "build/bin"))
    print(f"{accounts} accounts on SQLite; load average {os.getloadavg()[0]:.2f} on {os.cpu_count()} cores")
    with tempfile.TemporaryDirectory(prefix="aza-benchmark-") as folder, Display(1280, 800) as display:
        staff = Path(folder, "staff.csv")
        staff.write_text("id,name\n" + "".join(f"user{n},Person {n:06}\n" for n in range(accounts)))
        tool = AdminTool(Path(folder, "data")).init()
        tool.run("import", "staff", staff)
        sample = tool.import_sample("manager")
        tool.run("user", "role", "manager", "admin")
        password, codes = sample["password"], sample["unused_backup_codes"]
        display.use_layout("ch")
        with Kiosk(display, tool.folder) as kiosk:
            kiosk.wait_for("sign_in", busy=False)
            kiosk.type(f"manager\n{password}\n{codes[0]}\n")
            kiosk.click("administration")
            kiosk.wait_for("confirm_password")
            kiosk.type(password + "\n")
            kiosk.wait_for("code", busy=False)
            measure(kiosk, codes[1], accounts)
    return 1 if missed else 0


if __name__ == "__main__":
    sys.exit(main())
