"""The real service over real sockets, with PyJWT as the judge of its tokens."""

import os
import pwd
import queue
import select
import socket
import ssl
import subprocess
import tempfile
import threading
from contextlib import ExitStack, contextmanager, suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from urllib.parse import parse_qs, urlsplit

import jwt
import pytest

from support.admin_tool import AdminTool
from support.displays import wait_until
from support.postgres import Postgres, free_port
from support.sso import Client, QuickTerminal, Service, fetch, service_command

LENIENT = "--allow-password-alone"


def new_practice(folder, **settings):
    return AdminTool(folder, **{"sso_url": f"http://127.0.0.1:{free_port()}", **settings}).init()


@pytest.fixture(scope="module")
def service(tmp_path_factory):
    with Service(new_practice(tmp_path_factory.mktemp("sso") / "data", language="en")) as started:
        yield started


@pytest.fixture(scope="module")
def desk(service):
    with QuickTerminal(service.admin) as terminal:
        terminal.add("anna")
        yield terminal


@pytest.fixture
def ticket(desk):
    yield desk.sign_in("anna")
    desk.sign_out()


@contextmanager
def logout_receiver(*statuses):
    """Its address, and the tokens that it gets. It answers with these statuses first, and then with 200."""
    tokens, answers = queue.Queue(), list(statuses)

    class Handler(BaseHTTPRequestHandler):
        def do_POST(self):
            assert self.headers["Content-Type"] == "application/x-www-form-urlencoded"
            form = parse_qs(self.rfile.read(int(self.headers["Content-Length"])).decode())
            self.send_response(answers.pop(0) if answers else 200)
            self.end_headers()
            tokens.put(form["logout_token"][0])

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=[0.05]).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}/logout", tokens
        finally:
            server.shutdown()


def test_a_login_gives_tokens_that_pyjwt_accepts(service, ticket):
    service.admin.run("user", "edit", "anna", "--email", "anna@example.org", "--groups", "Ärzte,lab")
    client = Client(service.admin, "pacs", LENIENT, "--groups", "lab")
    cookie = client.browser(ticket)
    tokens = client.log_in(cookie)
    claims = client.claims(tokens["id_token"])
    person = {"preferred_username": "anna", "name": "Anna Beispiel", "email": "anna@example.org"}
    person |= {"groups": ["Ärzte", "lab"], "sub": claims["sub"]}
    assert claims.items() >= {**person, "nonce": "the nonce", "amr": ["pwd"]}.items()
    assert claims["auth_time"] == jwt.decode(ticket, options={"verify_signature": False})["iat"]
    assert client.fetch("/userinfo", Authorization="Bearer " + tokens["access_token"]).json() == person

    form = client.authorize(cookie)
    refused = client.exchange(form, "wrong")
    assert (refused.status, refused.headers["WWW-Authenticate"][:5]) == (401, "Basic")
    assert client.exchange({**form, "client_secret": client.secret}).json()["error"] == "invalid_request"
    assert client.fetch("/token", {**form, "client_id": "pacs", "client_secret": client.secret}).status == 200

    metadata = client.fetch("/.well-known/openid-configuration").json()
    assert metadata["issuer"] == service.url
    assert metadata["response_types_supported"] == ["code"]
    assert metadata["grant_types_supported"] == ["authorization_code"]
    assert "registration_endpoint" not in metadata
    assert set(client.fetch("/jwks").json()["keys"][0]) == {"kty", "n", "e", "kid", "use", "alg"}
    assert "sign in at one of" in fetch(service.url + "/").text
    service.admin.run("audit", "verify")


def test_clients_are_listed_without_their_secret_and_bad_ones_are_refused(service):
    admin = service.admin
    start = ["--start-url", "https://wiki.example/"]
    twice = ["--redirect-uri", "https://wiki.example/a", "--redirect-uri", "http://localhost:81/b"]
    added = admin.run("client", "add", *twice, "wiki", *start, "--refuse-pin")
    assert "will not hear" in added.stderr
    secret = added.stdout.splitlines()[1].split()[-1]
    (listed,) = [each for each in admin.json("client", "list") if each["client_id"] == "wiki"]
    assert (listed["redirect_uris"], listed["refuse_pin"]) == (twice[1::2], True)
    assert len(secret) == 64 and secret not in admin.run("client", "list").stdout
    for name, more, cause in [
        ("wiki", [], "already exists"),
        ("My Wiki", [], "lower-case"),
        ("other", ["--redirect-uri", "http://wiki.example/a"], "https://"),
        ("other", ["--redirect-uri", "http://localhost.example/a"], "https://"),
        ("other", ["--redirect-uri", "http://localhost@wiki.example/"], "user name"),
        ("other", ["--redirect-uri", "https://wiki.example/*"], "*"),
        ("other", ["--redirect-uri", "https://wiki.example/#a"], "#"),
        ("other", ["--logout-uri", "file:///etc/passwd"], "logout address"),
        ("other", ["--groups", ""], "no group"),
    ]:
        assert cause in admin.run("client", "add", name, *twice, *start, *more, status=2).stderr
    admin.run("client", "remove", "wiki")
    assert "no client" in admin.run("client", "remove", "wiki", status=2).stderr


