"""The QR codes, read from real screenshots by zbarimg."""

import itertools

import pytest
from PIL import ImageChops

from screens.gallery import Gallery
from support.displays import Display
from support.kiosk import read_qr

SIZES = [(800, 480), (1024, 768), (1280, 800), (1920, 1080), (3840, 2160), (1080, 1920)]


def check_modules(picture):
    """The symbol is the only pure black on the screen."""
    red, green, blue = picture.split()
    brightest = ImageChops.lighter(ImageChops.lighter(red, green), blue)
    left, top, right, bottom = brightest.point(lambda value: 255 * (value == 0)).getbbox()
    finder = len(
        list(itertools.takewhile(lambda x: picture.getpixel((x, top)) == (0, 0, 0), range(left, right)))
    )
    module, remainder = divmod(finder, 7)
    assert remainder == 0 and module >= 3
    code = picture.crop((left - 4 * module, top - 4 * module, right + 4 * module, bottom + 4 * module))
    assert {colour for _, colour in code.getcolors()} == {(0, 0, 0), (255, 255, 255)}
    assert code.width == code.height and code.width % module == 0
    modules = code.resize((code.width // module,) * 2, 0)
    assert modules.resize(code.size, 0).tobytes() == code.tobytes()


@pytest.mark.parametrize("size", SIZES, ids=str)
def test_qr_codes_are_black_on_white_in_whole_pixels_and_decode(size):
    with Display(*size) as display, Gallery(display) as gallery:
        for theme in ("light", "dark"):
            enrollment = gallery.picture("enroll", "en", theme)
            check_modules(enrollment)
            assert read_qr(enrollment).startswith(
                "otpauth://totp/Praxis%20M%C3%BCller:anna.simic?secret=GEZDGNBV"
            )
            codes = gallery.picture("backup_codes_qr", "fr", theme)
            check_modules(codes)
            assert read_qr(codes).split()[-8::7] == ["3F736029", "DDAADDAA"]
