import os
from pathlib import Path
from typing import Iterator

import pytest

from support.admin_tool import AdminTool
from support.postgres import Postgres

# Anyone but root runs the test_root_* files through sudo.
collect_ignore_glob = ["test_through_sudo.py" if os.geteuid() == 0 else "test_root_*.py"]


@pytest.fixture(scope="session")
def shared_server() -> Iterator[Postgres]:
    with Postgres() as started:
        yield started


@pytest.fixture
def server(shared_server: Postgres) -> Iterator[Postgres]:
    """A test may stop it; the next one finds it running."""
    yield shared_server
    shared_server.thaw()
    shared_server.start()


@pytest.fixture
def tool(data_folder: Path) -> AdminTool:
    """An empty practice on SQLite."""
    return AdminTool(data_folder).init()


@pytest.fixture
def postgres_tool(data_folder: Path, server: Postgres) -> AdminTool:
    return AdminTool(data_folder, database=server.new_database(), terminal="reception").init()


@pytest.fixture(params=["tool", "postgres_tool"], ids=["sqlite", "postgres"])
def any_tool(request: pytest.FixtureRequest) -> AdminTool:
    return request.getfixturevalue(request.param)
