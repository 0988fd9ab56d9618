#!/usr/bin/python3
"""Times logins at the sign-on service, and watches its memory.

Run it on a release build and an otherwise idle machine. It exits 1 if a target is missed.
"""

import argparse
import math
import statistics
import sys
import tempfile
import time
from contextlib import ExitStack
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parent.parent))

from support.admin_tool import AdminTool  # noqa: E402
from support.postgres import Postgres, free_port  # noqa: E402
from support.sso import Client, QuickTerminal, Service  # noqa: E402

TIMED_RATE, MEMORY_RATE = 20, 80
# The two connections' page caches, at SQLite's 2,000 KiB each, fill as the audit log grows.
ALLOWED_GROWTH_KIB = 4000


def logins(client: Client, desk: QuickTerminal, count: int, rate: int) -> list[float]:
    """Each has a sign-in of its own. It is timed in ms from when it was due and had its ticket."""
    samples, began = [], time.perf_counter()
    for number in range(count):
        ticket = desk.sign_in("anna")
        due = max(began + number / rate, time.perf_counter())
        time.sleep(max(0, due - time.perf_counter()))
        client.log_in(client.browser(ticket))
        samples.append(1000 * (time.perf_counter() - due))
        desk.sign_out()
        # After a stall, catching up would exceed the service's limit on requests.
        began = max(began, due - number / rate)
    return samples


def anonymous_kib(service: Service) -> int:
    status = Path(f"/proc/{service.process.pid}/status").read_text()
    return int(status.split("RssAnon:")[1].split()[0])


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--postgres", action="store_true", help="instead of SQLite")
    parser.add_argument("--small", action="store_true", help="a few logins, to see that it works")
    options = parser.parse_args()
    timed, total = (10, 30) if options.small else (60 * TIMED_RATE, 10_000)
    with ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        admin = AdminTool(folder, sso_url=f"http://127.0.0.1:{free_port()}")
        if options.postgres:
            admin.configure(database=stack.enter_context(Postgres(durable=True)).uri())
        client = Client(admin.init(), "pacs", "--allow-password-alone")
        service = stack.enter_context(Service(admin))
        desk = stack.enter_context(QuickTerminal(admin))
        desk.add("anna")

        began = time.perf_counter()
        samples = sorted(logins(client, desk, timed, TIMED_RATE))
        rate = timed / (time.perf_counter() - began)
        tail = samples[math.ceil(len(samples) * 0.99) - 1]
        print(f"{timed} logins, {rate:.1f} a second: median {statistics.median(samples):.1f} ms,", end=" ")
        print(f"99th percentile {tail:.1f} ms  (target: 30 ms at {TIMED_RATE} a second)", flush=True)
        early = anonymous_kib(service)
        logins(client, desk, total - timed, MEMORY_RATE)
        late = anonymous_kib(service)
        print(f"memory: {early} KiB after {timed}, {late} KiB after {total}", end="  ")
        print(f"(target: at most {ALLOWED_GROWTH_KIB} KiB more)")
    met = tail <= 30 and rate >= 0.98 * TIMED_RATE and late - early <= ALLOWED_GROWTH_KIB
    print("ok" if met else "MISSED")
    return 0 if met or options.small else 1


if __name__ == "__main__":
    sys.exit(main())
