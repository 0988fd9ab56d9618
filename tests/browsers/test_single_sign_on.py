"""From the real window, through a real browser, to an application behind Debian's mod_auth_openidc.

Apache gets the settings that the manual prints. Run this through tests/support/isolated.
"""

import http.cookiejar
import os
import re
import secrets
import subprocess
import tempfile
import threading
import urllib.error
import urllib.request
from contextlib import ExitStack, contextmanager, suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import pyotp
import pytest

from support.admin_tool import AdminTool
from support.displays import Display, wait_until
from support.postgres import free_port
from support.sso import Service, fetch
from support.terminal import Person, open_terminal

ROOT = Path(__file__).parents[2]
MODULES = "mpm_event authn_core authz_core authz_user proxy proxy_http auth_openidc".split()
COLOUR = (12, 160, 90)
PAGE = f"""<!DOCTYPE html><body style="background: rgb{COLOUR}"><script>
setInterval(() => fetch("/poll"), 200)</script>"""


class Application(ThreadingHTTPServer):
    """Knows nothing of logins. It keeps the headers with which Apache passed on each request."""

    def __init__(self):
        super().__init__(("127.0.0.1", 0), Visit)
        self.visits = []
        threading.Thread(target=self.serve_forever, args=[0.05], daemon=True).start()

    def visit(self, path):
        return wait_until(
            lambda: [seen for at, seen in self.visits if at == path], f"a visit to {path}", 180
        )[-1]


class Visit(BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.visits.append((self.path, self.headers))
        self.send_response(200)
        self.send_header("Content-Type", "text/html")
        self.end_headers()
        self.wfile.write(PAGE.encode())

    def log_message(self, *_):
        pass


@contextmanager
def apache(url, replacements):
    (settings,) = re.findall(r"```apache\n(.*?)```", (ROOT / "docs/single-sign-on.md").read_text(), re.S)
    for printed, real in replacements.items():
        settings = settings.replace(printed, real)
    with tempfile.TemporaryDirectory() as folder:
        os.chmod(folder, 0o755)
        lines = [f"LoadModule {name}_module /usr/lib/apache2/modules/mod_{name}.so" for name in MODULES]
        lines += [f"Listen 127.0.0.1:{url.rpartition(':')[2]}", "ServerName localhost", "StartServers 1"]
        lines += ["User nobody", "Group nogroup", "PidFile pid", "DefaultRuntimeDir .", "ErrorLog log"]
        Path(folder, "apache.conf").write_text("\n".join([*lines, settings]))
        server = subprocess.Popen(
            ["/usr/sbin/apache2", "-d", folder, "-f", "apache.conf", "-DFOREGROUND"], start_new_session=True
        )

        def answers():
            assert server.poll() is None
            with suppress(ConnectionError):
                return fetch(url + "/oidc")

        try:
            wait_until(answers, "Apache", interval=0.1)
            yield
        finally:
            server.terminate()
            server.wait()
            print(Path(folder, "log").read_text())


def scripted_browser():
    opener = urllib.request.build_opener(
        urllib.request.ProxyHandler({}), urllib.request.HTTPCookieProcessor(http.cookiejar.CookieJar())
    )
    opener.addheaders = [("Accept", "text/html")]
    return opener


def test_the_browser_lands_logged_in_and_a_sign_out_ends_that_login_alone(display, data_folder):
    assert os.environ.get("AZA_ISOLATED"), "run this through tests/support/isolated"
    # Two host names, so that the browser treats them as two sites.
    sso_url, url = f"http://127.0.0.1:{free_port()}", f"http://localhost:{free_port()}"
    admin = AdminTool(data_folder, terminal="reception", language="en").init()
    server = admin.another_terminal("server")
    server.configure(sso_url=sso_url)
    sample = admin.import_sample("anna")
    anna = Person(
        "anna", sample["password"], pyotp.TOTP(sample["totp_secret"]), sample["unused_backup_codes"]
    )
    admin.run("user", "edit", "anna", "--groups", "doctors,lab", "--email", "anna@example.org")
    addresses = ["--start-url", url + "/", "--redirect-uri", url + "/oidc"]
    client = admin.json("client", "add", "pacs", *addresses, "--logout-uri", url + "/oidc?logout=backchannel")
    entrance = sso_url + "/ticket?client=pacs"

    with ExitStack() as stack:
        application = stack.enter_context(Application())
        stack.callback(application.shutdown)
        stack.enter_context(Service(server))
        replacements = {"https://sso.example": sso_url, "https://pacs.example": url}
        replacements |= {":8042": f":{application.server_port}", "CLIENT_SECRET": client["client_secret"]}
        stack.enter_context(apache(url, {**replacements, "RANDOM_PASSPHRASE": secrets.token_hex()}))

        with pytest.raises(urllib.error.HTTPError) as stranger:
            scripted_browser().open(url + "/")
        assert "sign in at one of" in stranger.value.read().decode()

        office = admin.another_terminal("office")
        in_office = stack.enter_context(
            open_terminal(stack.enter_context(Display()), office, "--config", str(office.config))
        )
        other = scripted_browser()
        other.open(entrance, b"ticket=" + in_office.sign_in(anna).environment["AZA_TICKET"].encode())
        other_login = application.visit("/")
        application.visits.clear()

        # Apache has the old key by now, and must fetch the new one by itself.
        admin.run("sso-key", "rotate")
        browse = [str(ROOT / "assets/packaging/aza-kiosk-browse"), entrance, "chromium"]
        desk = stack.enter_context(open_terminal(display, admin, app_command=browse))
        desk.give_name(anna)
        desk.pass_factors(anna, "app")
        login = application.visit("/poll")
        assert login["OIDC_CLAIM_preferred_username"] == "anna"
        assert (login["OIDC_CLAIM_amr"], login["OIDC_CLAIM_groups"]) == ("pwd,otp,mfa", "doctors,lab")
        assert login["OIDC_CLAIM_sub"] == other_login["OIDC_CLAIM_sub"]
        assert login["OIDC_CLAIM_sid"] != other_login["OIDC_CLAIM_sid"]
        wait_until(lambda: desk.kiosk.screenshot().convert("RGB").getpixel((300, 400)) == COLOUR, "the page")
        in_office.kiosk.wait_for("locked")

        # The browser ends with the sign-in, so a copy of its cookie shows what Apache still accepts.
        def passes(headers):
            return fetch(url + "/again", headers={"Cookie": headers["Cookie"]}).status == 200

        assert passes(login)
        desk.sign_out()
        wait_until(lambda: not passes(login), "the logout to reach Apache", interval=0.1)
        assert passes(other_login)
        admin.run("user", "disable", "anna")
        wait_until(lambda: not passes(other_login), "the other logout", interval=0.1)
        both = [("done", "pacs; at reception"), ("done", "pacs; at office")]
        wait_until(lambda: desk.audit("outcome", "detail", action="sso_logout") == both, "the audit entries")
