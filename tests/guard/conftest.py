import shutil

import pytest

from support.admin_tool import AdminTool
from support.terminal import Person, open_terminal


@pytest.fixture(scope="session")
def staffed_folder(tmp_path_factory):
    admin = AdminTool(tmp_path_factory.mktemp("staffed") / "data", terminal="reception").init()
    admin.add_user("anna", name="Dr. Anna Beispiel")
    admin.add_user("beat", name="Beat Muster")
    return admin.folder


@pytest.fixture
def admin(staffed_folder, data_folder):
    shutil.copytree(staffed_folder, data_folder)
    return AdminTool(data_folder, terminal="reception")


@pytest.fixture
def anna():
    return Person("anna")


@pytest.fixture
def beat():
    return Person("beat")


@pytest.fixture
def terminal(display, admin):
    with open_terminal(display, admin) as opened:
        yield opened


@pytest.fixture
def any_terminal(any_desktop, admin):
    with open_terminal(any_desktop, admin) as opened:
        yield opened
