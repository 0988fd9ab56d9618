"""The example of docs/ticket.md, against the kiosk's own ticket and against some that each break one rule."""

import json
import runpy
import sqlite3
import subprocess
import time
from pathlib import Path

import jwt
import pytest
from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey
from cryptography.hazmat.primitives.serialization import Encoding, PublicFormat

from launcher_driver import BIN, wait_for
from support.kiosk import Kiosk

SAMPLES = Path(__file__).parents[1] / "samples"
check_ticket = runpy.run_path(Path(__file__).parents[2] / "docs/check_ticket.py")["check_ticket"]
KEY = Ed25519PrivateKey.generate()


def ticket(key=KEY, algorithm="EdDSA", **changes):
    now = int(time.time())
    claims = dict(iss="AzA", aud="aza-practice", sub="anna", iat=now, exp=now + 60, jti="1")
    return jwt.encode({**claims, "amr": ["pwd", "otp", "mfa"], **changes}, key, algorithm)


@pytest.fixture
def check():
    seen = sqlite3.connect(":memory:")
    public = KEY.public_key().public_bytes(Encoding.PEM, PublicFormat.SubjectPublicKeyInfo).decode()
    return lambda text: check_ticket(text, public, "AzA", "aza-practice", seen)


def test_a_ticket_passes_once(check):
    assert check(ticket())["sub"] == check(ticket(jti="2"))["sub"] == "anna"
    with pytest.raises(jwt.InvalidTokenError, match="used before"):
        check(ticket())


@pytest.mark.parametrize(
    "changes",
    [
        {"key": Ed25519PrivateKey.generate()},
        {"key": None, "algorithm": "none"},
        {"key": "guess", "algorithm": "HS256"},
        {"iss": "other"},
        {"aud": "other"},
        {"exp": 1},
        {"jti": None},
        {"amr": ["pwd"]},
        {"amr": ["pin"]},
    ],
)
def test_a_ticket_that_breaks_a_rule_is_refused(check, changes):
    with pytest.raises(jwt.InvalidTokenError):
        check(ticket(**changes))


def test_the_ticket_of_a_real_sign_in_passes(display, data_folder, tmp_path):
    def administer(*words):
        return subprocess.check_output([BIN / "aza-kioskctl", "--data", data_folder, *words], text=True)

    profile = "profile-text-digest.json"
    secrets = json.loads((SAMPLES / "expected.json").read_text())[profile]
    administer("init")
    administer("import", "profile", SAMPLES / profile, "--user", "anna")
    received = tmp_path / "ticket"
    command = ["sh", "-c", 'echo "$AZA_TICKET" > "$0"; exec sleep 60', str(received)]
    config = {"issuer": "Practice", "ticket_audience": "api", "terminal": "lab", "app_command": command}
    (data_folder / "config.json").write_text(json.dumps(config))

    with Kiosk(display, data_folder) as kiosk:
        kiosk.wait_for("sign_in", busy=False)
        kiosk.type(f"anna\n{secrets['password']}\n")
        kiosk.wait_for("code", busy=False)
        kiosk.type(secrets["unused_backup_codes"][0] + "\n")
        wait_for(lambda: received.exists() and received.read_text())

    text, key = received.read_text().strip(), administer("ticket-key")
    claims = check_ticket(text, key, "Practice", "api", sqlite3.connect(":memory:"))
    assert (claims["sub"], claims["terminal"], claims["amr"]) == ("anna", "lab", ["pwd", "otp", "mfa"])
    assert claims["exp"] - claims["iat"] == 60
