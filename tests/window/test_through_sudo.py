from pathlib import Path

from support.sudo import run_root_tests


def test_what_needs_root():
    run_root_tests(Path(__file__).parent, "the search of the kiosk's memory and the full disk")
