#!/usr/bin/python3
"""Measures the kiosk's sign-in screen beside its peers, in one run, at 1080p on software OpenGL.

Run it as root, on a release build and an otherwise idle machine. It exits 1 if a target is missed.
"""

import argparse
import ctypes
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

HERE = Path(__file__).resolve().parent
sys.path.insert(0, str(HERE.parent))

from screen_probe import WatchedDisplay, measure, warm_up  # noqa: E402

from support.kiosk import Kiosk  # noqa: E402

USER, PASSWORD = "benchmark", "granite otter lantern 47"
SDDM_THEME = Path("/usr/share/sddm/themes/maldives")
INSTALL_PEERS = "third_party/install benchmark (this installs a display manager)"
# Name, heading, and the most that the kiosk may take as a share of SDDM's figure.
FIGURES = [
    ("start", "Start to first picture, ms", 0.75),
    ("key", "Key to pixel, ms", 0.15),
    ("idle", "Idle CPU, %", None),
    ("memory", "Memory (PSS), MB", 0.6),
]
MOST_IDLE_PERCENT = 0.1
MOST_ARGON2ID_SHARE = 1.2


def find_peers(programs):
    tk_imports = [sys.executable, "-c", "import tkinter, bcrypt, pyotp, qrcode, PIL.ImageTk"]
    candidates = [
        (
            "bare window",
            [programs / "bare_window"],
            (programs / "bare_window").exists(),
            "build the target bare_window (it needs AZA_TESTS, and libimgui-dev's files in /usr/share/doc)",
        ),
        (
            "Tk",
            [sys.executable, HERE / "screen_peers/tk_dialog.py"],
            subprocess.run(tk_imports, capture_output=True).returncode == 0,
            INSTALL_PEERS,
        ),
        (
            "SDDM",
            ["sddm-greeter", "--test-mode", "--theme", SDDM_THEME],
            shutil.which("sddm-greeter") and SDDM_THEME.exists(),
            INSTALL_PEERS,
        ),
    ]
    for name, _, present, remedy in candidates:
        if not present:
            print(f"Skipping {name}. To get it: {remedy}")
    return {name: command for name, command, present, _ in candidates if present}


def create_store(programs, data):
    for arguments in ["init"], ["user", "add", USER, "--name", "Benchmark", "--password-stdin"]:
        command = [programs / "aza-kioskctl", "--data", data, *arguments]
        subprocess.run(command, input=PASSWORD + "\n", text=True, stdout=subprocess.DEVNULL, check=True)


def argon2id_ms():
    sodium = ctypes.CDLL("libsodium.so.23")
    sodium.sodium_init()
    size, argon2id = ctypes.c_ulonglong, 2
    key, password = ctypes.create_string_buffer(32), PASSWORD.encode()
    cost = size(2), ctypes.c_size_t(64 << 20)
    began = time.perf_counter()
    if sodium.crypto_pwhash(key, size(32), password, size(len(password)), os.urandom(16), *cost, argon2id):
        raise MemoryError("Argon2id failed")
    return (time.perf_counter() - began) * 1e3


def measure_password(data):
    """The time from Enter to the next screen, and the frames drawn in between."""
    with WatchedDisplay() as display, Kiosk(display, data) as kiosk:
        kiosk.wait_for("sign_in", busy=False)
        kiosk.type(f"{USER}\n{PASSWORD}")
        time.sleep(1)
        sent = display.strike("Return")
        frames, last_damage, written = 0, 0.0, None
        # Parsing the description on every round would take processor time from what is measured.
        while written == (written := kiosk.describe_file.stat().st_mtime_ns) or on_sign_in(kiosk):
            if time.perf_counter() - sent > 20:
                raise RuntimeError(f"the sign-in failed: {kiosk.describe()['message']}")
            if display.await_damage(0.002):
                # One frame can reach the server as several rectangles.
                frames += time.perf_counter() - last_damage > 0.004
                last_damage = time.perf_counter()
                display.forget_damage()
        elapsed = (time.perf_counter() - sent) * 1e3
        # The same pause as before Enter: memory that the kiosk has only just freed is quicker to come by.
        time.sleep(1)
        return {"password": elapsed, "frames": frames, "argon2id": argon2id_ms()}


def on_sign_in(kiosk):
    return kiosk.describe()["screen"] == "sign_in"


def medians(runs):
    seen = {name: [run[name] for run in runs if run[name] is not None] for name in runs[0]}
    return {name: statistics.median(values) if values else None for name, values in seen.items()}


def shown(value):
    return "-" if value is None else f"{value:.2f}" if value < 10 else f"{value:.0f}"


def judged(value, most, unit):
    verdict = "not measured" if value is None else "met" if value <= most else "MISSED"
    return [f"{shown(value)} {unit}", f"{most} {unit}", verdict]


def table(results, password):
    rows = [["Figure", *results, "Kiosk's result", "At most", "Target"]]
    for name, heading, share in FIGURES:
        own, peer = results["kiosk"][name], results.get("SDDM", {}).get(name)
        if share is None:
            verdict = judged(own, MOST_IDLE_PERCENT, "%")
        else:
            verdict = judged(own / peer if own and peer else None, share, "x SDDM")
        rows.append([heading, *(shown(figures[name]) for figures in results.values()), *verdict])
    verdict = judged(password["password"] / password["argon2id"], MOST_ARGON2ID_SHARE, "x Argon2id")
    rows.append(
        ["Enter to next screen, ms", shown(password["password"]), *"-" * (len(results) - 1), *verdict]
    )
    return rows


def print_table(rows):
    widths = [max(map(len, column)) for column in zip(*rows)]
    for row in [rows[0], ["-" * width for width in widths], *rows[1:]]:
        print("| " + " | ".join(cell.ljust(width) for cell, width in zip(row, widths)) + " |")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    default = os.environ.get("AZA_BIN", HERE.parents[1] / "build/bin")
    parser.add_argument("--bin", type=Path, default=default, help="the folder of the built programs")
    parser.add_argument("--runs", type=int, default=3, help="the figures are medians of this many runs")
    parser.add_argument("--idle", type=float, default=5, help="seconds over which idle CPU is measured")
    options = parser.parse_args()
    if not (options.bin / "aza-kiosk").exists():
        parser.error(f"there is no aza-kiosk in {options.bin}")
    os.environ["AZA_BIN"] = str(options.bin)

    with tempfile.TemporaryDirectory() as folder:
        data = Path(folder, "data")
        create_store(options.bin, data)
        commands = {"kiosk": [options.bin / "aza-kiosk", "--data", data], **find_peers(options.bin)}
        runs = {name: [] for name in commands}
        for command in commands.values():
            warm_up(command)
        # In turns, so that a change in the machine's load hits all alike.
        for run in range(options.runs):
            for name, command in commands.items():
                print(f"Run {run + 1} of {options.runs}: {name}", file=sys.stderr)
                runs[name].append(measure(command, options.idle))
        password = medians([measure_password(data) for _ in range(5 * options.runs)])

    rows = table({name: medians(each) for name, each in runs.items()}, password)
    print_table(rows)
    print(f"\nOne Argon2id took {password['argon2id']:.0f} ms.", end=" ")
    print(f"From Enter to the next screen, the kiosk drew {password['frames']:.0f} frames.")
    return int(any(row[-1] == "MISSED" for row in rows))


if __name__ == "__main__":
    sys.exit(main())
