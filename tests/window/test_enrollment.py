"""Setting up the second factor, and taking the backup codes away."""

import subprocess
import time

import pytest
from staff import outcome

from support.admin_tool import PASSWORD
from support.displays import wait_until


def active(tool):
    return tool.json("user", "show", "anna")["totp_active"]


def clipboard(display):
    command = ["xclip", "-selection", "clipboard", "-out"]
    return subprocess.run(command, env=display.environment, capture_output=True, timeout=20).stdout.decode()


def to_backup_codes(kiosk):
    assert kiosk.sign_in() == ("enroll", "")
    assert kiosk.submit(kiosk.scan().code()) == ("backup_codes", "")
    return kiosk.read_backup_codes()


def test_forced_enrollment_counts_only_once_the_codes_are_saved(tool, start):
    kiosk = start(AZA_2FA_REQUIRED="1")
    abandoned_codes = to_backup_codes(kiosk)
    assert not {"print", "copy"} & set(kiosk.controls())
    kiosk.escape("sign_in")
    assert not active(tool)

    kiosk.sign_in()
    phone = kiosk.scan()
    assert kiosk.uri.startswith("otpauth://totp/Praxis%20M%C3%BCller:anna?")
    assert kiosk.submit(phone.wrong_code()) == ("enroll", "wrong_code")
    assert kiosk.submit(phone.totp.at(time.time() + 180)) == ("enroll", "phone_clock_ahead")
    assert kiosk.describe()["message_values"] in (["3:00"], ["2:30"])
    confirming_code = phone.code()
    assert kiosk.submit(confirming_code) == ("backup_codes", "")
    kiosk.read_backup_codes()
    kiosk.key("Return")
    kiosk.wait_for("backup_codes", message="confirm_saved_first")
    assert not active(tool)
    assert kiosk.submit(" ") == ("home", "")
    assert active(tool)
    kiosk.sign_out()

    assert kiosk.sign_in() == ("code", "")
    assert kiosk.submit(confirming_code) == ("code", "code_already_used")
    assert kiosk.submit(phone.totp.at(time.time() + 180)) == ("code", "wrong_code")
    assert kiosk.describe()["message_values"] == []
    assert kiosk.submit(abandoned_codes[0]) == ("code", "wrong_code")
    assert kiosk.submit(phone.code()) == ("home", "")


def glyphs_in(picture):
    """The picture's rows of dark characters, each as its left edge and its pixels."""
    ink = picture.convert("L").point(lambda value: 255 * (value < 140))

    def spans(flags):
        edges = [at for at, pair in enumerate(zip([0, *flags], [*flags, 0])) if pair[0] != pair[1]]
        return zip(edges[::2], edges[1::2])

    rows = [ink.crop((0, top, ink.width, bottom)) for top, bottom in spans(ink.getprojection()[1])]
    cut = [[(a, row.crop((a, 0, b, row.height))) for a, b in spans(row.getprojection()[0])] for row in rows]
    return [
        [(left + glyph.width / 2, glyph.crop(glyph.getbbox()).tobytes()) for left, glyph in row]
        for row in cut
    ]


def test_the_revealed_secret_is_that_of_the_qr_code_in_groups_of_four(tool, start):
    kiosk = start(AZA_2FA_REQUIRED="1")
    kiosk.sign_in()
    phone = kiosk.scan()
    _, top, _, height = kiosk.describe()["qr_code"]
    button = kiosk.rect("reveal")
    kiosk.click("reveal")
    kiosk.wait_for(predicate=lambda seen: "qr_code" not in seen)
    with pytest.raises(LookupError):
        kiosk.read_qr()

    rows = glyphs_in(kiosk.screenshot().crop((button.x, top, button.x + button.width, top + height)))
    assert [len(row) for row in rows] == [8] * 4
    for row in rows:
        gaps = [right[0] - left[0] for left, right in zip(row, row[1:])]
        assert gaps.index(max(gaps)) == 3
    # Without reading them: two glyphs are alike exactly where the secret repeats a character.
    shapes = [shape for row in rows for _, shape in row]
    assert [shapes.index(shape) for shape in shapes] == [phone.secret.index(each) for each in phone.secret]

    kiosk.click("reveal")
    assert kiosk.scan().secret == phone.secret


def test_the_codes_leave_by_printer_and_by_a_copy_that_clears_itself(tool, start, stopwatch, tmp_path):
    sheet, jam = tmp_path / "sheet", tmp_path / "jam"
    # Echoes the codes on both outputs, as a careless printer script might.
    tool.configure(print_command=["sh", "-c", 'tee "$0"; cat "$0" >&2; test ! -e "$1"', str(sheet), str(jam)])
    kiosk = start("--windowed", AZA_2FA_REQUIRED="1", **stopwatch.environment)
    codes = to_backup_codes(kiosk)

    def print_them():
        return outcome(kiosk.answer_to(lambda: kiosk.click("print")))

    assert print_them() == ("backup_codes", "codes_printed")
    assert sheet.read_text().splitlines() == ["Praxis Müller backup codes", *codes]
    jam.touch()
    assert print_them() == ("backup_codes", "print_failed")
    assert "print_command ended with status 1" in kiosk.output()

    kiosk.click("copy")
    kiosk.wait_for(message="codes_copied")
    assert clipboard(kiosk.display) == sheet.read_text()
    stopwatch.advance(45)
    wait_until(lambda: clipboard(kiosk.display) == "", "the copy to expire")

    kiosk.click("copy")
    wait_until(lambda: clipboard(kiosk.display), "the second copy")
    assert kiosk.submit(" ")[0] == "home"
    kiosk.sign_out()
    assert clipboard(kiosk.display) == ""
    assert tool.verify("anna", PASSWORD, codes[-1]) == 0


def test_the_print_command_gets_ordinary_signals_and_may_be_missing(tool, start, tmp_path):
    script, status = tmp_path / "print", tmp_path / "status"
    tool.configure(print_command=[str(script), "/proc/self/status", str(status)])
    kiosk = start(AZA_2FA_REQUIRED="1")
    to_backup_codes(kiosk)
    assert kiosk.answer_to(lambda: kiosk.click("print"))["message"] == "print_failed"
    assert f"print_command: {script}" in kiosk.output()

    script.symlink_to("/bin/cp")
    assert kiosk.answer_to(lambda: kiosk.click("print"))["message"] == "codes_printed"
    masks = dict(line.split(":\t") for line in status.read_text().splitlines() if line.startswith("Sig"))
    # The signals above 31 are the C library's own.
    assert [int(masks[name], 16) % 2**31 for name in ("SigBlk", "SigIgn")] == [0, 0]
