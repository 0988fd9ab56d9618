from pathlib import Path

from support.sudo import run_root_tests


def test_what_needs_root():
    run_root_tests(Path(__file__).parent, "data folders on a network share")
