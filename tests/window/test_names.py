"""A name is drawn from the system's fonts, or else its user id stands in."""

import pytest


@pytest.fixture
def tile_of(tool, start):
    """Gives anna a name, and returns how her tile then looks."""

    def rename(name, **environment):
        kiosk = start(**environment)
        kiosk.sign_in()
        kiosk.open("profile", "profile")
        kiosk.open("edit_profile", "edit_profile")
        kiosk.key("ctrl+u")
        assert kiosk.submit(name, "", "") == ("profile", "saved")
        assert tool.json("user", "show", "anna")["name"] == name
        kiosk.sign_out()
        kiosk.stop()
        kiosk = start(**environment)
        picture = kiosk.picture_of("user.anna")
        kiosk.stop()
        return picture

    return rename


def test_chinese_names_are_drawn_from_the_system_s_fonts(tile_of):
    pictures = [tile_of(name).tobytes() for name in ("陈静", "王芳", "anna")]
    assert len(set(pictures)) == 3


def test_the_user_id_stands_in_for_a_name_that_cannot_be_drawn_properly(tile_of, tmp_path):
    no_fonts = tmp_path / "fonts.conf"
    no_fonts.write_text("<fontconfig/>")
    by_id = tile_of("anna")
    assert tile_of("ليلى") == by_id
    assert tile_of("கவிதா") == by_id
    assert tile_of("陈静", FONTCONFIG_FILE=str(no_fonts)) == by_id


def test_the_stand_in_shows_in_messages_and_is_never_saved_as_the_name(tool, start):
    def take_over_screen(user):
        kiosk = start()
        kiosk.sign_in(user)
        kiosk.open("profile", "profile")
        kiosk.open("edit_profile", "edit_profile")
        assert kiosk.submit("", "", "") == ("profile", "saved")
        kiosk.key("super+l")
        kiosk.open("take_over", "sign_in")
        kiosk.wait_for(message="take_over_warning")
        # Without the header and its clock.
        picture = kiosk.screenshot().crop((0, kiosk.rect("name").y, 1280, 800))
        kiosk.stop()
        return picture

    tool.configure(show_recent_users=False)
    tool.add_user("leila", name="ليلى")
    tool.add_user("other", name="leila")
    assert take_over_screen("leila") == take_over_screen("other")
    assert tool.json("user", "show", "leila")["name"] == "ليلى"


def test_no_font_of_the_system_is_read_for_latin_names(tool, start, tmp_path):
    broken = tmp_path / "fonts.conf"
    broken.write_text("<")
    kiosk = start(FONTCONFIG_FILE=str(broken))
    kiosk.sign_in()
    kiosk.sign_out()
    assert "Fontconfig" not in kiosk.output()
    tool.add_user("chen", name="陈静")
    assert kiosk.sign_in("chen") == ("home", "")
    assert "Fontconfig" in kiosk.output()
