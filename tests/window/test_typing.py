"""Physical keyboards, the clipboard, and names as text."""

import subprocess

import pytest
from staff import outcome

from support.admin_tool import PASSWORD
from support.displays import end_process, wait_until

# Key codes are places on the keyboard, named here by what a US keyboard prints on them.
TWO, MINUS, EQUALS, Q, E, Y, BRACKET, Z = 11, 20, 21, 24, 26, 29, 34, 52
SHIFT, ALT_GR, NUM_LOCK, PAD_7, PAD_0, PAD_ENTER = 50, 108, 77, 79, 90, 104


@pytest.mark.parametrize(
    "physical, on_screen, at_sign, acute",
    [("ch", "ch-de", (ALT_GR, TWO), (ALT_GR, MINUS)), ("de", "de", (ALT_GR, Q), EQUALS)],
)
def test_physical_keys_give_the_same_password_as_those_on_screen(
    blank, start, physical, on_screen, at_sign, acute
):
    blank.configure(keyboard_layout=on_screen)
    invitation = blank.init().invite("anna")
    kiosk = start()
    kiosk.display.use_layout(physical)
    kiosk.open("invitation", "invitation")
    kiosk.submit(invitation)
    kiosk.press_text("@ézyü70É@z")
    kiosk.click("repeat")
    keys = [
        at_sign,
        acute,
        E,
        Y,
        Z,
        BRACKET,
        NUM_LOCK,
        PAD_7,
        PAD_0,
        acute,
        (SHIFT, E),
        at_sign,
        Y,
        PAD_ENTER,
    ]
    assert outcome(kiosk.answer_to(lambda: kiosk.display.strike(*keys))) == ("home", "")
    assert blank.verify("anna", "@ézyü70É@z") == 0


def test_caps_lock_is_warned_of_and_a_password_can_be_pasted(tool, start, display):
    kiosk = start("--windowed")
    kiosk.type("anna\n")
    kiosk.wait_for(predicate=lambda seen: seen["focus"] == "password")
    calm = kiosk.picture_of("password")
    kiosk.key("Caps_Lock")
    kiosk.wait_for_picture("password", calm, same=False)
    assert any(red > 2 * green for red, green, _ in kiosk.picture_of("password").getdata())
    kiosk.key("Caps_Lock")
    kiosk.wait_for_picture("password", calm)

    command = ["xclip", "-selection", "clipboard", "-quiet"]
    manager = subprocess.Popen(command, stdin=subprocess.PIPE, env=display.environment)
    try:
        manager.stdin.write(PASSWORD.encode() + b"\n")
        manager.stdin.close()
        selection = display.connection.intern_atom("CLIPBOARD")
        wait_until(lambda: display.connection.get_selection_owner(selection), "xclip to offer the password")
        assert outcome(kiosk.answer_to(lambda: kiosk.key("ctrl+v", "Return"))) == ("home", "")
        kiosk.sign_out()
        kiosk.type("anna\n")
        kiosk.click("key.paste")
        assert kiosk.submit("") == ("home", "")
    finally:
        end_process(manager)


def test_names_stay_text_and_tiles_can_be_switched_off(tool, start):
    kiosk = start()
    headings = set()
    kiosk.sign_in()
    # A label that was cut at ## or formatted at % would look like its neighbour in this list.
    names = ["Dr. A", "Dr. A##B", "Dr. A%%", "Dr. A%", "%s%n $(id) =1+1"]
    kiosk.open("profile", "profile")
    for name in names:
        kiosk.open("edit_profile", "edit_profile")
        kiosk.key("ctrl+u")
        assert kiosk.submit(name, "", "") == ("profile", "saved")
        assert tool.json("user", "show", "anna")["name"] == name
        menu = kiosk.rect("edit_profile")
        headings.add(kiosk.screenshot().crop((0, menu.y, menu.x, menu.y + menu.height)).tobytes())
    assert len(headings) == len(names)
    kiosk.sign_out()
    kiosk.wait_for(control="user.anna")
    kiosk.stop()

    tool.configure(show_recent_users=False)
    kiosk = start()
    assert not [control for control in kiosk.controls() if control.startswith("user.")]