def test_a_logout_is_retried_and_outlives_a_killed_service_and_a_silent_application(service, desk):
    with logout_receiver(503) as (address, tokens), socket.create_server(("127.0.0.1", 0)) as silent:
        hanging = f"http://127.0.0.1:{silent.getsockname()[1]}/"
        clients = [
            Client(service.admin, name, LENIENT, "--logout-uri", uri)
            for name, uri in (("hangs", hanging), ("listens", address))
        ]
        ticket = desk.sign_in("anna")
        cookie = clients[0].browser(ticket)
        logins = [client.claims(client.log_in(cookie)["id_token"]) for client in clients]
        service.process.kill()
        service.process.wait()
        service.__enter__()
        assert "ticket_used" in clients[0].post_ticket(ticket).text
        desk.sign_out()

        for token in (tokens.get(timeout=30), tokens.get(timeout=30)):
            claims = clients[1].claims(token)
            assert jwt.get_unverified_header(token)["typ"] == "logout+jwt"
            assert claims["events"] == {"http://schemas.openid.net/event/backchannel-logout": {}}
            assert (claims["sid"], claims["sub"]) == (logins[1]["sid"], logins[1]["sub"])
            assert "nonce" not in claims and claims["jti"]
        wait_until(lambda: "sso_logout" in service.admin.run("audit", "list").stdout, "the audit entry")
        assert "'listens': status 503" in service.output()


def test_the_signing_key_is_rolled_over_while_the_service_runs(service, ticket):
    client = Client(service.admin, "rolled", LENIENT)
    cookie = client.browser(ticket)
    before = client.log_in(cookie)["id_token"]
    new_id = service.admin.json("sso-key", "rotate")["kid"]
    after = client.log_in(cookie)["id_token"]
    assert jwt.get_unverified_header(before)["kid"] != jwt.get_unverified_header(after)["kid"] == new_id
    assert client.claims(before)["sid"] == client.claims(after)["sid"]

    key_file = service.admin.folder / "sso.key"
    assert key_file.stat().st_mode & 0o777 == 0o600
    key_file.write_bytes(key_file.read_bytes()[:-1])
    form = client.authorize(cookie)
    assert client.exchange(form).status == 503
    assert "--drop-old" in service.output()
    newest = service.admin.json("sso-key", "rotate", "--drop-old")["kid"]
    assert [key["kid"] for key in client.fetch("/jwks").json()["keys"]] == [newest]
    assert client.claims(client.exchange(form).json()["id_token"])


def test_clients_and_spent_tickets_outlast_a_new_site_key_and_a_restore_but_no_backup_holds_the_rsa_key(
    service, desk, tmp_path
):
    admin = service.admin
    client = Client(admin, "lasting", LENIENT)
    ticket = desk.sign_in("anna")
    cookie = client.browser(ticket)
    before = client.log_in(cookie)["id_token"]
    admin.run("backup", tmp_path / "backup", stdin="a long passphrase\n")
    admin.run("key", "rotate")
    assert client.post_ticket(ticket).status == 403
    assert client.claims(client.log_in(cookie)["id_token"])["sub"] == client.claims(before)["sub"]
    desk.sign_out()
    client.log_in(client.browser(desk.sign_in("anna")))
    desk.sign_out()
    subject = client.claims(before)["sub"]

    restored = AdminTool(tmp_path / "restored", sso_url=f"http://localhost:{free_port()}/sso/")
    restored.run("restore", tmp_path / "backup", stdin="a long passphrase\n")
    assert "no signing key" in restored.run("sso-key", "rotate", status=2).stderr
    client.issuer = restored.settings["sso_url"]
    with Service(restored), QuickTerminal(restored, "room") as room:
        assert client.post_ticket(ticket).status == 403
        after = client.log_in(client.browser(room.sign_in("anna")))["id_token"]
        assert client.claims(after)["sub"] == subject
        assert jwt.get_unverified_header(before)["kid"] not in client.fetch("/jwks").text


