"""Passwords and passphrases on standard input, as editors and shells save them."""

import unicodedata
from pathlib import Path

import pytest

from support.admin_tool import AdminTool

EARLIER = Path(__file__).resolve().parent / "earlier_backups"
PASSPHRASE = "sieben Brücken über den Fluss"
PASSWORD = "Lauter-Kränich-73!"


def saved(text):
    """The text in each way of saving it."""
    windows = text.replace("\n", "\r\n")
    return {
        "utf-8 with a mark": windows.encode("utf-8-sig"),
        "decomposed": unicodedata.normalize("NFD", text).encode(),
        "windows-1252": windows.encode("cp1252", errors="replace"),
        "utf-16le with a mark": ("\ufeff" + windows).encode("utf-16le"),
        "utf-16be with a mark": ("\ufeff" + text).encode("utf-16be"),
        "utf-16le": text.encode("utf-16le"),
        "utf-16be without a line end": text.rstrip().encode("utf-16be"),
        "utf-32": windows.encode("utf-32"),
    }


@pytest.mark.parametrize("way", saved(""))
def test_the_same_words_are_the_same_secret_however_they_were_saved(tool, tmp_path, way):
    tool.run("user", "add", "anna", "--name", "Anna", "--password-stdin", stdin=saved(PASSWORD + "\n")[way])
    assert tool.verify("anna", PASSWORD) == 0
    tool.run("backup", tmp_path / "backup", stdin=saved(PASSPHRASE + "\n")[way])
    AdminTool(tmp_path / "new").run("restore", tmp_path / "backup", stdin=PASSPHRASE)


def test_password_and_code_are_two_lines_in_every_encoding(tool):
    tool.add_user("ben", "Kranich-上-Ċ-🔑-73")
    for way in ("utf-16le", "utf-16be with a mark", "utf-32"):
        tool.run("verify", "ben", stdin=saved("Kranich-上-Ċ-🔑-73\n")[way])
    answer = tool.import_sample("anna")
    for way, code in zip(
        ("utf-16le with a mark", "utf-16be without a line end"), answer["unused_backup_codes"]
    ):
        tool.run("verify", "anna", stdin=saved(f"{answer['password']}\n{code}\n")[way])


@pytest.mark.parametrize(
    "secret, cause",
    [
        ("äöüä", "8 characters"),
        (unicodedata.normalize("NFD", "äöüäöüä"), "8 characters"),
        ("abcd".encode("utf-16"), "8 characters"),
        (PASSPHRASE.encode("mac-roman"), "encoding"),
        (PASSPHRASE.encode("cp850"), "encoding"),
        (PASSPHRASE.encode("utf-16")[:-1], "encoding"),
        ("длинныйпароль\n".encode("utf-16le"), "encoding"),
    ],
)
def test_a_short_or_unclear_secret_is_refused_with_the_cause(tool, tmp_path, secret, cause):
    assert cause in tool.run("backup", tmp_path / "backup", stdin=secret, status=2).stderr
    add = ("user", "add", "anna", "--name", "Anna", "--password-stdin")
    assert cause in tool.run(*add, stdin=secret, status=2).stderr


@pytest.mark.parametrize(
    "file, words, original",
    [
        ("windows-1252", PASSPHRASE, (PASSPHRASE + "\r\n").encode("cp1252")),
        ("cp850", PASSPHRASE, (PASSPHRASE + "\r\n").encode("cp850")),
        ("utf-16le-bom-crlf", PASSPHRASE, f"\ufeff{PASSPHRASE}\r\n".encode("utf-16le")),
        ("utf-16be-lf", PASSPHRASE, (PASSPHRASE + "\n").encode("utf-16be")),
        ("four-letters", "äöüä", "äöüä\n".encode()),
    ],
)
def test_an_earlier_backup_opens_with_its_bytes_and_with_its_words(tmp_path, file, words, original):
    for name, passphrase in (("bytes", original), ("words", words)):
        tool = AdminTool(tmp_path / name)
        tool.run("restore", EARLIER / f"{file}.backup", stdin=passphrase)
        assert len(tool.json("user", "list")) == 2


def test_an_earlier_password_in_a_code_page_still_signs_in_at_the_first_attempt(data_folder):
    tool = AdminTool(data_folder)
    tool.run("restore", EARLIER / "four-letters.backup", stdin="äöüä")
    for user, encoding in (("windows", "cp1252"), ("dos", "cp850")):
        tool.run("verify", user, stdin=(PASSWORD + "\r\n").encode(encoding))
        tool.run("verify", user, stdin=(PASSWORD + "x\r\n").encode(encoding), status=1)
        outcomes = [entry["outcome"] for entry in tool.json("audit", "list", "--user", user)]
        assert outcomes.count("wrong_password") == 1
