#!/usr/bin/python3
"""Measures a badge on a PC/SC reader, beside a second program that waits for the same report from pcscd.

usage: AZA_BIN=build/bin tests/support/isolated tests/benchmarks/badges.py [ROUNDS]
"""

import ctypes
import statistics
import sys
import tempfile
import time
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parent.parent))

from support.admin_tool import AdminTool  # noqa: E402
from support.card_reader import CardReader  # noqa: E402
from support.displays import Display, wait_until  # noqa: E402
from support.processes import busy_seconds  # noqa: E402
from support.terminal import Person, open_terminal  # noqa: E402

CARD, PRESENT, IDLE_SECONDS = "04A1B2C3D4E5F6", 0x20, 30


class ReaderState(ctypes.Structure):
    _fields_ = [
        ("name", ctypes.c_char_p),
        ("data", ctypes.c_void_p),
        *((name, ctypes.c_ulong) for name in ("known", "seen", "atr_size")),
        ("atr", ctypes.c_ubyte * 33),
    ]


def await_report_of_card():
    library, context = ctypes.CDLL("libpcsclite.so.1"), ctypes.c_long()
    assert library.SCardEstablishContext(ctypes.c_ulong(2), None, None, ctypes.byref(context)) == 0
    state = ReaderState(b"Virtual PCD 00 00")
    while not state.seen & PRESENT:
        state.known = state.seen
        one, limit = ctypes.c_ulong(1), ctypes.c_ulong(20_000)
        assert library.SCardGetStatusChange(context, limit, ctypes.byref(state), one) == 0
    reported = time.perf_counter()
    library.SCardReleaseContext(context)
    return reported


def main(rounds="20"):
    anna, times = Person("anna"), []
    with CardReader() as reader, Display(1920, 1080) as display, tempfile.TemporaryDirectory() as top:
        reader.plug_in()
        admin = AdminTool(Path(top, "data"), quick_return_hours=8).init()
        admin.add_user("anna")
        with open_terminal(display, admin) as terminal:
            kiosk = terminal.kiosk
            terminal.sign_in(anna)
            terminal.enroll(anna)
            terminal.sign_out()
            terminal.sign_in(anna)
            terminal.set_pin(anna)
            terminal.begin_change(anna, "link_badge", "link_badge")
            reader.tap(CARD)
            terminal.press("done", "app")
            terminal.sign_out()
            time.sleep(3)
            for _ in range(int(rounds)):
                reader.bring(CARD)
                reported = await_report_of_card()
                wait_until(lambda: kiosk.describe()["screen"] == "pin", "the PIN screen", interval=0.001)
                times.append(1000 * (time.perf_counter() - reported))
                reader.remove()
                terminal.press("cancel", "sign_in")
            before = busy_seconds([kiosk.process.pid])
            time.sleep(IDLE_SECONDS)
            idle = 100 * (busy_seconds([kiosk.process.pid]) - before) / IDLE_SECONDS
    print(f"pcscd's report to the PIN screen: median {statistics.median(times):.0f} ms", end=", ")
    print(f"slowest of {len(times)} {max(times):.0f} ms (at most 100)")
    print(f"Idle CPU with a reader attached: {idle:.3f} % (at most 0.1)")
    return max(times) <= 100 and idle <= 0.1


if __name__ == "__main__":
    sys.exit(0 if main(*sys.argv[1:]) else 1)
