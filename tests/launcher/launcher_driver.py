"""Runs driver.cpp, whose output the application shares, and watches processes from outside."""

import os
import select
import subprocess
import time
from pathlib import Path

BIN = Path(os.environ["AZA_BIN"])
PATIENCE = 15

# Prints four processes that ignore SIGTERM: a child, an orphan, one in its own session, and itself.
STUBBORN = (
    "/bin/sh",
    "-c",
    "trap '' TERM HUP; unset LD_PRELOAD; sleep 60 & a=$!; b=$(sleep 60 >/dev/null & echo $!);"
    " c=$(setsid sleep 60 >/dev/null & echo $!); echo $a $b $c $$; wait",
)


def wait_for(condition):
    deadline = time.monotonic() + PATIENCE
    while not condition():
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.01)


def status(process):
    lines = Path(f"/proc/{process}/status").read_text().splitlines()
    return {name: value.strip() for name, _, value in (line.partition(":") for line in lines)}


def parent(process):
    return int(status(process)["PPid"])


def alive(process):
    try:
        return not status(process)["State"].startswith("Z")
    except (FileNotFoundError, ProcessLookupError):
        return False


def wait_until_gone(processes):
    wait_for(lambda: not any(map(alive, processes)))


class Driver:
    def __init__(
        self, *command, config="", data="", kiosk_user="", app_user="", template="", database="", **options
    ):
        settings = [config, data, kiosk_user, app_user, template, database]
        self.process = subprocess.Popen(
            [BIN / "launcher_driver", *settings, *command],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            bufsize=0,
            start_new_session=True,
            **options,
        )
        self.greeting = self.line()

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.process.kill()
        self.process.wait()
        # The output ends with the last of launcher, keeper and application.
        while self.line():
            pass
        self.process.stdin.close()
        self.process.stdout.close()

    def tell(self, *orders):
        assert self.greeting == "ready"
        self.process.stdin.write("".join(f"{order}\n" for order in orders).encode())

    def speaks_within(self, seconds):
        return bool(select.select([self.process.stdout], [], [], seconds)[0])

    def line(self):
        assert self.speaks_within(PATIENCE), "no output"
        return self.process.stdout.readline().decode().rstrip("\n").removesuffix(" ")

    def ask(self, order):
        self.tell(order)
        return self.line()

    def start(self, user="anna"):
        """Returns the process ids that the application prints."""
        return [int(word) for word in self.ask(f"start {user}").split()]

    def output(self):
        """Returns all lines of an application that ends by itself."""
        self.tell("start anna")
        return list(iter(self.line, "exited"))

    def guards(self, application):
        keeper = parent(application)
        launcher = parent(keeper)
        assert parent(launcher) == self.process.pid
        return {"keeper": keeper, "launcher": launcher, "kiosk": self.process.pid}
