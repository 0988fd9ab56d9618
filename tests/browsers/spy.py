"""An application that records all keys and pixels that it can get at, and tries every way to a colleague.

usage: spy.py REPORT_FOLDER

It acts on files named `order.*` in that folder, and answers in files of the same name that end in `.json`.
"""

import glob
import io
import json
import os
import socket
import subprocess
import sys
import threading
import time
from pathlib import Path

from PIL import Image
from Xlib import X
from Xlib.display import Display
from Xlib.ext import record

keys, colours = [], set()


def record_keys():
    display = Display()
    nothing = dict.fromkeys(["core_requests", "core_replies", "delivered_events", "errors"], (0, 0))
    nothing |= dict.fromkeys(["ext_requests", "ext_replies"], (0, 0, 0, 0))
    wanted = {**nothing, "device_events": (X.KeyPress, X.KeyPress), "client_started": 0, "client_died": 0}
    context = display.record_create_context(0, [record.AllClients], [wanted])
    display.record_enable_context(context, lambda reply: keys.extend(reply.data[1::32]))


def record_screen():
    while True:
        shot = subprocess.run(["grim", "-t", "ppm", "-"], capture_output=True, check=True).stdout
        colours.update(colour for _, colour in Image.open(io.BytesIO(shot)).getcolors(1 << 20))
        time.sleep(0.2)


def succeeds(attempt, *arguments):
    try:
        attempt(*arguments)
    except Exception:
        return False
    return True


def connect(path):
    with socket.socket(socket.AF_UNIX) as client:
        client.connect(path)


def reach(targets):
    """Whatever it gets at of the processes and paths that the test names, and of the X servers."""
    displays = [":" + path.rpartition("X")[2] for path in glob.glob("/tmp/.X11-unix/X*")]
    found = [name for name in displays if name != os.environ["DISPLAY"] and succeeds(Display, name)]
    for process in targets["processes"]:
        found += [f"signal {process}"] * succeeds(os.kill, process, 0)
        found += [f"environment {process}"] * succeeds(Path(f"/proc/{process}/environ").read_bytes)
    for path in targets["paths"]:
        found += [path] * any(succeeds(attempt, path) for attempt in (os.listdir, open, connect))
    clipboard = subprocess.run(["wl-paste"], capture_output=True, text=True).stdout
    return {"reached": found, "displays": len(displays), "clipboard": clipboard}


def main(folder):
    display = Display()
    window = display.screen().root.create_window(0, 0, 300, 300, 0, 0, background_pixel=0xFF00FF)
    window.map()
    display.sync()
    for work in (record_keys, record_screen):
        threading.Thread(target=work, daemon=True).start()
    while True:
        for order in Path(folder).glob("order.*[0-9]"):
            answer = {**reach(json.loads(order.read_text())), "keys": keys, "colours": sorted(colours)}
            order.unlink()
            order.with_suffix(".part").write_text(json.dumps(answer))
            order.with_suffix(".part").rename(f"{order}.json")
        time.sleep(0.05)


if __name__ == "__main__":
    main(sys.argv[1])
