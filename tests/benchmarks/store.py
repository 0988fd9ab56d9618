#!/usr/bin/python3
"""Measures the stores at scale, a server with many terminals, and how alike the refusals of a password are.

Run it on a release build and an otherwise idle machine. It exits 1 if a target is missed.
"""

import argparse
import collections
import math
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

from support.admin_tool import AdminTool  # noqa: E402
from support.postgres import Postgres  # noqa: E402

missed = []


def judge(figure: str, target: str, met: bool) -> None:
    print(f"  {figure}  (target: {target}) {'ok' if met else 'MISSED'}", flush=True)
    if not met:
        missed.append(figure)


def probe(*words: object) -> dict[str, list[float]]:
    """The samples of store_probe, in milliseconds, by their label."""
    command = [Path(os.environ["AZA_BIN"]) / "store_probe", *map(str, words)]
    samples = collections.defaultdict(list)
    for line in subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout.splitlines():
        label, milliseconds = line.split()
        samples[label].append(float(milliseconds))
    return samples


def filled(folder: Path, accounts: int, entries: int, **settings: str) -> AdminTool:
    tool = AdminTool(folder, **settings)
    tool.run("init")
    probe("fill", folder, accounts, entries)
    return tool


def percentile(samples: list[float], rank: int) -> float:
    return sorted(samples)[math.ceil(len(samples) * rank / 100) - 1]


def compared(samples: dict[str, list[float]], label: str, base: str) -> tuple[str, float]:
    """The ratio is the median over the rounds, since the samples of one round share the machine's mood."""
    ratio = statistics.median(one / other for one, other in zip(samples[label], samples[base], strict=True))
    medians = [statistics.median(samples[name]) for name in (label, base)]
    return f"{medians[0]:.2f} ms against {medians[1]:.2f} ms, ratio {ratio:.3f}", ratio


def time_and_peak(tool: AdminTool, *words: str | Path) -> tuple[float, float]:
    """Processor seconds, which other work disturbs less than the clock, and peak resident memory in MB."""
    with subprocess.Popen(tool.command(*words), stdin=subprocess.PIPE, stdout=subprocess.DEVNULL) as process:
        if words[0] == "backup":
            process.stdin.write(b"a passphrase for the backup\n")
        process.stdin.close()
        _, status, usage = os.wait4(process.pid, 0)
    if status != 0:
        raise RuntimeError(f"{words} failed")
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss * 1024 / 1e6


