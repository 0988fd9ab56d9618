"""Hardware tokens as pyotp computes them, and their vendors' files, with PSKC written by python3-pskc."""

import base64
import hashlib
import time
from dataclasses import dataclass
from pathlib import Path

import pyotp
from pskc import PSKC

TRANSPORT_KEY = bytes(range(16))
TRANSPORT_PASSPHRASE = "Zürich Lieferung 7"
TOTP = "urn:ietf:params:xml:ns:keyprov:pskc:totp"


@dataclass
class Token:
    serial: str
    digits: int = 6
    period: int = 30
    hash: str = "sha1"

    @property
    def seed(self) -> bytes:
        return hashlib.new(self.hash, self.serial.encode()).digest()

    @property
    def base32(self) -> str:
        return base64.b32encode(self.seed).decode().rstrip("=")

    def code(self, steps: int = 0, now: float | None = None) -> str:
        token = pyotp.TOTP(self.base32, self.digits, getattr(hashlib, self.hash), interval=self.period)
        return token.at(int(now or time.time()), steps)


def entra_csv(tokens: list[Token]) -> str:
    rows = [
        f"someone@praxis.example,{each.serial},{each.base32},{each.period},Vendor,Card" for each in tokens
    ]
    return "\n".join(["upn,serial number,secret key,time interval,manufacturer,model", *rows, ""])


def privacyidea_csv(tokens: list[Token]) -> str:
    return "".join(
        f"{each.serial}, {each.seed.hex()}, TOTP, {each.digits}, {each.period}\n" for each in tokens
    )


def write_pskc(
    path: Path, tokens: list[Token], protection: str = "plain", kind: str = TOTP, **options
) -> Path:
    """`protection` is plain, key or passphrase. The options go to the encryption."""
    container = PSKC()
    for each in tokens:
        container.add_key(
            id="key-" + each.serial,
            serial=each.serial,
            manufacturer="Vendor",
            algorithm=kind,
            algorithm_suite="HMAC-" + each.hash.upper(),
            secret=each.seed,
            response_length=each.digits,
            response_encoding="DECIMAL",
            time_interval=each.period,
        )
    if protection == "key":
        container.encryption.setup_preshared_key(**{"key": TRANSPORT_KEY, **options})
    elif protection == "passphrase":
        container.encryption.setup_pbkdf2(TRANSPORT_PASSPHRASE, **options)
    container.write(str(path))
    return path
