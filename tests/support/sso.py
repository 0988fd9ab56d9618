"""The real aza-kiosk-sso, a browser and an application for it, and a terminal without a window."""

import base64
import hashlib
import http.client
import json
import os
import secrets
import ssl
import subprocess
import tempfile
import time
from pathlib import Path
from typing import Any, NamedTuple
from urllib.parse import parse_qsl, urlencode, urlsplit

import jwt

from support.admin_tool import AdminTool


class Answer(NamedTuple):
    status: int
    headers: http.client.HTTPMessage
    text: str

    def json(self) -> Any:
        return json.loads(self.text)


def fetch(
    url: str,
    form: dict[str, str] | None = None,
    headers: dict[str, str] | None = None,
    tls: ssl.SSLContext | None = None,
) -> Answer:
    """Follows no redirect, and uses no proxy."""
    parts = urlsplit(url)
    connection = (
        http.client.HTTPSConnection(parts.netloc, timeout=30, context=tls)
        if parts.scheme == "https"
        else http.client.HTTPConnection(parts.netloc, timeout=30)
    )
    try:
        target = url[url.index(parts.netloc) + len(parts.netloc) :]
        if form is None:
            connection.request("GET", target, headers=headers or {})
        else:
            kind = {"Content-Type": "application/x-www-form-urlencoded"}
            connection.request("POST", target, urlencode(form), {**kind, **(headers or {})})
        response = connection.getresponse()
        return Answer(response.status, response.headers, response.read().decode())
    finally:
        connection.close()


def service_command(admin: AdminTool, *flags: str | Path) -> list[str]:
    program = Path(os.environ["AZA_BIN"], "aza-kiosk-sso")
    return [str(word) for word in (program, "--data", admin.folder, "--config", admin.config, *flags)]


class Service:
    """Serves the tool's `sso_url` within a `with` block, which may be entered again."""

    def __init__(self, admin: AdminTool, *flags: str | Path) -> None:
        self.admin, self.flags = admin, flags
        self.url: str = admin.settings["sso_url"]

    def __enter__(self) -> "Service":
        self._log = tempfile.TemporaryFile("a+")
        self.process = subprocess.Popen(service_command(self.admin, *self.flags), stderr=self._log)
        while "serving" not in self.output():
            assert self.process.poll() is None, self.output()
            time.sleep(0.02)
        return self

    def __exit__(self, *_: object) -> None:
        if self.process.poll() is None:
            self.process.terminate()
            assert self.process.wait(30) == 0, self.output()

    def output(self) -> str:
        self._log.seek(0)
        return self._log.read()


class Client:
    """A registered application, together with the browsers that visit it."""

    def __init__(self, admin: AdminTool, name: str, *flags: str, tls: ssl.SSLContext | None = None) -> None:
        self.issuer: str = admin.settings["sso_url"]
        self.name, self.tls = name, tls
        self.start_url, self.redirect_uri = f"https://{name}.example/", f"https://{name}.example/callback"
        addresses = ["--redirect-uri", self.redirect_uri, "--start-url", self.start_url]
        self.secret: str = admin.json("client", "add", name, *addresses, *flags)["client_secret"]

    def fetch(self, path: str, form: dict[str, str] | None = None, **headers: str) -> Answer:
        return fetch(self.issuer.rstrip("/") + path, form, headers, self.tls)

    def post_ticket(self, ticket: str) -> Answer:
        return self.fetch(f"/ticket?client={self.name}", {"ticket": ticket})

    def browser(self, ticket: str) -> str:
        """The cookie."""
        answer = self.post_ticket(ticket)
        assert (answer.status, answer.headers["Location"]) == (303, self.start_url), answer.text
        return answer.headers["Set-Cookie"].partition(";")[0]

    def authorize(self, cookie: str) -> dict[str, str]:
        """The form that exchanges the code."""
        verifier = secrets.token_urlsafe(48)
        challenge = base64.urlsafe_b64encode(hashlib.sha256(verifier.encode()).digest()).rstrip(b"=")
        query = {"client_id": self.name, "redirect_uri": self.redirect_uri, "response_type": "code"}
        query |= {"scope": "openid", "nonce": "the nonce", "state": "the state"}
        query |= {"code_challenge": challenge.decode(), "code_challenge_method": "S256"}
        answer = self.fetch("/authorize?" + urlencode(query), Cookie=cookie)
        assert answer.status == 303, answer.text
        code = dict(parse_qsl(urlsplit(answer.headers["Location"]).query))["code"]
        form = {"grant_type": "authorization_code", "redirect_uri": self.redirect_uri}
        return {**form, "code": code, "code_verifier": verifier}

    def exchange(self, form: dict[str, str], secret: str | None = None) -> Answer:
        pair = f"{self.name}:{secret or self.secret}".encode()
        return self.fetch("/token", form, Authorization="Basic " + base64.b64encode(pair).decode())

    def log_in(self, cookie: str) -> dict[str, Any]:
        answer = self.exchange(self.authorize(cookie))
        assert answer.status == 200, answer.text
        return dict(answer.json())

    def claims(self, token: str) -> dict[str, Any]:
        """As PyJWT verifies them, with the keys that discovery leads to."""
        metadata = self.fetch("/.well-known/openid-configuration").json()
        keys = jwt.PyJWKSet.from_json(fetch(metadata["jwks_uri"], tls=self.tls).text)
        key = keys[jwt.get_unverified_header(token)["kid"]].key
        required = {"require": ["exp", "iat", "sub", "sid"]}
        return dict(jwt.decode(token, key, ["RS256"], required, audience=self.name, issuer=self.issuer))


class QuickTerminal:
    """Runs sso_terminal within a `with` block. Its people have a password alone."""

    def __init__(self, admin: AdminTool, name: str = "desk") -> None:
        command = [str(Path(os.environ["AZA_BIN"], "sso_terminal")), str(admin.folder), name]
        self._process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True)

    def __enter__(self) -> "QuickTerminal":
        return self

    def __exit__(self, *_: object) -> None:
        self._process.communicate(timeout=30)

    def _order(self, line: str) -> str:
        assert self._process.stdin and self._process.stdout
        print(line, file=self._process.stdin, flush=True)
        answer = self._process.stdout.readline()
        assert answer, f"sso_terminal ended at '{line}'"
        return answer.strip()

    def add(self, user: str) -> None:
        self._order(f"add {user}")

    def sign_in(self, user: str) -> str:
        """The ticket."""
        return self._order(f"in {user}")

    def sign_out(self) -> None:
        self._order("out")
