"""The kiosk under real XInput2 touches, with no keyboard."""

import random
import string

import pytest
from PIL import ImageStat
from staff import OTHER_PASSWORD, changed_area, outcome

from support.admin_tool import PASSWORD
from support.displays import wait_until

pytestmark = pytest.mark.usefixtures("touchscreen")


def fill_in(kiosk, password):
    kiosk.press_text("anna")
    kiosk.tap("password")
    kiosk.press_text(password)


def confirm(kiosk):
    return outcome(kiosk.answer_to(lambda: kiosk.tap("submit")))


def test_enrolling_and_signing_in_by_touch_alone(tool, start):
    kiosk = start(AZA_2FA_REQUIRED="1")
    fill_in(kiosk, PASSWORD)
    assert confirm(kiosk) == ("enroll", "")
    phone = kiosk.scan()
    assert kiosk.press_code(phone.code()) == ("backup_codes", "")
    codes = kiosk.read_backup_codes()
    kiosk.tap("saved")
    assert confirm(kiosk) == ("home", "")

    for code in (phone.code(), codes[0]):
        kiosk.sign_out()
        kiosk.answer_to(lambda: kiosk.tap("user.anna"))
        kiosk.press_text(PASSWORD)
        assert kiosk.answer_to(lambda: kiosk.tap("key.enter"))["screen"] == "code"
        if code in codes:
            kiosk.tap("backup_code")
            kiosk.wait_for(control="key.F")
        assert kiosk.press_code(code) == ("home", "")


def instant_taps(screen, places):
    for place in places:
        screen.tap(*place)


def overlapping_thumbs(screen, places):
    """Each thumb lands before the other one lifts."""
    for index, place in enumerate(places):
        screen.down(1 + index % 2, *place)
        if index > 0:
            screen.up(2 - index % 2)
    screen.up(2 - len(places) % 2)


def test_200_instant_and_200_overlapping_taps_arrive_in_order(blank, start, touchscreen):
    password = "".join(random.Random(3).choices(string.ascii_lowercase + string.digits, k=200))
    blank.init().add_user("anna", password)
    kiosk = start()
    kiosk.secrets.add(password)
    for tap_all in (instant_taps, overlapping_thumbs):
        fill_in(kiosk, "")
        tap_all(touchscreen, [kiosk.centre("key." + character) for character in password])
        assert confirm(kiosk) == ("home", ""), tap_all.__name__
        kiosk.sign_out()


def test_keys_keep_the_focus_and_leave_no_highlight(tool, start, touchscreen):
    tool.add_user("ac")
    kiosk = start()
    untouched = kiosk.picture_of("key.a")
    touchscreen.down(1, *kiosk.centre("key.a"))
    kiosk.wait_for_picture("key.a", untouched, same=False)
    touchscreen.up(1)
    kiosk.wait_for_picture("key.a", untouched)

    for key in ("b", "backspace", "c"):
        kiosk.press_key(key)
    assert kiosk.describe()["focus"] == "name"
    kiosk.press_key("enter")
    kiosk.wait_for(predicate=lambda seen: seen["focus"] == "password")

    # While a password key is held, nothing but that key and the dots changes: there is no preview.
    before = kiosk.screenshot()
    touchscreen.down(1, *kiosk.centre("key.a"))
    kiosk.wait_for_picture("key.a", untouched, same=False)
    during = kiosk.screenshot()
    touchscreen.up(1)
    for x, y, width, height in map(kiosk.rect, ("key.a", "password")):
        area = (x - 2, y - 2, x + width + 2, y + height + 2)
        during.paste(before.crop(area), area)
    below_the_clock = (0, kiosk.rect("name").y, *before.size)
    assert changed_area(before.crop(below_the_clock), during.crop(below_the_clock)) is None

    kiosk.press_key("backspace")
    kiosk.press_text(PASSWORD)
    assert confirm(kiosk) == ("home", "")
    assert tool.json("audit", "list", "--last", "1")[0]["account"] == "ac"


