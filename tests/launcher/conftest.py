import os
import subprocess
from contextlib import ExitStack

import pytest

from launcher_driver import BIN, Driver

# Anyone but root runs the test_root_* files through sudo.
collect_ignore_glob = ["test_through_sudo.py" if os.geteuid() == 0 else "test_root_*.py"]


@pytest.fixture(scope="session")
def package(tmp_path_factory):
    """The .deb of the build folder that holds the programs."""
    folder = tmp_path_factory.mktemp("package")
    subprocess.run(["cpack", "--config", BIN.parent / "CPackConfig.cmake", "-B", folder], check=True)
    (file,) = folder.glob("*.deb")
    return file


@pytest.fixture
def drive():
    with ExitStack() as stack:
        yield lambda *command, **settings: stack.enter_context(Driver(*command, **settings))
