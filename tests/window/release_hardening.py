"""What a Release build promises, as readelf sees it. Not named test_*, since other builds promise less."""

import os
import re
import subprocess
from pathlib import Path

import pytest


def inspect(program, *command):
    file = Path(os.environ["AZA_BIN"], program)
    environment = {**os.environ, "LC_ALL": "C"}
    return subprocess.run(
        [*command, file], env=environment, capture_output=True, text=True, check=True
    ).stdout


@pytest.mark.parametrize("program", ["aza-kiosk", "aza-kioskctl"])
@pytest.mark.parametrize(
    "option, pattern",
    [
        pytest.param("--dynamic", r"\(FLAGS_1\).* PIE", id="position independent"),
        pytest.param("--segments", r"GNU_RELRO", id="read-only relocations"),
        pytest.param("--dynamic", r"\(FLAGS\).* BIND_NOW", id="bound at the start"),
        pytest.param("--segments", r"GNU_STACK.* RW +0x", id="no executable stack"),
        pytest.param("--dyn-syms", r"UND __stack_chk_fail", id="stack protector"),
        pytest.param("--dyn-syms", r"UND __\w+_chk@", id="fortified"),
    ],
)
def test_hardening(program, option, pattern):
    assert re.search(pattern, inspect(program, "readelf", "--wide", option))


def test_the_admin_tool_links_no_graphics():
    graphics = re.compile(r"lib(GL|EGL|OpenGL|glfw|X11|xcb)")
    assert graphics.search(inspect("aza-kiosk", "ldd"))
    assert not graphics.search(inspect("aza-kioskctl", "ldd"))