def test_a_password_shows_only_while_its_eye_is_held(tool, start, touchscreen):
    kiosk = start()
    kiosk.tap("password")
    kiosk.wait_for(predicate=lambda seen: seen["focus"] == "password")
    empty = kiosk.picture_of("password")
    kiosk.press_key("w")
    kiosk.wait_for_picture("password", empty, same=False)
    masked = kiosk.picture_of("password")
    kiosk.press_key("backspace")
    kiosk.wait_for_picture("password", empty)
    kiosk.press_key("i")
    kiosk.wait_for_picture("password", masked)

    touchscreen.down(1, *kiosk.centre("password.show"))
    kiosk.wait_for_picture("password", masked, same=False)
    touchscreen.up(1)
    kiosk.wait_for_picture("password", masked)


def test_taps_land_where_drawn_after_the_display_changes(tool, start, touchscreen):
    kiosk = start()
    background = kiosk.screenshot().getpixel((0, 0))
    kiosk.press_text("anna")
    kiosk.tap("password")
    for size, part in (((1080, 1920), PASSWORD[:7]), ((800, 480), PASSWORD[7:])):
        touchscreen.resize(*size)
        kiosk.wait_for(predicate=lambda seen: seen["size"] == list(size))
        corner = (size[0] - 1, size[1] - 1)
        wait_until(lambda: kiosk.screenshot().getpixel(corner) == background, "the corner to be covered")
        for x, y, width, height in kiosk.controls().values():
            assert 0 <= x <= size[0] - width and 0 <= y <= size[1] - height
        kiosk.press_text(part)
        kiosk.catch_up()
    assert confirm(kiosk) == ("home", "")


def test_a_double_tap_is_one_attempt_and_presses_nothing_on_the_next_screen(tool, start, touchscreen):
    def double_tap(control):
        before = len(tool.json("audit", "list"))
        place = kiosk.centre(control)
        kiosk.answer_to(lambda: instant_taps(touchscreen, [place, place]))
        kiosk.catch_up()
        return len(tool.json("audit", "list")) - before, kiosk.describe()["screen"]

    kiosk = start(AZA_2FA_REQUIRED="1")
    fill_in(kiosk, OTHER_PASSWORD[1:6])
    assert double_tap("submit") == (1, "sign_in")
    kiosk.press_text(PASSWORD)
    assert double_tap("submit") == (1, "enroll")
    phone = kiosk.scan()
    *digits, last = phone.code()
    for digit in digits:
        kiosk.press_key(digit)
    assert double_tap("key." + last)[1] == "backup_codes"
    kiosk.tap("saved")
    assert double_tap("submit")[1] == "home"

    kiosk.sign_out()
    fill_in(kiosk, PASSWORD)
    assert double_tap("submit") == (1, "code")
    *digits, last = phone.wrong_code()
    for digit in digits:
        kiosk.press_key(digit)
    assert double_tap("key." + last) == (1, "code")
    kiosk.press_key("backspace")
    assert kiosk.press_code(phone.code()) == ("home", "")


def test_language_theme_and_text_size_switch_on_screen(tool, start):
    kiosk = start()
    labels = set()
    for language, key in {"de": "key.ü", "fr": "key.é", "it": "key.z", "en": "key./"}.items():
        kiosk.tap("language." + language)
        kiosk.wait_for(control=key, predicate=lambda seen: seen["language"] == language)
        labels.add(kiosk.picture_of("submit").tobytes())
    assert len(labels) == 4

    def brightness(control):
        return ImageStat.Stat(kiosk.picture_of(control).convert("L")).mean[0]

    usual, before = kiosk.picture_of("name"), brightness("name")
    kiosk.tap("large_text")
    wait_until(lambda: brightness("name") < before, "more ink in the label")
    kiosk.tap("large_text")
    kiosk.wait_for_picture("name", usual)
    kiosk.tap("theme")
    wait_until(lambda: brightness("name") < 80 < 200 < before, "the dark theme")
