"""A practice's web application on loopback. It takes the ticket, and its page reports what happens to it."""

import json
import threading
from http.cookies import SimpleCookie
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from typing import Any, Callable
from urllib.parse import parse_qs

import jwt

from support.displays import wait_until

PAGE = Path(__file__).with_name("practice_page.html").read_text()
# No screen of the kiosk has these colours, so one pixel of them gives a page away.
COLOURS = {
    "anna": (255, 243, 214),
    "beat": (222, 247, 222),
    "carla": (247, 226, 247),
    "dora": (226, 230, 255),
}
FURTHER_PAGE = (201, 255, 250)
BROWSER_PATIENCE_SECONDS = 120


class Handler(BaseHTTPRequestHandler):
    server: "PracticeSite"

    def do_GET(self) -> None:
        colour = COLOURS.get(self._user(), FURTHER_PAGE) if self.path == "/form" else FURTHER_PAGE
        self._answer(200, PAGE.replace("COLOUR", f"rgb{colour}").replace("USER", self._user()))

    def do_POST(self) -> None:
        body = self.rfile.read(int(self.headers["Content-Length"])).decode()
        fields = {name: values[0] for name, values in parse_qs(body).items()}
        if self.path == "/ticket":
            user = jwt.decode(fields["ticket"], options={"verify_signature": False})["sub"]
            self._answer(303, Location="/form", **{"Set-Cookie": f"user={user}; SameSite=Lax"})
        elif self.path == "/save":
            self.server.saved.append((self._user(), fields))
            self._answer(303, Location="/form")
        else:
            self.server.take_report(self._user(), json.loads(body))
            self._answer(204)

    def log_message(self, *_: Any) -> None:
        pass

    def _user(self) -> str:
        cookie = SimpleCookie(self.headers.get("Cookie", ""))
        return cookie["user"].value if "user" in cookie else ""

    def _answer(self, status: int, page: str = "", **headers: str) -> None:
        self.send_response(status)
        for name, value in {"Content-Type": "text/html", **headers}.items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(page.encode())


class PracticeSite(ThreadingHTTPServer):
    def __init__(self) -> None:
        super().__init__(("127.0.0.1", 0), Handler)
        self.url = f"http://127.0.0.1:{self.server_address[1]}"
        self.saved: list[tuple[str, dict[str, str]]] = []
        self.pages: dict[tuple[str, str], dict[str, Any]] = {}
        self._lock = threading.Lock()
        threading.Thread(target=self.serve_forever, daemon=True).start()

    def __exit__(self, *_: object) -> None:
        self.shutdown()
        self.server_close()

    def handle_error(self, *_: Any) -> None:
        """A browser that is ended leaves its requests half made."""

    def take_report(self, user: str, report: dict[str, Any]) -> None:
        with self._lock:
            known = self.pages.get((user, report["path"]))
            if not known or known["instance"] != report["instance"] or known["serial"] < report["serial"]:
                self.pages[user, report["path"]] = report

    def page(
        self,
        user: str,
        condition: Callable[[dict[str, Any]], object] = bool,
        path: str = "/form",
        **values: object,
    ) -> dict[str, Any]:
        """Waits until the page has reported these values, and meets the condition."""

        def matching() -> dict[str, Any] | None:
            seen = self.pages.get((user, path))
            return seen if seen and values.items() <= seen.items() and condition(seen) else None

        def failure() -> str:
            return f"{user}'s {path} to have {values}, not {self.pages.get((user, path))}"

        return wait_until(
            matching, failure, BROWSER_PATIENCE_SECONDS if (user, path) not in self.pages else 20
        )
