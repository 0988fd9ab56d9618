"""The clipboard, judged by xclip."""

import re
import subprocess
from contextlib import contextmanager

from probe import Probe
from Xlib import X

from support.displays import end_process, wait_until


def owner(display, selection):
    return display.connection.get_selection_owner(display.connection.intern_atom(selection.upper()))


@contextmanager
def offering(display, text, selection="clipboard"):
    command = ["xclip", "-quiet", "-selection", selection]
    xclip = subprocess.Popen(
        command, stdin=subprocess.PIPE, stderr=subprocess.DEVNULL, env=display.environment
    )
    try:
        xclip.stdin.write(text.encode())
        xclip.stdin.close()
        wait_until(lambda: owner(display, selection), "xclip to offer its text")
        yield
    finally:
        end_process(xclip)


def test_pasted_text_has_no_control_characters_and_comes_before_later_keys(display):
    with Probe(display, "--windowed") as probe, offering(display, "Zü\trich €\n"):
        display.key("--delay", "0", "ctrl+v", "Return")
        assert probe.inputs(10) == [("key", "paste"), *"Zürich €", ("key", "enter")]


def test_no_copy_of_a_pasted_text_stays_in_memory(display):
    password = "a long enough Password to outlast malloc's own marks"
    with Probe(display, "--windowed") as probe, offering(display, password):
        display.key("ctrl+v")
        assert probe.inputs(len(password) + 1)[1:] == list(password)
        probe.command()
        as_inputs = re.compile(b"P\0\0\0.{0,60}a\0\0\0.{0,60}s\0\0\0.{0,60}s\0\0\0.{0,60}w\0\0\0", re.DOTALL)
        assert any(b"LC_ALL=C" in part for part in probe.memory())
        assert not any(b"Password to outlast" in part or as_inputs.search(part) for part in probe.memory())


def test_an_oversized_text_is_not_pasted_in_part(display):
    with Probe(display, "--windowed") as probe, offering(display, "x" * 100_000):
        display.key("ctrl+v", "a")
        assert probe.inputs(2) == [("key", "paste"), "a"]


def test_a_copy_is_offered_until_it_is_withdrawn(display):
    with Probe(display, "--windowed") as probe:
        probe.command("copy A1B2C3D4")
        assert display.run("xclip", "-out", "-selection", "clipboard") == "A1B2C3D4"
        probe.command("withdraw")
        assert owner(display, "clipboard") == X.NONE


def test_withdrawing_leaves_what_others_offer(display):
    with Probe(display, "--windowed") as probe, offering(display, "one"):
        probe.command("withdraw")
        assert owner(display, "clipboard") != X.NONE
