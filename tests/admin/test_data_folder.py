"""Key, store, ownership, and what `doctor` says of them."""

import ctypes
import os
import pwd
import shutil
import sqlite3
import struct
import subprocess
import tempfile
from contextlib import closing
from pathlib import Path

import pytest

from support.admin_tool import PASSWORD, AdminTool

needs_root = pytest.mark.skipif(os.geteuid() != 0, reason="only root acts as kiosk_user")


def snapshot(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def test_a_folder_without_a_key_is_refused_and_not_made(data_folder):
    for words in ("user list", "user add a --name A", "verify a", "audit verify", "ticket-key"):
        assert AdminTool(data_folder).json(*words.split(), stdin="x\n", status=5)["error"] == "missing_key"
    assert not data_folder.exists()


def test_all_data_is_private_and_init_replaces_nothing(tool):
    tool.invite("anna")
    assert {path.stat().st_mode & 0o777 for path in tool.folder.iterdir()} == {0o600}
    assert tool.folder.stat().st_mode & 0o777 == 0o700
    before = snapshot(tool.folder)
    tool.run("init", status=2)
    assert snapshot(tool.folder) == before


@pytest.mark.parametrize("error", ["missing_key", "wrong_key", "missing_store", "newer_store", "storage"])
def test_a_fault_is_named_and_nothing_is_touched(tool, tmp_path, error):
    tool.invite("anna")
    key, store = tool.folder / "site.key", tool.folder / "kiosk.db"
    if error == "missing_key":
        key.unlink()
    elif error == "wrong_key":
        shutil.copy(AdminTool(tmp_path / "other").init().folder / "site.key", key)
    elif error == "missing_store":
        store.unlink()
    elif error == "newer_store":
        with closing(sqlite3.connect(store)) as database:
            database.execute("PRAGMA user_version = 99")
    else:
        store.write_bytes(b"not a database" * 500)
    before = snapshot(tool.folder)
    for words in ("init", "user add ben --name Ben", "verify anna"):
        assert tool.json(*words.split(), stdin=PASSWORD, status=5)["error"] == error
    assert [finding["fix"] for finding in tool.json("doctor", status=5) if finding["status"] == "error"][0]
    assert snapshot(tool.folder) == before


def test_an_interrupted_init_goes_on_with_its_key(tool):
    key = tool.folder / "site.key"
    content = key.read_bytes()
    key.rename(tool.folder / "site.key.new")
    tool.init().invite("anna")
    assert key.read_bytes() == content


def test_the_fixes_that_doctor_gives_work(tool):
    (tool.folder / "site.key").chmod(0o644)
    tool.folder.chmod(0o777)
    tool.configure(two_factor_required=True)
    fixes = [finding["fix"] for finding in tool.complaints(status=1)]
    assert len(fixes) == 2
    for fix in fixes:
        subprocess.run(fix.removeprefix("Run: ").split(), check=True)
    assert tool.complaints() == []
    tool.configure(app_command=["no-such-program"])
    assert "no-such-program" in tool.run("doctor", status=1).stdout


def test_doctor_warns_unless_a_second_factor_is_required(tool):
    assert ["No second factor is required" in each["message"] for each in tool.complaints()] == [True]
    tool.configure(two_factor_required=True)
    assert "No second factor" in tool.run("doctor", env={"AZA_2FA_REQUIRED": "0"}).stdout


def test_doctor_judges_the_clock_as_the_kernel_does(tool):
    state = ctypes.create_string_buffer(512)
    ctypes.CDLL(None).adjtimex(state)
    greatest_error = struct.unpack_from("illl", state)[3]
    assert ("not synchronised" in tool.run("doctor").stdout) == (greatest_error >= 16_000_000)


def test_a_bad_setting_stops_every_command(tool):
    tool.configure(idle_lock=5)
    assert "config.json, line 1: 'idle_lock'" in tool.run("user", "list", status=2).stderr


@pytest.fixture
def kiosk_user_tool(tmp_path):
    """Root's tool for a folder that belongs to `nobody`, who cannot enter pytest's own folders."""
    with tempfile.TemporaryDirectory() as parent:
        os.chmod(parent, 0o755)
        tool = AdminTool(tmp_path / "settings", kiosk_user="nobody", app_user="daemon")
        tool.folder = Path(parent) / "lib" / "data"
        yield tool.init()


@needs_root
def test_root_leaves_every_file_to_kiosk_user(kiosk_user_tool, tmp_path):
    tool = kiosk_user_tool
    tool.add_user("anna")
    tool.run("backup", tmp_path / "backup", stdin="a long passphrase\n")
    assert (tmp_path / "backup").stat().st_uid == 0
    shutil.rmtree(tool.folder)
    tool.run("restore", tmp_path / "backup", stdin="wrong\n", status=2)
    assert not tool.folder.exists()
    tool.run("restore", tmp_path / "backup", stdin="a long passphrase\n")

    waiting = tool.start("verify", "anna")
    while waiting.poll() is None and not (tool.folder / "kiosk.db-shm").exists():
        os.sched_yield()
    waiting.kill()
    waiting.communicate()
    owners = {path.name: path.stat().st_uid for path in [tool.folder, *tool.folder.iterdir()]}
    assert {"site.key", "kiosk.db", "kiosk.db-wal", "kiosk.db-shm", "audit.note"} <= set(owners)
    assert set(owners.values()) == {pwd.getpwnam("nobody").pw_uid}
    tool.run("doctor")


@needs_root
@pytest.mark.parametrize("name", ["site.key", "kiosk.db", "kiosk.db-wal", "audit.note"])
def test_root_follows_no_link_in_the_users_folder(kiosk_user_tool, name):
    tool = kiosk_user_tool
    link, target = tool.folder / name, tool.folder.parent / "roots-file"
    content = link.read_bytes() if link.exists() else b""
    target.write_bytes(content)
    target.chmod(0o600)
    link.unlink(missing_ok=True)
    link.symlink_to(target)
    # Even with no kiosk_user in the settings, since the folder is not root's.
    AdminTool(tool.folder).run(
        "user", "add", "anna", "--name", "Anna", status=0 if name == "audit.note" else 5
    )
    assert (target.read_bytes(), target.stat().st_uid) == (content, 0)
