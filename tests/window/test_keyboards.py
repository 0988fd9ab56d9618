"""The number pad, several layouts, and badge readers, which are keyboards too."""

import subprocess

import pytest
from staff import outcome
from Xlib import X

from support.admin_tool import PASSWORD
from support.displays import wait_until

# Key codes are places on the keyboard, named here by what a US keyboard prints on them.
ENTER, CONTROL, SUPER, NUM_LOCK, L, U, V = 36, 37, 133, 77, 46, 30, 55
PAD = dict(zip("7894561230", (79, 80, 81, 83, 84, 85, 87, 88, 89, 90)))
ROWS = {10: "1234567890-=", 24: "qwertyuiop", 38: "asdfghjkl;", 52: "zxcvbnm"}
PLACES = {character: first + index for first, row in ROWS.items() for index, character in enumerate(row)}
NEXT_LAYOUT = 66


def num_lock(display):
    return bool(display.connection.screen().root.query_pointer().mask & X.Mod2Mask)


def test_the_terminal_starts_with_num_lock_on_and_a_window_leaves_it_alone(tool, start, display):
    start("--windowed").stop()
    assert not num_lock(display)
    start()
    display.key("shift")
    assert num_lock(display)


def test_the_number_pad_types_digits_with_num_lock_off(tool, start, display):
    tool.add_user("1234567890", "Tiefer-Brunnen-4802")
    kiosk = start("--windowed")
    assert not num_lock(display)
    display.strike(*(PAD[digit] for digit in "1234567890"), ENTER)
    kiosk.type("Tiefer-Brunnen-")
    assert (
        kiosk.answer_to(lambda: display.strike(*(PAD[digit] for digit in "4802"), ENTER))["screen"] == "home"
    )


@pytest.mark.parametrize("layouts", ["us,ru", "ru"])
def test_shortcuts_work_in_a_layout_without_latin_letters(tool, start, display, layouts):
    tool.configure(app_command=["sleep", "60"])
    kiosk = start()
    kiosk.sign_in()
    kiosk.wait_for("app")
    kiosk.key("super+l")
    kiosk.wait_for("locked", busy=False)
    kiosk.type(PASSWORD)
    use_russian(display, layouts)
    display.strike(ENTER)
    kiosk.wait_for("app")
    display.strike((SUPER, PLACES["k"]))
    kiosk.wait_for("app", predicate=lambda seen: seen["focus"] == "lock")
    display.strike((SUPER, L))
    kiosk.wait_for("locked")


def use_russian(display, layouts="us,ru"):
    display.run("setxkbmap", layouts, "-option", "grp:caps_toggle")
    display.strike(NEXT_LAYOUT)


def test_a_password_field_names_one_of_several_layouts_and_can_be_cleared_and_pasted_into(
    tool, start, display
):
    kiosk = start()
    kiosk.type("anna\n")
    kiosk.wait_for(busy=False, predicate=lambda seen: seen["focus"] == "password")
    plain = kiosk.picture_of("password")
    use_russian(display)
    kiosk.wait_for_picture("password", plain, same=False)
    kiosk.wait_for(predicate=lambda seen: seen["layout"] == "Russian")
    subprocess.run(
        ["xclip", "-selection", "clipboard"], input=PASSWORD.encode(), env=display.environment, check=True
    )
    wait_until(lambda: display.run("xclip", "-o", "-selection", "clipboard"), "the clipboard")
    assert kiosk.answer_to(lambda: display.strike(L, (CONTROL, U), (CONTROL, V), ENTER))["screen"] == "home"


def sign_in_where_badges_are_read(kiosk, screen, user="anna", password=PASSWORD):
    """There the name is a request of its own."""
    kiosk.type(f"{user}\n{password}\n")
    kiosk.wait_for(screen, busy=False)


def read_badge(kiosk, badge):
    return outcome(kiosk.answer_to(lambda: kiosk.display.strike(*(PLACES[each] for each in badge), ENTER)))


@pytest.fixture
def linking(tool, start):
    """A kiosk at which anna is asked for her badge."""
    tool.configure(quick_return_hours=8)
    kiosk = start(AZA_2FA_REQUIRED="1")
    sign_in_where_badges_are_read(kiosk, "enroll")
    _, codes = kiosk.enroll()
    kiosk.escape("home")
    kiosk.open("profile", "profile")
    kiosk.open("link_badge", "confirm_password")
    kiosk.submit(PASSWORD)
    assert kiosk.submit(codes[0]) == ("link_badge", "")
    return kiosk


def assert_names_anna(kiosk, badge, layouts):
    kiosk.key("super+l")
    kiosk.wait_for("locked", busy=False)
    for layout in layouts:
        kiosk.display.use_layout(layout)
        assert read_badge(kiosk, badge) == ("locked", "welcome_back"), layout


def test_a_badge_names_the_same_person_in_every_layout(linking):
    badge = ";04a2z=9c1y"
    linking.display.use_layout("ch")
    assert read_badge(linking, badge) == ("profile", "saved")
    assert_names_anna(linking, badge, ["fr", "ru", "us", "ch"])


@pytest.mark.parametrize("text, layouts", [("04a2y9", ["ch", "fr"]), ("à'qéwç", ["fr"])])
def test_a_badge_that_was_linked_as_text_still_works(linking, text, layouts):
    """Release 1.0.0 linked what the layout made of the keys, as the kiosk does with slow typing."""
    linking.display.use_layout(layouts[0])
    linking.type(text, delay_ms=400)
    assert linking.submit("") == ("profile", "saved")
    assert_names_anna(linking, "04a2z9", layouts)


def test_a_stranger_s_badge_does_not_bar_the_owner(tool, start):
    tool.configure(quick_return_hours=8)
    kiosk = start()
    sign_in_where_badges_are_read(kiosk, "home")
    kiosk.key("super+l")
    kiosk.wait_for("locked", busy=False)
    for _ in range(6):
        assert read_badge(kiosk, "04a23b9c1f6e80") == ("locked", "badge_not_linked")
    assert kiosk.submit("not-her-password") == ("locked", "wrong_password")
    assert kiosk.submit(PASSWORD) == ("home", "")


def test_a_password_that_looks_like_a_badge_signs_in_but_cannot_be_guessed_without_limit(tool, start):
    password = "c4f19e07b2d85a"
    tool.configure(quick_return_hours=8)
    tool.add_user("beat", password)
    kiosk = start()
    sign_in_where_badges_are_read(kiosk, "home", "beat", password)
    kiosk.key("super+l")
    kiosk.wait_for("locked", busy=False)
    for guess in range(6):
        assert read_badge(kiosk, f"c4f19e07b2d8{guess:02}") == ("locked", "badge_not_linked")
    assert read_badge(kiosk, password)[0] == "locked"
    kiosk.type(password, delay_ms=300)
    assert kiosk.submit("") == ("home", "")
