"""Every action of the profile, by keyboard alone, and the switches that govern the second factor."""

import re

import pytest
from staff import OTHER_PASSWORD

from support.admin_tool import PASSWORD

SECOND_FACTOR_BUTTONS = {"enable_2fa", "disable_2fa", "new_phone", "new_backup_codes"}


def choose(kiosk, control, screen):
    unfocused = kiosk.picture_of(control)
    kiosk.tab_to(control)
    assert kiosk.picture_of(control) != unfocused, "the focus must show"
    kiosk.key("Return")
    kiosk.wait_for(screen, busy=False)


def begin(kiosk, change, password, code):
    choose(kiosk, change, "confirm_password")
    assert kiosk.submit(password) == ("code", "")
    return kiosk.submit(code)


def save_codes(kiosk):
    kiosk.tab_to("qr_code")
    kiosk.key("space")
    kiosk.wait_for(predicate=lambda seen: "qr_code" in seen)
    codes = re.findall("[0-9A-F]{8}", kiosk.read_qr())
    kiosk.secrets |= set(codes)
    kiosk.tab_to("saved")
    assert kiosk.submit(" ")[0] == "profile"
    return codes


def test_every_change_in_the_profile_by_keyboard_alone(tool, start):
    kiosk = start()
    assert kiosk.sign_in("Anna ") == ("home", "")
    choose(kiosk, "profile", "profile")

    choose(kiosk, "edit_profile", "edit_profile")
    kiosk.key("ctrl+u")
    assert kiosk.submit("Dr. Anna Muster", "Cardiology", "Lakeside") == ("profile", "saved")
    shown = tool.json("user", "show", "anna")
    assert (shown["name"], shown["specialty"], shown["clinic"]) == (
        "Dr. Anna Muster",
        "Cardiology",
        "Lakeside",
    )

    choose(kiosk, "enable_2fa", "confirm_password")
    assert kiosk.submit(OTHER_PASSWORD) == ("confirm_password", "wrong_password")
    kiosk.submit(PASSWORD)
    old_phone = kiosk.scan()
    kiosk.submit(old_phone.code())
    first_codes = save_codes(kiosk)
    assert kiosk.describe()["message"] == "two_factor_switched_on"

    # An abandoned move leaves the old codes working, as the second try shows.
    assert begin(kiosk, "new_phone", PASSWORD, first_codes[0]) == ("enroll", "")
    kiosk.escape("profile")
    assert begin(kiosk, "new_phone", PASSWORD, first_codes[1]) == ("enroll", "")
    phone = kiosk.scan()
    kiosk.submit(phone.code())
    second_codes = save_codes(kiosk)

    assert begin(kiosk, "change_password", PASSWORD, second_codes[1]) == ("new_password", "")
    assert kiosk.submit(OTHER_PASSWORD, OTHER_PASSWORD) == ("profile", "saved")
    assert tool.verify("anna", PASSWORD, second_codes[2]) == 1

    assert begin(kiosk, "new_backup_codes", OTHER_PASSWORD, old_phone.totp.now()) == ("code", "wrong_code")
    assert kiosk.submit(first_codes[2]) == ("code", "wrong_code")
    assert kiosk.submit(phone.code()) == ("backup_codes", "")
    third_codes = save_codes(kiosk)

    assert begin(kiosk, "disable_2fa", OTHER_PASSWORD, second_codes[0]) == ("code", "wrong_code")
    assert kiosk.submit(third_codes[0]) == ("profile", "two_factor_switched_off")
    kiosk.escape("home")
    choose(kiosk, "sign_out", "sign_in")
    assert kiosk.sign_in(password=OTHER_PASSWORD) == ("home", "")
    tool.run("audit", "verify")


def test_few_codes_bring_a_warning_and_the_last_one_replaces_a_lost_phone(tool, start):
    kiosk = start(AZA_2FA_REQUIRED="1")
    kiosk.sign_in()
    _, codes = kiosk.enroll()
    for code in codes[:4]:
        assert tool.verify("anna", PASSWORD, code) == 0
    for code, warning in zip(codes[4:], ([], ["2"], ["1"], ["0"])):
        kiosk.sign_out()
        kiosk.sign_in()
        assert kiosk.submit(code) == ("home", "few_backup_codes" if warning else "")
        assert kiosk.describe()["message_values"] == warning

    kiosk.open("profile", "profile")
    kiosk.open("new_phone", "confirm_password")
    assert kiosk.submit(PASSWORD) == ("enroll", "")
    kiosk.enroll()
    assert kiosk.open("done", "home")["message"] == ""


@pytest.mark.parametrize(
    "enabled, required, without_phone, with_phone, buttons",
    [
        ("0", "0", "home", "home", set()),
        ("Off", "YES", "home", "home", set()),
        ("true", "no", "home", "code", {"disable_2fa", "new_phone", "new_backup_codes"}),
        ("1", "on", "enroll", "code", {"new_phone", "new_backup_codes"}),
    ],
)
def test_the_four_combinations_of_switches(
    tool, start, enabled, required, without_phone, with_phone, buttons
):
    sample = tool.import_sample("berta")
    kiosk = start(AZA_2FA_ENABLED=enabled, AZA_2FA_REQUIRED=required)
    phone = kiosk.use_sample(sample)
    assert kiosk.sign_in() == (without_phone, "")
    assert ("enable_2fa" in kiosk.controls()) == ("disable_2fa" in buttons)
    kiosk.sign_out() if without_phone == "home" else kiosk.escape("sign_in")

    assert kiosk.sign_in("berta", sample["password"])[0] == with_phone
    if with_phone == "code":
        kiosk.submit(phone.code())
    kiosk.open("profile", "profile")
    assert set(kiosk.controls()) & SECOND_FACTOR_BUTTONS == buttons
    assert tool.verify("berta", sample["password"], phone.code()) == 0, "the stored secret stays"
    assert tool.json("user", "show", "berta")["totp_active"]


def test_a_second_enrollment_says_when_to_delete_the_old_entry(tool, start):
    def begin_enrolling():
        kiosk.open("enable_2fa", "confirm_password")
        kiosk.submit(PASSWORD)
        return kiosk.describe()["hint"]

    kiosk = start()
    kiosk.sign_in()
    assert begin_enrolling() == ""
    _, codes = kiosk.enroll()
    kiosk.open("new_phone", "confirm_password")
    kiosk.submit(PASSWORD)
    assert kiosk.submit(codes[0]) == ("enroll", "") and kiosk.describe()["hint"] == "keep_old_entry"
    kiosk.escape("profile")
    kiosk.open("disable_2fa", "confirm_password")
    kiosk.submit(PASSWORD)
    assert kiosk.submit(codes[1]) == ("profile", "two_factor_switched_off")
    assert begin_enrolling() == "delete_old_entry"
