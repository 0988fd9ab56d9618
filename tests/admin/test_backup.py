import shutil
import time

import pyotp
import pytest

from support.admin_tool import AdminTool

PASSPHRASE = "sieben Brücken über den Fluss\n"


@pytest.fixture(scope="module")
def practice(tmp_path_factory):
    """A practice whose backup has many chunks: the tool, the file, and one person's secrets."""
    folder = tmp_path_factory.mktemp("practice")
    tool = AdminTool(folder / "data").init()
    (folder / "staff.csv").write_text("id,name\n" + "".join(f"u{n},Person {n}\n" for n in range(600)))
    tool.run("import", "staff", folder / "staff.csv")
    answer = tool.import_sample("anna")
    assert tool.verify("anna", answer["password"], answer["unused_backup_codes"][0]) == 0
    tool.run("backup", folder / "practice.backup", stdin=PASSPHRASE)
    return tool, folder / "practice.backup", answer


def test_a_practice_moves_from_sqlite_to_postgres_and_back(practice, server, tmp_path):
    original, file, answer = practice
    password, codes = answer["password"], answer["unused_backup_codes"]
    shared = AdminTool(tmp_path / "shared", database=server.new_database())
    assert "work again" in shared.run("restore", file, stdin=PASSPHRASE).stdout
    assert shared.json("user", "list") == original.json("user", "list")
    assert shared.json("audit", "list")[:-1] == original.json("audit", "list")
    assert shared.verify("anna", password, codes[0]) == 1
    assert shared.verify("anna", password, codes[1]) == 0
    assert "not empty" in shared.run("restore", file, stdin=PASSPHRASE, status=2).stderr
    shared.run("backup", tmp_path / "second", stdin=PASSPHRASE)

    local = AdminTool(tmp_path / "local")
    local.run("restore", tmp_path / "second", stdin=PASSPHRASE.replace("ü", "u\u0308"))
    assert local.verify("anna", password, codes[1]) == 1
    assert local.verify("anna", password, pyotp.TOTP(answer["totp_secret"]).now()) == 0
    assert local.run("ticket-key").stdout == original.run("ticket-key").stdout
    local.run("doctor")


@pytest.mark.parametrize("flaw", ["passphrase", "bit", "cut", "longer", "empty"])
def test_a_bad_backup_is_refused_and_leaves_nothing(practice, tmp_path, data_folder, flaw):
    good = practice[1].read_bytes()
    flipped = good[:-99] + bytes([good[-99] ^ 1]) + good[-98:]
    file = tmp_path / "file"
    file.write_bytes(
        {"passphrase": good, "bit": flipped, "cut": good[:-1], "longer": good + b"x", "empty": b""}[flaw]
    )
    passphrase = "another one\n" if flaw == "passphrase" else PASSPHRASE
    message = AdminTool(data_folder).run("restore", file, stdin=passphrase, status=2).stderr
    assert ("passphrase is wrong" if flaw == "passphrase" else "damaged") in message
    assert not data_folder.exists()


def test_another_key_is_never_replaced(practice, tool):
    before = {path: path.read_bytes() for path in tool.folder.iterdir()}
    assert tool.json("restore", practice[1], stdin=PASSPHRASE, status=5)["error"] == "wrong_key"
    assert {path: path.read_bytes() for path in tool.folder.iterdir()} == before


def test_a_lost_store_is_restored_beside_its_key_and_note(practice, data_folder):
    shutil.copytree(practice[0].folder, data_folder)
    tool = AdminTool(data_folder)
    tool.invite("later")
    (data_folder / "kiosk.db").unlink()
    tool.run("restore", practice[1], stdin=PASSPHRASE)
    assert tool.json("audit", "verify")["end_checked"]


@pytest.mark.parametrize("moment", ["kiosk.db", "kiosk.db-wal", "site.key", "audit.note"])
def test_a_killed_restore_is_complete_or_can_be_repeated(practice, data_folder, moment):
    tool = AdminTool(data_folder)
    restore = tool.start("restore", practice[1])
    restore.stdin.write(PASSPHRASE)
    restore.stdin.flush()
    while restore.poll() is None and not (data_folder / moment).exists():
        time.sleep(0.0002)
    restore.kill()
    restore.communicate()
    if tool.run("user", "list", status=None).returncode != 0:
        tool.run("restore", practice[1], stdin=PASSPHRASE)
    assert len(tool.json("user", "list")) == 601
    tool.run("audit", "verify")


def test_a_backup_replaces_only_a_backup(tool, tmp_path):
    tool.run("backup", tool.folder / "site.key", stdin=PASSPHRASE, status=2)
    tool.run("backup", tmp_path / "file", stdin="short\n", status=2)
    tool.run("backup", tmp_path / "nowhere" / "file", stdin=PASSPHRASE, status=2)
    assert list(tmp_path.iterdir()) == [tool.folder]
    for _ in range(2):
        tool.run("backup", tmp_path / "file", stdin=PASSPHRASE)
    assert (tmp_path / "file").stat().st_mode & 0o777 == 0o600
