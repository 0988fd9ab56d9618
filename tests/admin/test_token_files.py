"""What vendors deliver, and what becomes of it on the way."""

import re
from pathlib import Path

import pytest

from support.admin_tool import AdminTool
from support.tokens import TRANSPORT_KEY, TRANSPORT_PASSPHRASE, Token, entra_csv, privacyidea_csv, write_pskc

PLAIN = [Token("0012345"), Token("0012346", period=60)]
MIXED = [Token("0012345"), Token("AB-7", 8, 60, "sha256"), Token("AB-8", 8, 30, "sha512")]
ENTRA = entra_csv(PLAIN)
KEY = TRANSPORT_KEY.hex()


def kinds(rows: list[dict]) -> list[Token]:
    return [Token(row["serial"], row["digits"], row["period"], row["algorithm"].lower()) for row in rows]


def refusal(tool: AdminTool, path: Path, stdin: str = "") -> str:
    message = tool.run("import", "tokens", path, stdin=stdin, status=2).stderr
    assert path.name in message or "standard input" in message
    for token in PLAIN + MIXED:
        assert token.base32 not in message and token.seed.hex() not in message
    assert tool.json("token", "list") == []
    return message


def test_csv_files_are_read_as_people_save_them(tool: AdminTool, tmp_path: Path) -> None:
    without_upn = re.sub(r"(?m)^[^,]*,", "", ENTRA).replace("time interval", "timeinterval")
    for content, expected in [
        (ENTRA.lower().encode(), PLAIN),
        (without_upn.encode("utf-8-sig"), PLAIN),
        (("sep=;\n" + ENTRA.replace(",", ";") + ";;;;;\n").replace("\n", "\r\n").encode("utf-16"), PLAIN),
        (ENTRA.replace("0012345", '"=""0012345"""').replace("Vendor", "Müller").encode("cp1252"), PLAIN),
        (('# the "March delivery\n' + privacyidea_csv(MIXED)).encode(), MIXED),
    ]:
        (tmp_path / "tokens.csv").write_bytes(content)
        assert kinds(tool.json("import", "tokens", tmp_path / "tokens.csv", "--dry-run")) == expected
    assert tool.json("token", "list") == []


def test_one_unusable_row_is_named_and_nothing_is_imported(tool: AdminTool, tmp_path: Path) -> None:
    rows = privacyidea_csv(PLAIN)
    for content, cause in [
        (rows.replace("TOTP, 6, 60", "HOTP, 6, 0"), "line 2: this is an HOTP token"),
        (rows.replace(", TOTP, 6, 30", ""), "line 1: the third cell must say TOTP"),
        (rows.replace("6, 60", "7, 60"), "line 2: a code must have 6 or 8 digits"),
        (rows.replace("0012345", '00"12345'), "is no token file"),
        (ENTRA.replace(",60,", ",45,"), "line 3: the time interval must be 30 or 60"),
        (ENTRA.replace("0012346", "1.23457E+12"), "line 3: a spreadsheet has rounded the serial"),
        (ENTRA.replace("0012346", "0012-345"), "line 3: the serial number is that of line 2"),
        (ENTRA.replace(PLAIN[1].base32, PLAIN[0].base32), "line 3: the seed is that of line 2"),
        (ENTRA.replace(PLAIN[1].base32, PLAIN[1].seed.hex()), "line 3: the secret key is not Base32"),
        (ENTRA.replace(PLAIN[1].base32, "ABCDEFGH"), "line 3: the seed has 5 bytes"),
        (entra_csv([]), "holds no token"),
        ("id,name\nanna,Anna\n", "is no token file"),
    ]:
        (tmp_path / "tokens.csv").write_text(content)
        assert cause in refusal(tool, tmp_path / "tokens.csv")


