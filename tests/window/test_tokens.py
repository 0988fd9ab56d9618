"""Hardware tokens, several authenticators and the first day, with codes from pyotp."""

import time

import pytest
from staff import outcome

from support.admin_tool import PASSWORD, AdminTool
from support.tokens import TRANSPORT_KEY, TRANSPORT_PASSPHRASE, Token, entra_csv, privacyidea_csv, write_pskc

REQUIRED = {"AZA_2FA_REQUIRED": "1"}
PIN = "482916"
BADGE = "04A1B2C3D4"


def deliver(tool, tmp_path_factory, *tokens):
    file = tmp_path_factory.mktemp("delivery") / "tokens.csv"
    file.write_text(privacyidea_csv(list(tokens)))
    tool.run("import", "tokens", file)


def holders(tool):
    return {token["serial"]: token["holder"] for token in tool.json("token", "list")}


def removable(kiosk):
    return [control for control in kiosk.controls() if control.startswith("remove.")]


def enroll_with(kiosk, token, user="anna"):
    """Up to the backup codes."""
    kiosk.type(f"{user}\n{PASSWORD}\n")
    kiosk.wait_for("enroll", busy=False)
    kiosk.open("use_token", "token")
    kiosk.secrets |= {token.seed, token.base32, token.seed.hex()}
    assert kiosk.submit(token.serial, token.code()) == ("backup_codes", "")


def test_tokens_of_every_format_sign_in_and_outlast_rotation_and_restore(tool, start, tmp_path_factory):
    folder = tmp_path_factory.mktemp("delivery")
    tokens = {
        "anna": Token("0001", period=60),
        "beat": Token("0002", 8, 30, "sha512"),
        "carla": Token("0003", 6, 60, "sha256"),
        "dora": Token("AB-4", 8, 60),
        "emil": Token("AB-5", 8, 30, "sha256"),
    }
    anna, beat, carla, dora, emil = ([token] for token in tokens.values())
    (folder / "entra.csv").write_text(entra_csv(anna))
    (folder / "privacyidea.csv").write_text(privacyidea_csv(beat))
    for file, line in [
        (folder / "entra.csv", ""),
        (folder / "privacyidea.csv", ""),
        (write_pskc(folder / "plain.xml", carla), ""),
        (write_pskc(folder / "key.xml", dora, "key"), TRANSPORT_KEY.hex()),
        (write_pskc(folder / "passphrase.xml", emil, "passphrase"), TRANSPORT_PASSPHRASE),
    ]:
        tool.run("import", "tokens", file, stdin=line)
    kiosk = start(**REQUIRED)
    for user, token in tokens.items():
        if user != "anna":
            tool.add_user(user)
        enroll_with(kiosk, token, user)
        assert kiosk.submit(" ")[0] == "home"
        kiosk.sign_out()
    assert holders(tool) == {token.serial: user for user, token in tokens.items()}

    tool.run("key", "rotate")
    tool.run("backup", folder / "backup", stdin=PASSWORD)
    restored = AdminTool(folder / "restored")
    restored.run("restore", folder / "backup", stdin=PASSWORD)
    for user, token in tokens.items():
        code = token.code(1)
        assert [restored.verify(user, PASSWORD, code) for _ in range(2)] == [0, 1]
    assert kiosk.sign_in("emil") == ("code", "")
    assert kiosk.press_code(tokens["emil"].code(1))[0] == "home"


