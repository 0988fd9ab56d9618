import pytest
from container import Container
from installed_terminal import InstalledTerminal
from prepare import FOLDER


@pytest.fixture(scope="module")
def machine(tmp_path_factory):
    with Container(FOLDER / "container-root", tmp_path_factory.mktemp("shared")) as booted:
        yield booted


@pytest.fixture(scope="module")
def terminal(machine):
    return InstalledTerminal(machine)