def scale(folder: Path, small: bool) -> None:
    accounts, entries, rounds = (200, 2000, 1) if small else (10_000, 1_000_000, 80)
    print(f"SQLite: {accounts} accounts and {entries} audit entries, against 100 and 1000; {rounds} rounds")
    few = filled(folder / "few", 100, 1000)
    tenth = filled(folder / "tenth", accounts // 10, entries // 10)
    many = filled(folder / "many", accounts, entries)
    os.sync()
    samples = probe("sizes", rounds, few.folder, 100, many.folder, accounts)
    text, ratio = compared(samples, "large", "small")
    judge(f"sign-in: {text}", "at most 1.10", ratio <= 1.10)
    print(f"  the same with the cheapest Argon2id: {compared(samples, 'large_store', 'small_store')[0]}")

    for job in ("audit verify", "audit export --format csv", "audit export --format jsonl", "backup"):
        runs = {tenth: [], many: []}
        for number, tool in enumerate([tenth, many] * (1 if small else 3)):
            target = [folder / f"backup-{number}"] if job == "backup" else []
            runs[tool].append(time_and_peak(tool, *job.split(), *target))
        short, long = (min(seconds for seconds, _ in runs[tool]) for tool in (tenth, many))
        low, peak = (max(memory for _, memory in runs[tool]) for tool in (tenth, many))
        judge(
            f"{job}: {long:.2f} s of processor time and {peak:.0f} MB, against {short:.2f} s and "
            f"{low:.0f} MB for a tenth, ratio {long / short:.1f}",
            "linear, taken as at most 12.5; under 100 MB",
            long / short <= 12.5 and peak < 100,
        )


def rotation(tool: AdminTool) -> str:
    command = [Path(os.environ["AZA_BIN"]) / "store_probe", "wait", tool.folder]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as other:
        try:
            other.stdout.readline()
            began = time.perf_counter()
            _, peak = time_and_peak(tool, "key", "rotate")
            took = time.perf_counter() - began
            turns = [line.split() for line in other.stdout]
        finally:
            other.kill()
    longest = max(float(milliseconds) for _, milliseconds in turns) / 1000
    refused = sum(label == "refused" for label, _ in turns)
    return (
        f"{took:.2f} s and {peak:.0f} MB; another writer waited {longest:.2f} s, and gave up {refused} times"
    )


def administration(folder: Path, small: bool) -> None:
    accounts, entries, rounds = (20, 200, 1) if small else (10_000, 1_000_000, 5)
    with Postgres(durable=True) as server:
        for name, settings in (("SQLite", {}), ("PostgreSQL", {"database": server.new_database()})):
            print(f"{name}: {accounts} accounts and {entries} audit entries; medians of {rounds}")
            tool = filled(folder / name, accounts, entries, **settings)
            os.sync()
            for _ in range(2):
                print(f"  key rotate: {rotation(tool)}")
            for label, times in probe("administer", tool.folder, rounds).items():
                print(f"  {label}: {statistics.median(times):.1f} ms", flush=True)


def flush_times(folder: Path) -> list[float]:
    """What the disk takes for one small durable write, in milliseconds."""
    samples = []
    with open(folder / "flushed", "wb", buffering=0) as file:
        for _ in range(300):
            began = time.perf_counter()
            os.pwrite(file.fileno(), bytes(8192), 0)
            os.fdatasync(file.fileno())
            samples.append((time.perf_counter() - began) * 1000)
    return samples


def terminals(folder: Path, small: bool) -> None:
    count, rate, seconds = (3, 5, 1) if small else (50, 20, 60)
    print(f"PostgreSQL on loopback: {count} terminals, {rate} sign-ins a second, for {seconds} s")
    with Postgres(durable=True) as server:
        first = filled(folder / "0", 2 * rate * seconds, 0, database=server.new_database())
        for number in range(1, count):
            shutil.copytree(first.folder, folder / str(number))
        os.sync()
        samples = probe("terminals", folder, count, rate, seconds)
        first.run("audit", "verify")
    samples["flush"] = flush_times(folder)
    figures = {
        label: f"p50 {percentile(times, 50):.2f} ms, p99 {percentile(times, 99):.2f} ms, of {len(times)}"
        for label, times in samples.items()
    }
    judge(f"sign-in: {figures['sign_in']}", "p99 at most 25 ms", percentile(samples["sign_in"], 99) <= 25)
    print(f"  watching, once a second at each terminal: {figures['watch']}")
    print(f"  one flush of this disk: {figures['flush']}")


def timing(folder: Path, small: bool) -> None:
    rounds = 1 if small else 75
    print(f"Refusals against a wrong password, at the real Argon2id cost; {rounds} rounds")
    samples = probe("refusals", filled(folder / "site", 100, 1000).folder, rounds)
    for title, label, base in (
        ("unknown user", "unknown", "wrong"),
        ("disabled user", "disabled", "wrong"),
        ("user whose stored cost is below the setting", "cheaper", "wrong"),
        ("unknown user, while an import awaits its upgrade", "mixed_unknown", "mixed_wrong"),
        ("that imported user", "mixed_imported", "mixed_wrong"),
    ):
        text, ratio = compared(samples, label, base)
        judge(f"{title}: {text}", "0.95 to 1.05", abs(ratio - 1) <= 0.05)


def main() -> int:
    parts = {part.__name__: part for part in (scale, administration, terminals, timing)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("part", choices=[*parts, "all"])
    parser.add_argument("--small", action="store_true", help="only see that it runs; no target counts")
    options = parser.parse_args()
    os.environ.setdefault("AZA_BIN", str(HERE.parent.parent / "build/bin"))
    for name, part in parts.items():
        if options.part in (name, "all"):
            print(f"[{name}] load average {os.getloadavg()[0]:.2f} on {os.cpu_count()} cores")
            with tempfile.TemporaryDirectory(prefix="aza-benchmark-") as folder:
                part(Path(folder), options.small)
    return 1 if missed and not options.small else 0


if __name__ == "__main__":
    sys.exit(main())
