import pytest

from support.practice_site import PracticeSite
from support.separate_users import add_system_users


@pytest.fixture(scope="session", autouse=True)
def system_users():
    add_system_users()


@pytest.fixture(scope="module", params=["firefox-esr", "chromium"])
def browser(request):
    return request.param


@pytest.fixture
def site():
    with PracticeSite() as started:
        yield started
