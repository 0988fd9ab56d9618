"""What the running kiosk keeps. It is not dumpable, so only root can look."""

import hashlib
import re
from pathlib import Path

import pytest
from staff import OTHER_PASSWORD

from support.admin_tool import PASSWORD
from support.displays import wait_until
from support.footprint import RepeatedSignIns

REGION = re.compile(r"^(\w+)-(\w+) .*?^Anonymous: +(\d+) .*?^Swap: +(\d+) .*?^VmFlags:(.*?)$", re.M | re.S)
CAP_SYS_PTRACE = 19


@pytest.fixture(autouse=True)
def may_read_processes():
    capabilities = re.search(r"CapEff:\t(\w+)", Path("/proc/self/status").read_text())[1]
    if not int(capabilities, 16) >> CAP_SYS_PTRACE & 1:
        pytest.skip("NOT TESTED: this container lets not even root read another process (CAP_SYS_PTRACE)")


def written_regions(process):
    """All that the process can have written to, even where it has since made it unreadable."""
    with open(f"/proc/{process}/mem", "rb", buffering=0) as memory:
        for start, end, own, swapped, flags in REGION.findall(Path(f"/proc/{process}/smaps").read_text()):
            if int(own) or int(swapped) or {"sh", "wr"} <= set(flags.split()):
                try:
                    memory.seek(int(start, 16))
                    yield memory.read(int(end, 16) - int(start, 16))
                except OSError:
                    continue  # Unmapped since the list was read.


def traces_of(secret):
    """The allocator overwrites the start of a freed block, so each half of a long secret counts too."""
    if isinstance(secret, str) and secret.startswith("otpauth:"):
        return [secret.encode()]
    parts = [secret[: len(secret) // 2], secret[len(secret) // 2 :]] if len(secret) >= 16 else [secret]
    if isinstance(secret, bytes):
        return parts
    digest = hashlib.sha256(secret.encode())
    encoded = [part.encode(encoding) for part in parts for encoding in ("utf-8", "utf-32-le")]
    return [*encoded, secret.lower().encode(), digest.digest(), digest.hexdigest().encode()]


def in_memory(kiosk):
    # Most of it is runs of zeros and of background pixels, which would only slow the search.
    pages = set()
    for region in written_regions(kiosk.process.pid):
        pages.update(region[at : at + 4096 + 256] for at in range(0, len(region), 4096))
    memory = b"".join(pages)
    return {secret for secret in kiosk.secrets if any(trace in memory for trace in traces_of(secret))}


def assert_forgotten(kiosk):
    kiosk.wait_for("sign_in", busy=False)
    # The worker may still be recording the sign-out.
    wait_until(lambda: not in_memory(kiosk), lambda: f"the kiosk to forget {in_memory(kiosk)}", timeout=5)


def test_nothing_of_an_enrollment_and_its_changes_outlives_the_sign_out(tool, start):
    tool.configure(print_command=["cat"])
    kiosk = start("--windowed", AZA_2FA_REQUIRED="1")
    kiosk.type(f"anna\n{PASSWORD}\t")
    kiosk.wait_for(predicate=lambda seen: seen["focus"] not in ("name", "password"))
    assert in_memory(kiosk) == {PASSWORD}, "the search finds what is there"
    kiosk.answer_to(lambda: kiosk.click("submit"))
    phone = kiosk.scan()
    kiosk.click("reveal")
    assert in_memory(kiosk) >= {phone.secret, phone.raw_secret, kiosk.uri}
    kiosk.submit(phone.code())
    codes = kiosk.read_backup_codes()
    assert in_memory(kiosk) >= set(codes)
    kiosk.answer_to(lambda: kiosk.click("print"))
    kiosk.click("copy")
    kiosk.wait_for(message="codes_copied")
    assert codes[0] in kiosk.display.run("xclip", "-selection", "clipboard", "-out")
    kiosk.submit(" ")
    kiosk.sign_out()
    assert_forgotten(kiosk)

    kiosk.sign_in()
    kiosk.submit(codes[0].lower())
    kiosk.open("profile", "profile")
    kiosk.open("change_password", "confirm_password")
    assert kiosk.submit(PASSWORD) == ("code", "")
    assert kiosk.submit(codes[1]) == ("new_password", "")
    assert kiosk.submit(OTHER_PASSWORD, OTHER_PASSWORD) == ("profile", "saved")
    kiosk.sign_out()
    assert_forgotten(kiosk)


def test_nothing_outlives_a_legacy_upgrade_or_a_time_out(tool, start, stopwatch):
    def walk_away():
        stopwatch.advance(300)
        kiosk.wait_for("sign_in", message="", predicate=lambda seen: seen["focus"] == "name")
        assert_forgotten(kiosk)

    sample = tool.import_sample("berta")
    kiosk = start(AZA_2FA_REQUIRED="1", **stopwatch.environment)
    phone = kiosk.use_sample(sample)
    kiosk.sign_in("berta", sample["password"])
    assert kiosk.submit(phone.code())[0] == "home"
    kiosk.sign_out()
    assert_forgotten(kiosk)

    assert kiosk.sign_in(PASSWORD, OTHER_PASSWORD) == ("sign_in", "wrong_password")
    assert PASSWORD in in_memory(kiosk), "it still stands in the name field"
    walk_away()

    kiosk.sign_in()
    kiosk.submit(kiosk.scan().code())
    kiosk.read_backup_codes()
    walk_away()


def test_sign_ins_grow_neither_memory_nor_descriptors_nor_textures(display, tmp_path):
    with RepeatedSignIns(display, tmp_path) as kiosk:
        warm, later = kiosk.repeat(6), kiosk.repeat(10)
    assert later.textures_made >= warm.textures_made + 4, "two enrollments, each with two QR codes"
    assert (later.textures, later.descriptors) == (warm.textures, warm.descriptors)
    # Each secret has mappings of its own, so one that is lost at each sign-in shows here.
    assert later.mappings - warm.mappings < 10
    # Memory swings by a megabyte from one sign-in to another.
    assert later.memory_kib - warm.memory_kib < 1536


def test_an_invitation_outlives_neither_its_screen_nor_a_time_out(tool, start, stopwatch, tmp_path_factory):
    sheet = tmp_path_factory.mktemp("printer") / "sheet"
    tool.configure(print_command=["dd", "status=none", f"of={sheet}"])
    sample = tool.import_sample("berta")
    tool.run("user", "role", "berta", "admin")
    kiosk = start(**stopwatch.environment)
    kiosk.use_sample(sample)
    kiosk.sign_in("berta", sample["password"])
    kiosk.submit(sample["unused_backup_codes"][0])
    kiosk.open("administration", "confirm_password")
    kiosk.submit(sample["password"])
    kiosk.submit(sample["unused_backup_codes"][1])
    kiosk.open("person.anna", "admin_person")
    kiosk.open("reset", "admin_reset")
    kiosk.click("photo_id")

    def invite(control):
        kiosk.open(control, "admin_invitation")
        kiosk.answer_to(lambda: kiosk.click("print"))
        code = re.search(r"^\w{4}-\w{4}-\w{4}$", sheet.read_text(), re.MULTILINE).group()
        kiosk.secrets |= {code, code.replace("-", "")}
        assert code in in_memory(kiosk)
        return code

    first = invite("submit")
    kiosk.open("done", "admin_person")
    assert first not in in_memory(kiosk)
    invite("reinvite")
    stopwatch.advance(61)
    assert_forgotten(kiosk)
