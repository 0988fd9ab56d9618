import itertools
from contextlib import ExitStack

import pytest

from support.admin_tool import AdminTool
from support.displays import Display
from support.postgres import Postgres
from support.terminal import open_terminal


@pytest.fixture(scope="session")
def running_server():
    with Postgres() as started:
        yield started


@pytest.fixture
def server(running_server):
    yield running_server
    running_server.thaw()
    running_server.start()


@pytest.fixture
def admin(server, tmp_path):
    tool = AdminTool(tmp_path / "office", database=server.new_database(), quick_return_hours=8).init()
    tool.add_user("anna", name="Dr. Anna Beispiel")
    tool.add_user("beat", name="Beat Muster")
    return tool


@pytest.fixture
def open_room(admin):
    """Opens one more terminal of the practice, on a display of its own."""
    numbers = itertools.count(1)
    with ExitStack() as stack:

        def open_one(kind=Display, tool=None, **options):
            tool = tool or admin.another_terminal(f"room-{next(numbers)}")
            return stack.enter_context(open_terminal(stack.enter_context(kind()), tool, **options))

        yield open_one
