"""Signs in over and over, and measures from outside what the kiosk holds on to. Needs root."""

import os
import time
from pathlib import Path
from typing import NamedTuple

import pyotp

from support.admin_tool import PASSWORD, AdminTool
from support.displays import Display
from support.kiosk import Kiosk

ENROLLMENT_EVERY = 5


class Footprint(NamedTuple):
    memory_kib: int
    mappings: int
    descriptors: int
    textures: int
    textures_made: int


class RepeatedSignIns(Kiosk):
    """Every fifth sign-in goes on to an enrollment, sees both its QR codes, and abandons it."""

    def __init__(self, display: Display, folder: Path) -> None:
        tool = AdminTool(folder / "data").init()
        tool.add_user("anna")
        self.count = 0
        self._texture_counts = folder / "textures"
        environment = {
            "LD_PRELOAD": str(Path(os.environ["AZA_BIN"], "texture_counter.so").resolve()),
            "TEXTURE_COUNTS": str(self._texture_counts),
            "AZA_2FA_ENABLED": "1",
            "AZA_2FA_REQUIRED": "0",
        }
        super().__init__(display, tool.folder, env=environment)

    def repeat(self, times: int) -> Footprint:
        for _ in range(times):
            self.wait_for("sign_in", busy=False)
            self.type(f"anna\n{PASSWORD}\n", delay_ms=0)
            self.wait_for("home", busy=False)
            if self.count % ENROLLMENT_EVERY == 0:
                self._begin_enrollment()
            self.click("sign_out")
            self.count += 1
        self.wait_for("sign_in", busy=False, control="user.anna")
        # What the kiosk opens or allocates for a moment only does not count.
        samples = []
        for _ in range(20):
            samples.append(self._measure())
            time.sleep(0.05)
        return Footprint(*map(min, zip(*samples)))

    def _begin_enrollment(self) -> None:
        self.click("enable_2fa")
        self.wait_for("confirm_password")
        self.type(PASSWORD + "\n", delay_ms=0)
        self.wait_for("enroll", busy=False)
        self.type(pyotp.parse_uri(self.read_qr()).now() + "\n", delay_ms=0)
        self.click("qr_code")
        self.wait_for("backup_codes", predicate=lambda seen: "qr_code" in seen)
        self.key("Escape", "Escape")
        self.wait_for("home")

    def _measure(self) -> Footprint:
        process = Path("/proc", str(self.process.pid))
        status = dict(line.split(":", 1) for line in (process / "status").read_text().splitlines())
        live, made = self._texture_counts.read_text().split()[-2:]
        return Footprint(
            memory_kib=sum(int(status[name].split()[0]) for name in ("RssAnon", "RssShmem", "VmSwap")),
            mappings=len((process / "maps").read_text().splitlines()),
            descriptors=len(os.listdir(process / "fd")),
            textures=int(live),
            textures_made=int(made),
        )