def test_a_mistyped_serial_is_mended_and_a_drifted_token_takes_two_codes(tool, start, tmp_path_factory):
    token = Token("0012345")
    deliver(tool, tmp_path_factory, token)
    kiosk = start(**REQUIRED)
    kiosk.sign_in()
    secret = kiosk.scan().secret
    kiosk.open("use_token", "token")
    kiosk.open("use_phone", "enroll")
    assert kiosk.scan().secret == secret
    kiosk.open("use_token", "token")

    now = time.time()
    assert kiosk.submit("001234", token.code(20, now)) == ("token", "token_unknown")
    kiosk.wait_for(predicate=lambda seen: seen["focus"] == "serial")
    assert kiosk.submit("5", token.code(20, now)) == ("token", "wrong_code")
    assert kiosk.submit(token.code(21, now)) == ("backup_codes", "")
    assert kiosk.submit(" ")[0] == "home"
    kiosk.sign_out()

    assert kiosk.sign_in() == ("code", "")
    assert kiosk.submit(token.code(40, now)) == ("code", "wrong_code")
    assert kiosk.submit(token.code(41, now))[0] == "home"


def test_the_profile_adds_lists_and_removes_and_the_manager_sees_the_holder(tool, start, tmp_path_factory):
    token = Token("0001", 8)
    deliver(tool, tmp_path_factory, token, Token("0002"))
    tool.run("user", "role", "anna", "admin")
    kiosk = start(**REQUIRED)
    kiosk.sign_in()
    first, codes = kiosk.enroll()

    def begin(control):
        kiosk.open(control, "confirm_password")
        assert kiosk.submit(PASSWORD) == ("code", "")

    kiosk.open("profile", "profile")
    kiosk.open("authenticators", "authenticators")
    assert removable(kiosk) == []
    begin("add_token")
    assert kiosk.submit(codes.pop()) == ("token", "")
    assert kiosk.submit(token.serial, token.code()) == ("authenticators", "saved")
    begin("add_phone")
    # The token was used last, so the pad waits for eight digits until it is told otherwise.
    assert kiosk.press_code(token.code(1)) == ("enroll", "")
    second = kiosk.scan()
    assert kiosk.submit(second.code()) == ("authenticators", "saved")
    assert removable(kiosk) == ["remove.phone.1", "remove.phone.2", "remove.token.0001"]

    begin("remove.phone.1")
    assert kiosk.submit(second.code()) == ("authenticators", "saved")
    assert removable(kiosk) == ["remove.phone.2", "remove.token.0001"]
    assert tool.verify("anna", PASSWORD, first.code()) == 1

    kiosk.open("back", "profile")
    begin("administration")
    assert kiosk.submit(codes.pop()) == ("admin_people", "")
    kiosk.open("tokens", "admin_tokens")
    kiosk.wait_for(control="token.0001")
    kiosk.open("token.0001", "admin_person")
    assert holders(tool) == {"0001": "anna", "0002": ""}


def test_pin_and_badge_are_set_on_the_first_day(tool, start, tmp_path_factory):
    token = Token("0001")
    deliver(tool, tmp_path_factory, token)
    tool.configure(quick_return_hours=8)
    kiosk = start(**REQUIRED)
    enroll_with(kiosk, token)
    assert kiosk.submit(" ") == ("new_pin", "")
    assert kiosk.submit(PIN, PIN) == ("link_badge", "")
    assert kiosk.submit(BADGE)[0] == "home"
    kiosk.sign_out()
    assert kiosk.submit(BADGE) == ("pin", "")
    assert kiosk.submit(PIN)[0] == "home"


@pytest.mark.parametrize("ending, screen", [("Escape", "home"), ("super+l", "sign_in"), (None, "sign_in")])
def test_the_offer_is_skipped_by_one_key_and_ended_by_a_lock_or_a_time_out(
    tool, start, stopwatch, ending, screen
):
    tool.configure(quick_return_hours=8)
    kiosk = start(**REQUIRED, **stopwatch.environment)
    kiosk.type(f"anna\n{PASSWORD}\n")
    kiosk.enroll()
    kiosk.wait_for("new_pin", busy=False, control="skip")
    if ending:
        kiosk.key(ending)
    else:
        stopwatch.advance(600)
    assert outcome(kiosk.wait_for(screen, busy=False))[1] == ""
    anna = tool.json("user", "show", "anna")
    assert anna["totp_active"] and not anna["has_pin"]
