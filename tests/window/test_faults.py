"""What the screen says when settings, clock, key or store are wrong, and when somebody guesses."""

import resource
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest
from staff import OTHER_PASSWORD, Staff

from support.admin_tool import PASSWORD, AdminTool


def test_bad_settings_stop_the_start_and_are_named(blank, display):
    for settings, environment, culprit in [
        ("{}", {"AZA_2FA_ENABLED": "maybe"}, "AZA_2FA_ENABLED"),
        ("{}", {"AZA_2FA_REQUIRED": ""}, "AZA_2FA_REQUIRED"),
        ('{"langauge": "de"}', {}, "langauge"),
        ('{"screen_timeout_seconds": 0}', {}, "screen_timeout_seconds"),
        ('{"issuer": ', {}, "config.json"),
    ]:
        blank.config.write_text(settings)
        with Staff(display, blank.folder, "--windowed", env=environment) as kiosk:
            assert kiosk.process.wait(20) == 2
            assert culprit in kiosk.output() and not kiosk.describe()
    assert list(blank.folder.iterdir()) == [blank.config]


def remove_key(folder):
    (folder / "site.key").unlink()


def swap_key(folder):
    other = AdminTool(folder.with_name("other")).init()
    (other.folder / "site.key").replace(folder / "site.key")


def remove_store(folder):
    (folder / "kiosk.db").unlink()


def raise_version(folder):
    with closing(sqlite3.connect(folder / "kiosk.db")) as store:
        store.execute("PRAGMA user_version = 999")


def contents(folder):
    return {file: file.read_bytes() for file in folder.iterdir()}


@pytest.mark.parametrize(
    "damage, message",
    [
        (remove_key, "missing_key"),
        (swap_key, "wrong_key"),
        (remove_store, "missing_store"),
        (raise_version, "newer_store"),
    ],
)
def test_a_fault_of_key_or_store_is_shown_and_changes_nothing(tool, start, damage, message):
    damage(tool.folder)
    before = contents(tool.folder)
    kiosk = start("--windowed", screen="out_of_service")
    assert kiosk.describe()["message"] == message
    kiosk.type(f"anna\n{PASSWORD}\n")
    kiosk.stop()
    assert contents(tool.folder) == before


def test_putting_the_right_key_back_needs_no_restart(tool, start):
    key = tool.folder / "site.key"
    kept = key.rename(tool.folder.with_name("kept.key"))
    kiosk = start(screen="out_of_service")
    swap_key(tool.folder)
    kiosk.wait_for(message="wrong_key")
    kept.replace(key)
    assert kiosk.sign_in() == ("home", "")


def test_the_limit_survives_a_kill_and_counts_down(tool, start):
    sample = tool.import_sample("berta")
    kiosk = start()
    phone = kiosk.use_sample(sample)
    kiosk.sign_in("berta", sample["password"])
    for _ in range(5):
        assert kiosk.submit(phone.wrong_code()) == ("code", "wrong_code")
    kiosk.process.kill()
    kiosk.stop()

    kiosk = start()
    kiosk.sign_in("berta", sample["password"])
    assert kiosk.submit(phone.code()) == ("code", "limited")
    left = kiosk.describe()["wait_seconds"]
    assert 200 < left <= 300
    kiosk.wait_for(message="limited", predicate=lambda seen: seen["wait_seconds"] < left)


def test_a_store_that_cannot_grow_admits_nobody_and_says_why(tool, start):
    kiosk = start(AZA_2FA_REQUIRED="1")
    kiosk.sign_in()
    kiosk.submit(kiosk.scan().code())
    codes = kiosk.read_backup_codes()
    size = (tool.folder / "kiosk.db-wal").stat().st_size
    limits = resource.prlimit(kiosk.process.pid, resource.RLIMIT_FSIZE)
    resource.prlimit(kiosk.process.pid, resource.RLIMIT_FSIZE, (size, limits[1]))
    assert kiosk.submit(" ") == ("backup_codes", "storage_fault")
    assert not tool.json("user", "show", "anna")["totp_active"]

    resource.prlimit(kiosk.process.pid, resource.RLIMIT_FSIZE, limits)
    assert kiosk.answer_to(lambda: kiosk.click("submit"))["screen"] == "home"
    assert tool.verify("anna", PASSWORD, codes[0]) == 0
    tool.run("audit", "verify")


def test_a_clock_of_1970_is_named_and_backup_codes_work(tool, start):
    sample = tool.import_sample("berta")
    library = next(Path("/usr/lib").glob("*/faketime/libfaketimeMT.so.1"))
    kiosk = start(LD_PRELOAD=str(library), FAKETIME="@1970-01-01 12:00:00", FAKETIME_DONT_FAKE_MONOTONIC="1")
    phone = kiosk.use_sample(sample)
    kiosk.wait_for("sign_in", message="terminal_clock_wrong")
    kiosk.sign_in("berta", sample["password"])
    assert kiosk.submit(phone.code()) == ("code", "terminal_clock_wrong")
    assert kiosk.submit(sample["unused_backup_codes"][0])[0] == "home"


def test_a_password_in_the_name_field_is_kept_nowhere(tool, start):
    kiosk = start()
    at_rest = kiosk.describe()
    empty = kiosk.picture_of("name")
    kiosk.type(PASSWORD)
    kiosk.wait_for_picture("name", empty, same=False)
    assert kiosk.describe() == at_rest, "not even the length of the text is described"
    assert kiosk.submit("", OTHER_PASSWORD) == ("sign_in", "wrong_password")
    (entry,) = tool.json("audit", "list", "--last", "1")
    assert entry["outcome"] != "granted" and PASSWORD.lower() not in str(entry).lower()
    # The fixture searches the files and the output.


def test_too_little_memory_is_named_and_not_held_against_the_owner(tool, start):
    kiosk = start()
    kiosk.sign_in()
    kiosk.sign_out()
    before = resource.prlimit(kiosk.process.pid, resource.RLIMIT_AS)
    pages = int(Path(f"/proc/{kiosk.process.pid}/statm").read_text().split()[0])
    # Room for a frame, and not for the 64 MiB of Argon2id.
    room = pages * resource.getpagesize() + 24 * 2**20
    resource.prlimit(kiosk.process.pid, resource.RLIMIT_AS, (room, before[1]))
    assert kiosk.sign_in() == ("sign_in", "out_of_memory")
    for _ in range(5):
        assert kiosk.submit(PASSWORD) == ("sign_in", "out_of_memory")
    resource.prlimit(kiosk.process.pid, resource.RLIMIT_AS, before)
    assert kiosk.submit(PASSWORD) == ("home", "")
