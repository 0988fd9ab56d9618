"""Every screen returns to an empty sign-in by itself, after a warning."""

from support.admin_tool import PASSWORD
from support.displays import wait_until


def test_each_screen_warns_and_then_starts_over(tool, start, stopwatch):
    sample = tool.import_sample("berta")
    kiosk = start(**stopwatch.environment)
    kiosk.use_sample(sample)
    empty = {field: kiosk.picture_of(field) for field in ("name", "password")}

    def walk_away(screen, patience, warning):
        kiosk.wait_for(screen, busy=False)
        stopwatch.advance(patience - 14)
        # A screen that gave up too early would have no warning left to show.
        kiosk.wait_for(screen, message=warning)
        stopwatch.advance(14)
        kiosk.wait_for("sign_in", message="")
        for field, picture in empty.items():
            kiosk.wait_for_picture(field, picture)

    kiosk.type(f"anna\n{PASSWORD}\t")
    kiosk.wait_for(predicate=lambda seen: seen["focus"] not in empty)
    walk_away("sign_in", 60, "timeout_warning")

    kiosk.sign_in("berta", sample["password"])
    walk_away("code", 60, "timeout_warning")

    kiosk.sign_in()
    kiosk.open("enable_2fa", "confirm_password")
    kiosk.submit(PASSWORD)
    kiosk.scan()
    walk_away("enroll", 300, "sign_out_warning")
    wait_until(lambda: tool.json("audit", "list")[-1]["detail"] == "timeout", "the audit entry")


def test_a_key_holds_the_screen_and_abandoned_codes_never_count(tool, start):
    tool.configure(enrollment_timeout_seconds=5)
    kiosk = start(AZA_2FA_REQUIRED="1")
    kiosk.sign_in()
    kiosk.submit(kiosk.scan().code())
    kiosk.wait_for("backup_codes", message="timeout_warning")
    kiosk.key("space")
    kiosk.wait_for("backup_codes", message="")
    kiosk.wait_for("sign_in")
    assert not tool.json("user", "show", "anna")["totp_active"]


def test_a_suspend_locks_at_once(tool, start, stopwatch, tmp_path):
    slept = tmp_path / "slept"
    kiosk = start(**stopwatch.environment, SLEPT_SECONDS=str(slept))
    kiosk.sign_in()
    kiosk.wait_for("home")
    slept.write_bytes(bytes(20))
    kiosk.wait_for("locked")
