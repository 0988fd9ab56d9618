"""From an earlier release's package, set up as its manual said, to this one."""

import json
import os
from pathlib import Path

from installed_terminal import CONFIG
from prepare import package

from support.terminal import Person


def test_configuration_and_accounts_stay_and_the_terminal_works(terminal, machine):
    anna = Person("anna")
    terminal.install(Path(os.environ["AZA_EARLIER_PACKAGE"]))
    config = json.dumps({**machine.json(f"cat {CONFIG}"), "language": "it", "app_command": ["xterm"]})
    machine.write(CONFIG, config)
    machine.run("aza-kioskctl init; aza-kioskctl user add anna --name Anna --password-stdin", anna.password)
    # Release 1.0.0 keeps failing to start here.
    machine.run("systemctl enable --now aza-kiosk", status=None)

    with terminal.restarting():
        terminal.install(package())
    assert machine.output(f"cat {CONFIG}") == config
    terminal.sign_in(anna)
    assert "second factor" in terminal.complaints()

    with terminal.restarting():
        machine.run("aza-kioskctl setup --yes --practice Studio")
    assert terminal.kiosk.describe()["language"] == "it" and terminal.complaints() == ""
    terminal.give_name(anna)
    terminal.submit(anna.password, "enroll")
