"""How a web API checks the kiosk's ticket, with PyJWT (Debian: python3-jwt, python3-cryptography)."""

import sqlite3
from typing import Any

import jwt


def check_ticket(
    ticket: str, public_key: str, issuer: str, audience: str, seen: sqlite3.Connection
) -> dict[str, Any]:
    """Returns the claims, or raises jwt.InvalidTokenError. `public_key` is from `aza-kioskctl ticket-key`."""
    claims: dict[str, Any] = jwt.decode(
        ticket,
        public_key,
        algorithms=["EdDSA"],
        issuer=issuer,
        audience=audience,
        leeway=5,
        options={"require": ["iss", "aud", "sub", "iat", "exp", "jti", "amr"]},
    )
    if "mfa" not in claims["amr"]:
        raise jwt.InvalidTokenError("the sign-in had no second factor")

    # The primary key decides, so that one of two simultaneous requests loses.
    try:
        with seen:
            seen.execute("CREATE TABLE IF NOT EXISTS used_tickets (jti TEXT PRIMARY KEY, exp INTEGER)")
            seen.execute("DELETE FROM used_tickets WHERE exp < strftime('%s', 'now') - 3600")
            seen.execute("INSERT INTO used_tickets VALUES (?, ?)", (claims["jti"], claims["exp"]))
    except sqlite3.IntegrityError:
        raise jwt.InvalidTokenError("the ticket was used before") from None
    return claims