def test_requests_are_limited_in_size_time_and_number(service):
    place = ("127.0.0.1", urlsplit(service.url).port)
    with socket.create_connection(place) as trickle:
        trickle.sendall(b"GET /jwks HTTP/1.1\r\nX: ")
        assert fetch(service.url + "/ticket", {"ticket": "x" * 300_000}).status == 413
        assert fetch(service.url + "/authorize?" + "x" * 9000).status == 414
        with socket.create_connection(place) as large, suppress(ConnectionError):
            large.sendall(b"GET /jwks HTTP/1.1\r\nX: " + b"x" * 33_000 + b"\r\n\r\n")
            assert large.recv(12) in (b"HTTP/1.1 431", b"")

        with ExitStack() as stack:
            crowd = [
                stack.enter_context(socket.create_connection(place, source_address=("127.0.0.2", 0)))
                for _ in range(65)
            ]
            assert crowd[-1].recv(1) == b""
            assert fetch(service.url + "/jwks").status == 200

        def some_are_turned_away():
            with ExitStack() as stack:
                burst = [
                    stack.enter_context(socket.create_connection(place, source_address=("127.0.0.3", 0)))
                    for _ in range(30)
                ]
                for each in burst:
                    each.sendall(b"GET /none HTTP/1.0\r\n\r\n")
                return any(each.recv(12).endswith(b"429") for each in burst)

        assert any(some_are_turned_away() for _ in range(1000))

        with pytest.raises(ConnectionError):
            for _ in range(120):
                trickle.sendall(b"x")
                if select.select([trickle], [], [], 0.5)[0] and not trickle.recv(1):
                    raise ConnectionResetError


def test_nobody_gets_in_while_postgresql_is_away_and_tls_serves_afterwards(tmp_path):
    key, certificate, port = tmp_path / "key.pem", tmp_path / "certificate.pem", free_port()
    request = "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=localhost"
    subprocess.run([*request.split(), "-keyout", key, "-out", certificate], check=True, capture_output=True)
    with Postgres() as server:
        admin = new_practice(tmp_path / "data", database=server.uri(), sso_url=f"https://localhost:{port}")
        client = Client(admin, "pacs", LENIENT, tls=ssl.create_default_context(cafile=certificate))
        flags = ["--listen", f"127.0.0.1:{port}", "--tls-certificate", certificate, "--tls-key", key]
        with Service(admin, *flags), QuickTerminal(admin) as desk:
            desk.add("anna")
            cookie = client.browser(desk.sign_in("anna"))
            form = client.authorize(cookie)
            server.stop()
            assert client.exchange(form).status == 503
            server.start()
            assert cookie.startswith("__Secure-")
            assert client.claims(client.log_in(cookie)["id_token"])["preferred_username"] == "anna"
        swapped = service_command(admin, *flags[:-1], certificate)
        assert "belong together" in subprocess.run(swapped, capture_output=True, text=True, timeout=60).stderr


@pytest.mark.parametrize(
    "sso_url, flags, cause",
    [
        ("", [], "'sso_url' is needed"),
        ("http://sso.example", [], "except on localhost"),
        ("https://sso.example/?a", [], "no query"),
        ("https://sso.example", [], "--listen is needed"),
        ("https://sso.example", ["--listen", "127.0.0.1"], "and a port"),
        ("https://sso.example", ["--listen", "192.0.2.1:8400"], "loopback"),
        ("https://sso.example", ["--listen", "127.0.0.1:8400", "--tls-key", "key.pem"], "go together"),
    ],
)
def test_the_service_does_not_start_on_unsafe_or_missing_settings(data_folder, sso_url, flags, cause):
    command = service_command(AdminTool(data_folder, sso_url=sso_url), *flags)
    done = subprocess.run(command, capture_output=True, text=True, timeout=60)
    assert (done.returncode, cause in done.stderr) == (2, True), done.stderr


def test_the_service_runs_as_the_owner_of_the_data_folder():
    owner = pwd.getpwnam("nobody") if os.geteuid() == 0 else pwd.getpwuid(os.geteuid())
    with tempfile.TemporaryDirectory() as name:
        os.chown(name, owner.pw_uid, -1)
        admin = new_practice(Path(name))
        with Service(admin) as started:
            assert fetch(started.url + "/ticket", {"ticket": "x"}).status == 403
            status = Path(f"/proc/{started.process.pid}/status").read_text()
            assert status.split("Uid:")[1].split()[:4] == [str(owner.pw_uid)] * 4
            made = [file for file in admin.folder.iterdir() if file != admin.config]
            assert {file.stat().st_uid for file in made} == {owner.pw_uid}
