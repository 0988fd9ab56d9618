"""Fixtures for every pytest folder. Being here, this file also makes `support` importable."""

from pathlib import Path
from typing import Iterator

import pytest

from support.displays import Display
from support.touchscreen import Touchscreen


@pytest.fixture
def display() -> Iterator[Display]:
    with Display() as started:
        yield started


@pytest.fixture(params=[False, True], ids=["no window manager", "openbox"])
def any_desktop(request: pytest.FixtureRequest) -> Iterator[Display]:
    """Runs the test twice: on a bare X server, and under openbox."""
    with Display(openbox=request.param) as started:
        yield started


@pytest.fixture
def touchscreen() -> Iterator[Touchscreen]:
    with Touchscreen() as started:
        yield started


@pytest.fixture
def data_folder(tmp_path: Path) -> Path:
    """A place for --data that does not exist yet."""
    return tmp_path / "data"
