"""The example of docs/ticket.md, against tickets that each break one rule."""

import runpy
import sqlite3
import time
from pathlib import Path

import jwt
import pytest
from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey
from cryptography.hazmat.primitives.serialization import Encoding, PublicFormat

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
