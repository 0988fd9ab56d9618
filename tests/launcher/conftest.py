import os
from contextlib import ExitStack

import pytest

from launcher_driver import Driver

# The separation of users needs root. Anyone else runs those tests through sudo.
collect_ignore = ["test_through_sudo.py" if os.geteuid() == 0 else "test_separation.py"]


@pytest.fixture
def drive():
    with ExitStack() as stack:
        yield lambda *command, **settings: stack.enter_context(Driver(*command, **settings))
