"""With --service, what keeps the kiosk from starting is on the screen until it is mended."""

import subprocess
from pathlib import Path

from support.admin_tool import AdminTool
from support.displays import Display
from support.kiosk import Kiosk


def test_each_problem_is_drawn_in_the_terminals_language_and_the_kiosk_then_starts(tmp_path):
    admin = AdminTool(tmp_path / "data", language="it").init()
    admin.add_user("anna")
    sound = admin.config.read_text()
    admin.config.write_text(sound.replace("}", ",\n\n oops}"))
    program = Path(admin.command()[0]).with_name("aza-kiosk")
    plain = subprocess.run([program, "--data", admin.folder], capture_output=True, text=True)
    assert plain.returncode == 2 and "line 3" in plain.stderr

    with Display() as display, Kiosk(display, admin.folder, "--service") as kiosk:
        seen = kiosk.wait_for("out_of_service", message="start_settings_line")
        assert (seen["language"], seen["message_values"]) == ("it", ["3"])
        for name in ("no-such-program", "nor-this-one"):
            admin.configure(app_command=[name])
            seen = kiosk.wait_for(predicate=lambda seen: seen["message_values"] == [name])
            assert seen["message"] == "start_missing_program"
            assert len(kiosk.screenshot().getcolors(1 << 20)) > 10
        admin.config.write_text(sound)
        kiosk.wait_for("sign_in")
