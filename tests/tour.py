#!/usr/bin/python3
"""Drives the real kiosk from outside, from the first account to two people's open applications.

usage: AZA_BIN=build/bin tests/tour.py FOLDER_FOR_PICTURES
"""

import json
import os
import secrets
import sys
import tempfile
import time
from pathlib import Path

import pyotp

from support.admin_tool import AdminTool
from support.displays import Display, wait_until
from support.kiosk import Kiosk

SETTINGS = {"issuer": "Praxis am See", "terminal": "reception", "room": "Reception", "language": "en"}
APPLICATION = ["/usr/bin/python3", str(Path(__file__).with_name("support") / "demo_application.py")]


class Tour:
    def __init__(self, kiosk: Kiosk, folder: Path) -> None:
        self.kiosk, self.folder = kiosk, folder
        self.password = secrets.token_urlsafe(12)
        self.steps = 0

    def see(self, screen: str, story: str, **conditions: str) -> None:
        self.kiosk.wait_for(screen, busy=False, **conditions)
        self.steps += 1
        picture = self.folder / f"{self.steps:02}-{screen}.png"
        self.kiosk.screenshot().save(picture, optimize=True)
        print(f"{self.steps:2}. {story}\n    {picture}", flush=True)

    def create_account(self) -> None:
        self.see("first_account", "An empty store asks for the first account.")
        self.kiosk.type(f"anna\nDr. Anna Beispiel\n{self.password}\n{self.password}\n")
        self.see("home", "The account exists, so far with a password alone.")

    def enroll(self) -> tuple[pyotp.TOTP, list[str]]:
        self.kiosk.click("enable_2fa")
        self.see("confirm_password", "Setting up the second factor asks for the password again.")
        self.kiosk.type(self.password + "\n")
        self.see("enroll", "zbarimg reads the QR code off the screen, as a phone would.")
        phone = pyotp.parse_uri(self.kiosk.read_qr())
        self.kiosk.type(phone.now() + "\n")
        self.see("backup_codes", "The code from pyotp was right. The backup codes are shown once.")
        self.kiosk.click("qr_code")
        self.kiosk.wait_for(predicate=lambda seen: "qr_code" in seen)
        codes = self.kiosk.read_qr().split()[-8:]
        self.kiosk.type(" \n")
        self.see(
            "profile", "With the codes saved, the second factor is on.", message="two_factor_switched_on"
        )
        self.kiosk.click("done")
        return phone, codes

    def sign_in(self, phone: pyotp.TOTP) -> None:
        self.kiosk.click("sign_out")
        self.see("sign_in", "After signing out, a tile offers the way back.", control="user.anna")
        self.kiosk.type(f"anna\n{self.password}\n")
        self.see("code", "The password is right, and no longer enough.")
        # The present code went into the enrollment, and works only once.
        for digit in phone.at(time.time() + 30):
            self.kiosk.click("key." + digit)
        self.see("home", "The next code, tapped on the digit pad, signs in.")

    def sign_in_without_phone(self, backup_code: str) -> None:
        self.kiosk.click("sign_out")
        self.kiosk.wait_for("sign_in")
        self.kiosk.type(f"anna\n{self.password}\n")
        self.kiosk.click("backup_code")
        self.see("code", "Without the phone, there is a pad for backup codes.", control="key.F")
        self.kiosk.type(backup_code + "\n")
        self.see("home", "A backup code signs in too, and is spent.")

    def fill_in(self, user: str, patient: str) -> None:
        self.kiosk.wait_for("app", busy=False, predicate=lambda seen: not seen["hint"])
        wait_until(
            lambda: self.kiosk.key("End") or f"{user} [" in self.kiosk.output(), "the form to take keys"
        )
        self.kiosk.type(patient + "\t")
        self.expect_form(user, patient, "")

    def expect_form(self, user: str, *fields: str) -> None:
        wait_until(lambda: f"{user} {list(fields)}" in self.kiosk.output(), f"{fields} in {user}'s form")

    def share_the_terminal(self, backup_code: str) -> None:
        self.kiosk.wait_for("sign_in", busy=False)
        self.kiosk.type(f"anna\n{self.password}\n")
        self.kiosk.click("backup_code")
        self.kiosk.wait_for("code", control="key.F")
        self.kiosk.type(backup_code + "\n")
        self.fill_in("anna", "Frau Keller")
        self.see("app", "With an application set, a sign-in opens it on a display of its own.")

        self.kiosk.click("lock")
        self.kiosk.click("take_over")
        self.see("sign_in", "Locked, the half-filled form stays open. A colleague signs in.")
        self.kiosk.type(f"beat\n{self.password}\n")
        self.fill_in("beat", "Herr Huber")
        self.see("app", "The colleague gets a form of his own.")
        self.kiosk.click("lock")
        self.kiosk.answer_to(lambda: self.kiosk.click("user.anna"))
        self.see("locked", "Her tile and her password bring the first one back.")
        self.kiosk.type(self.password + "\n")
        self.kiosk.wait_for("app", busy=False)
        self.kiosk.click("keyboard")
        for character in "120/80":
            self.kiosk.click("key." + character)
        self.expect_form("anna", "Frau Keller", "120/80")
        self.see("app", "Nothing was lost, and the on-screen keys finish the form.")


def main(pictures: str) -> None:
    folder = Path(pictures)
    folder.mkdir(parents=True, exist_ok=True)
    for switch in ("AZA_2FA_ENABLED", "AZA_2FA_REQUIRED"):
        os.environ.pop(switch, None)
    with tempfile.TemporaryDirectory() as data, Display(1280, 800) as display:
        Path(data, "config.json").write_text(json.dumps(SETTINGS))
        with Kiosk(display, data, "--windowed") as kiosk:
            tour = Tour(kiosk, folder)
            tour.create_account()
            phone, backup_codes = tour.enroll()
            tour.sign_in(phone)
            tour.sign_in_without_phone(backup_codes[0])
        admin = AdminTool(Path(data), **SETTINGS, app_command=APPLICATION, open_sessions=2)
        admin.add_user("beat", tour.password, "Beat Muster")
        with Kiosk(display, data, "--windowed") as tour.kiosk:
            tour.share_the_terminal(backup_codes[1])
    print("The tour is complete: every step worked.")


if __name__ == "__main__":
    main(sys.argv[1]) if len(sys.argv) == 2 else sys.exit(__doc__)
