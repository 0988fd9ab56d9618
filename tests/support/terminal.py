"""A kiosk with an application behind it, and the people who use it."""

import time
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any, Callable, Iterator, Mapping, Sequence

import jwt
import pyotp
from Xlib import XK, X
from Xlib.ext import xtest

from support.admin_tool import PASSWORD, AdminTool
from support.application import Application, Applications
from support.displays import Display
from support.kiosk import Description, Kiosk

PIN = "480715"


@dataclass
class Person:
    id: str
    password: str = PASSWORD
    phone: pyotp.TOTP | None = None
    backup_codes: list[str] = field(default_factory=list)
    last_step: int = 0

    def totp(self) -> str:
        """A code that has not been used, and stays valid for at least half a minute."""
        assert self.phone is not None
        self.last_step = max(self.last_step + 1, int(time.time() // 30))
        time.sleep(max(0, 30 * (self.last_step - 1) - time.time()))
        return str(self.phone.at(30 * self.last_step))

    def code(self) -> str:
        """Takes a backup code rather than wait for the phone."""
        phone_is_ready = self.last_step <= time.time() // 30
        return self.totp() if phone_is_ready or not self.backup_codes else self.backup_codes.pop()


class Terminal:
    def __init__(self, kiosk: Kiosk, admin: AdminTool, applications: Applications) -> None:
        self.kiosk, self.admin, self.applications = kiosk, admin, applications

    def answer_to(self, act: Callable[[], object], screen: str, message: str | None = None) -> Description:
        """Waits for the outcome of an input, also where it looks like the screen before."""
        before = self.kiosk.describe_file.stat().st_mtime_ns
        act()
        self.kiosk.wait_for(predicate=lambda _: self.kiosk.describe_file.stat().st_mtime_ns != before)
        return self.kiosk.wait_for(screen, message=message, busy=False)

    def submit(self, text: str, screen: str, message: str | None = None) -> None:
        self.kiosk.type(text)
        self.answer_to(lambda: self.kiosk.key("Return"), screen, message)

    def press(self, control: str, screen: str, after_seconds: float = 0.3) -> None:
        # The kiosk takes a second press in the same place, this soon, for half of a double tap.
        self.kiosk.wait_for(control=control, busy=False)
        time.sleep(after_seconds)
        self.kiosk.click(control)
        self.kiosk.wait_for(screen, busy=False)

    def give_name(self, person: Person) -> None:
        self.kiosk.wait_for("sign_in", busy=False)
        self.kiosk.click("name")
        self.kiosk.key("ctrl+u")
        self.kiosk.type(person.id + "\n")
        self.kiosk.wait_for(busy=False, predicate=lambda seen: seen["focus"] == "password")

    def pass_factors(self, person: Person, screen: str, code: str | None = None) -> None:
        if person.phone is None:
            self.submit(person.password, screen)
        else:
            self.submit(person.password, "code")
            self.submit(code or person.code(), screen)

    def sign_in(self, person: Person, code: str | None = None) -> Application:
        self.give_name(person)
        self.pass_factors(person, "app", code)
        return self.applications.next()

    def let_in(self, person: Person) -> Application:
        """From someone else's application."""
        self.lock()
        self.press("take_over", "sign_in")
        return self.sign_in(person)

    def return_to(self, person: Person) -> None:
        """From a screen with the tile of their open work."""
        self.kiosk.answer_to(lambda: self.kiosk.click("user." + person.id))
        self.submit(person.password, "app")

    def sign_out(self) -> None:
        self.press("sign_out", "sign_in")

    def lock(self) -> None:
        self.kiosk.key("super+l")
        self.kiosk.wait_for("locked", busy=False)

    def begin_change(self, person: Person, control: str, screen: str) -> None:
        """From the bar to the screen that follows the factors."""
        self.press("profile", "profile")
        self.press(control, "confirm_password")
        self.pass_factors(person, screen)

    def enroll(self, person: Person) -> None:
        self.begin_change(person, "enable_2fa", "enroll")
        person.phone = pyotp.parse_uri(self.kiosk.read_qr())
        self.submit(person.totp(), "backup_codes")
        self.press("qr_code", "backup_codes")
        self.kiosk.wait_for(predicate=lambda seen: "qr_code" in seen)
        person.backup_codes = self.kiosk.read_qr().split()[-8:]
        if self.kiosk.answer_to(lambda: self.kiosk.type(" \n"))["screen"] == "new_pin":
            self.kiosk.key("Escape")
        self.kiosk.wait_for("profile", message="two_factor_switched_on", busy=False)
        self.press("done", "app")

    def set_pin(self, person: Person) -> None:
        self.begin_change(person, "set_pin", "new_pin")
        self.submit(f"{PIN}\n{PIN}", "profile", "saved")
        self.press("done", "app")

    def read_badge(self, badge: str, screen: str, message: str | None = None) -> None:
        """The X server itself spaces the keys, at 1 ms each."""
        connection = self.kiosk.display.connection

        def swipe() -> None:
            for name in [*badge, "Return"]:
                key = connection.keysym_to_keycode(XK.string_to_keysym(name))
                xtest.fake_input(connection, X.KeyPress, key, time=1)
                xtest.fake_input(connection, X.KeyRelease, key)
            connection.sync()

        self.answer_to(swipe, screen, message)

    def claims(self, application: Application) -> dict[str, Any]:
        """Of the application's ticket, as PyJWT verifies it."""
        key = self.admin.run("ticket-key").stdout
        ticket = application.environment["AZA_TICKET"]
        return dict(jwt.decode(ticket, key, ["EdDSA"], audience="aza-practice", issuer="AzA", leeway=2))

    def audit(self, *fields: str, **wanted: str) -> list[tuple[str, ...]]:
        """These fields of the entries that have the wanted values."""
        entries = self.admin.json("audit", "list")
        return [tuple(entry[name] for name in fields) for entry in entries if wanted.items() <= entry.items()]


@contextmanager
def open_terminal(
    display: Display,
    admin: AdminTool,
    *flags: str,
    env: Mapping[str, str] | None = None,
    arguments: Sequence[str] = (),
    **settings: object,
) -> Iterator[Terminal]:
    """`arguments` are the application's, `flags` the kiosk's."""
    with Applications(display) as applications:
        admin.configure(**{"language": "en", "app_command": [*applications.command, *arguments], **settings})
        with Kiosk(display, admin.folder, *flags, env=env) as kiosk:
            kiosk.wait_for(busy=False)
            yield Terminal(kiosk, admin, applications)


def shifted_clock(offset_file: object) -> dict[str, str]:
    """An environment in which the wall clock is off by what the file says, such as +13h."""
    return {
        "LD_PRELOAD": "/usr/$LIB/faketime/libfaketimeMT.so.1",
        "FAKETIME_TIMESTAMP_FILE": str(offset_file),
        "FAKETIME_NO_CACHE": "1",
        "FAKETIME_DONT_FAKE_MONOTONIC": "1",
        "FAKETIME_FORCE_MONOTONIC_FIX": "0",
    }
