"""The kiosk's processes, seen from outside."""

import pwd
from pathlib import Path


def children(process: int) -> list[int]:
    tasks = Path(f"/proc/{process}/task").glob("*/children")
    try:
        return [int(word) for task in tasks for word in task.read_text().split()]
    except OSError:
        return []


def descendants(process: int) -> list[int]:
    return [found for child in children(process) for found in (child, *descendants(child))]


def name_of(process: int) -> str:
    try:
        return Path(f"/proc/{process}/comm").read_text().strip()
    except OSError:
        return ""


def user_of(process: int) -> str:
    """Root's for one that has gone."""
    try:
        return pwd.getpwuid(
            int(Path(f"/proc/{process}/status").read_text().split("Uid:")[1].split()[0])
        ).pw_name
    except OSError:
        return "root"


def parent_of(process: int) -> int:
    return int(Path(f"/proc/{process}/stat").read_text().rpartition(")")[2].split()[1])


def busy_seconds(processes: list[int]) -> float:
    files = [file for each in processes for file in Path(f"/proc/{each}/task").glob("*/schedstat")]
    return sum(int(file.read_text().split()[0]) for file in files) / 1e9


def relatives(application: int) -> dict[str, int]:
    """The processes that an application's first process depends on."""
    keeper = parent_of(application)
    launcher = parent_of(keeper)
    (compositor,) = [child for child in children(keeper) if name_of(child) == "sway"]
    found = {"keeper": keeper, "launcher": launcher, "kiosk": parent_of(launcher)}
    return {"application": application, "compositor": compositor, **found}
