import json
import re
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]


def texts(language):
    return json.loads((ROOT / "assets" / "translations" / f"{language}.json").read_text(encoding="utf-8"))


@pytest.mark.parametrize("language", ["de", "fr", "it"])
def test_a_translation_has_every_key_with_the_same_placeholders(language):
    english, translated = texts("en"), texts(language)
    assert translated.keys() == english.keys()
    for key, text in translated.items():
        assert text.strip(), key
        assert sorted(re.findall(r"{.?.?", text)) == sorted(re.findall(r"{\d}", english[key])), key


def test_german_has_swiss_spelling():
    assert [key for key, text in texts("de").items() if "ß" in text] == []


def test_every_text_is_used():
    code = "".join(path.read_text(encoding="utf-8") for path in (ROOT / "app" / "kiosk").rglob("*.[ch]pp"))
    assert set(texts("en")) - set(re.findall(r"\bText::(\w+)", code)) == set()
