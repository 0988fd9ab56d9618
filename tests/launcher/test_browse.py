from html.parser import HTMLParser
from pathlib import Path
from subprocess import STDOUT

import pytest

from launcher_driver import wait_for

BROWSE = Path(__file__).parents[2] / "assets/packaging/aza-kiosk-browse"
BROWSER = ("sh", "-c", "echo $$; sleep 60; true", "browser")


class Page(HTMLParser):
    def __init__(self, text):
        super().__init__()
        self.tags = []
        self.feed(text)

    def handle_starttag(self, tag, attrs):
        self.tags.append((tag, dict(attrs)))


@pytest.fixture
def browse(drive, tmp_path):
    environment = {"PATH": "/usr/bin:/bin", "XDG_RUNTIME_DIR": str(tmp_path)}
    return lambda *arguments: drive(BROWSE, *arguments, env=environment, stderr=STDOUT)


def test_the_ticket_reaches_a_private_form_and_nothing_else(browse, tmp_path):
    url = 'https://practice.example/in?a=1&copy;=2"><script>%s</script>'
    driver = browse(url, *BROWSER)
    (browser,) = driver.start()
    (page,) = tmp_path.glob("*.html")
    assert page.stat().st_mode & 0o777 == 0o600
    assert Page(page.read_text()).tags[2:] == [
        ("form", {"method": "post", "action": url}),
        ("input", {"type": "hidden", "name": "ticket", "value": "ticket-of-anna"}),
        ("script", {}),
    ]
    arguments = Path(f"/proc/{browser}/cmdline").read_text()
    assert arguments.endswith(f"file://{page}\0")
    assert "ticket-of-anna" not in arguments + Path(f"/proc/{browser}/environ").read_text()


def test_the_form_goes_at_sign_out(browse, tmp_path):
    driver = browse("https://practice.example", *BROWSER)
    driver.start()
    assert list(tmp_path.glob("*.html"))
    driver.tell("stop")
    wait_for(lambda: not list(tmp_path.glob("*.html")))


@pytest.mark.parametrize(
    "url, browser, user, cause",
    [
        ("http://practice.example/", "true", "anna", "https://"),
        ("http://localhost.practice.example/", "true", "anna", "https://"),
        ("javascript:alert(1)", "true", "anna", "https://"),
        ("https://practice.example/", "no-such-browser", "anna", "no such program"),
        ("https://practice.example/", "true", '"><b>', "holds no ticket"),
    ],
)
def test_bad_input_is_refused_before_anything_is_written(browse, tmp_path, url, browser, user, cause):
    assert cause in browse(url, browser).ask(f"start {user}")
    assert not list(tmp_path.glob("*.html"))
