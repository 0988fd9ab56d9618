"""How a person gets an account: as the first one, by invitation, after a reset, or from the old app."""

from staff import OTHER_PASSWORD

from support.admin_tool import PASSWORD


def test_the_first_account_is_offered_only_in_a_window_and_only_once(blank, start):
    start(screen="empty_store").stop()
    assert [file.name for file in blank.folder.iterdir()] == ["config.json"]

    kiosk = start("--windowed", screen="first_account")
    kiosk.type(f"anna\nAnna Beispiel\n{PASSWORD}\n{OTHER_PASSWORD}\n")
    kiosk.wait_for("first_account", message="passwords_differ")
    for password, reason in {
        "k7#qZ": "password_too_short",
        "password1": "password_common",
        "AnnaBeispiel": "password_personal",
        "abcdefghijkl": "password_pattern",
    }.items():
        assert kiosk.submit(password, password) == ("first_account", reason)
    assert blank.json("user", "list") == []
    assert kiosk.submit(PASSWORD, PASSWORD) == ("home", "")
    assert blank.json("user", "show", "anna")["name"] == "Anna Beispiel"

    blank.run("user", "remove", "anna")
    kiosk.wait_for("sign_in", message="session_revoked")
    kiosk.stop()
    start("--windowed", screen="sign_in")


def warning_lines(kiosk):
    """The number of amber bars in the summary, which takes the left of the home screen."""
    picture = kiosk.screenshot()
    column = [picture.getpixel((picture.width // 3, y)) for y in range(picture.height)]
    amber = {y for y, (red, _, blue) in enumerate(column) if red - blue > 15}
    return sum(all(y - gap not in amber for gap in (1, 2, 3)) for y in amber)


def redeem(kiosk, invitation, password):
    kiosk.secrets.add(invitation)
    kiosk.open("invitation", "invitation")
    assert kiosk.submit(invitation.lower()) == ("new_password", "")
    return kiosk.submit(password, password)


def test_an_invitation_and_a_reset_with_its_recap(blank, start):
    invitation = blank.init().invite("anna")
    kiosk = start(AZA_2FA_REQUIRED="1")
    assert redeem(kiosk, invitation, PASSWORD) == ("enroll", "")
    old_phone, _ = kiosk.enroll()
    kiosk.wait_for("home")
    assert warning_lines(kiosk) == 0
    kiosk.sign_out()
    kiosk.open("invitation", "invitation")
    assert kiosk.submit(invitation) == ("invitation", "wrong_invitation")
    kiosk.stop()

    # Whoever had a second factor enrolls again, even where it is optional.
    kiosk = start()
    assert kiosk.sign_in(password=OTHER_PASSWORD) == ("sign_in", "wrong_password")
    reset = blank.json("user", "reset", "anna", "--verified-by", "reception", "--reason", "lost phone")
    assert kiosk.submit(PASSWORD) == ("sign_in", "wrong_password")
    assert redeem(kiosk, reset["invitation"], OTHER_PASSWORD) == ("enroll", "")
    phone, _ = kiosk.enroll()
    kiosk.wait_for("home")
    assert warning_lines(kiosk) == 2, "the failed attempts, and the reset"
    kiosk.sign_out()

    kiosk.sign_in(password=OTHER_PASSWORD)
    assert kiosk.submit(phone.code()) == ("home", "")
    assert warning_lines(kiosk) == 0
    assert blank.verify("anna", OTHER_PASSWORD, old_phone.code()) == 1


def test_an_imported_profile_keeps_its_password_phone_and_codes(blank, start):
    sample = blank.init().import_sample("anna")
    kiosk = start()
    phone = kiosk.use_sample(sample)
    assert kiosk.sign_in(password=sample["password"]) == ("code", "")
    assert kiosk.submit(sample["spent_backup_code"]) == ("code", "wrong_code")
    assert kiosk.submit(phone.code()) == ("home", "renewal_advised")
    kiosk.sign_out()

    code = sample["unused_backup_codes"][0]
    kiosk.sign_in(password=sample["password"])
    assert kiosk.submit(f"{code[:4]}-{code[4:]}".lower())[0] == "home"
    kiosk.sign_out()
    kiosk.sign_in(password=sample["password"])
    assert kiosk.submit(code) == ("code", "wrong_code")