def test_a_serial_or_seed_that_is_there_already_stops_the_import(any_tool: AdminTool, tmp_path: Path) -> None:
    path = tmp_path / "tokens.csv"
    path.write_text(entra_csv(PLAIN[1:]))
    assert f"delete {path}" in any_tool.run("import", "tokens", path).stdout
    for content, cause in [(ENTRA, "is there already"), (ENTRA.replace("0012346", "9"), "has the seed of")]:
        path.write_text(content)
        assert cause in any_tool.run("import", "tokens", path, status=2).stderr
    assert kinds(any_tool.json("token", "list")) == PLAIN[1:]
    assert any_tool.json("token", "remove", "0012346")["result"] == "removed"
    assert "there is no token" in any_tool.run("token", "remove", "0012346", status=2).stderr


@pytest.mark.parametrize(
    "protection, options, line",
    [
        ("plain", {}, ""),
        ("key", {"fields": ["secret", "time_interval"]}, KEY.upper() + "\r\n"),
        ("key", {"key": TRANSPORT_KEY * 2, "algorithm": "aes256-cbc"}, KEY * 2),
        ("passphrase", {}, TRANSPORT_PASSPHRASE + "\n"),
        ("passphrase", {"prf": "hmac-sha256"}, TRANSPORT_PASSPHRASE),
    ],
)
def test_pskc_is_read(tool: AdminTool, tmp_path: Path, protection: str, options: dict, line: str) -> None:
    path = write_pskc(tmp_path / "tokens.pskc", MIXED, protection, **options)
    assert kinds(tool.json("import", "tokens", path, stdin=line)) == MIXED
    assert kinds(tool.json("token", "list")) == MIXED
    # The seeds are those that python3-pskc was given.
    for token in MIXED:
        (tmp_path / "twin.csv").write_text(privacyidea_csv([token]).replace(token.serial, "twin", 1))
        twin = tool.run("import", "tokens", tmp_path / "twin.csv", status=2)
        assert f"has the seed of the token '{token.serial}'" in twin.stderr


def test_pskc_is_read_in_the_encoding_that_it_declares(tool: AdminTool, tmp_path: Path) -> None:
    path = write_pskc(tmp_path / "tokens.pskc", PLAIN)
    text = path.read_text().replace("Vendor", "Рутокен")
    for encoding in ["windows-1251", "UTF-16"]:
        path.write_bytes(text.replace("UTF-8", encoding).encode(encoding))
        assert tool.json("import", "tokens", path, "--dry-run")[0]["model"] == "Рутокен"


def test_pskc_that_cannot_be_used_says_why(tool: AdminTool, tmp_path: Path) -> None:
    path = tmp_path / "tokens.pskc"
    assert "HOTP" in refusal(tool, write_pskc(path, MIXED, kind="urn:ietf:params:xml:ns:keyprov:pskc:hotp"))
    assert "not AES-CBC" in refusal(tool, write_pskc(path, MIXED, "key", algorithm="kw-aes128"), KEY)
    assert "the passphrase is wrong" in refusal(tool, write_pskc(path, MIXED, "passphrase"), "Zurich")
    text = write_pskc(path, MIXED, "key").read_text()
    assert "standard input" in refusal(tool, path)
    assert "the key is wrong" in refusal(tool, path, KEY[::-1])
    assert "32 hex digits" in refusal(tool, path, TRANSPORT_PASSPHRASE)

    macs = re.findall(r"ValueMAC>([^<\s]+)<", text)
    own_file = tmp_path / "other"
    own_file.write_text("0099")
    entity = f'<!DOCTYPE k [<!ENTITY s SYSTEM "{own_file.as_uri()}">]><KeyContainer>&s;</KeyContainer>'
    for content, cause in [
        (text.replace(macs[2], macs[1]), "fails its MAC"),
        (re.sub(r"<pskc:ValueMAC>.*", "", text), "has no HMAC"),
        (text[:-200], "damaged or cut short"),
        (entity, "DOCTYPE"),
        ("<a>" * 40, "nested deeper"),
        ("<a>" + "<b/>" * 200_000, "more elements"),
        ("<Tokens/>", "not PSKC"),
    ]:
        path.write_text(content)
        assert cause in refusal(tool, path, KEY)
