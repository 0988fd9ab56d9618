"""No application gets anything of the kiosk or of a colleague, and no failure shows one."""

import itertools
import json
import os
import shutil
import signal
import stat
from pathlib import Path

from workstation import open_workstation

from support.admin_tool import PASSWORD
from support.application import is_alive
from support.displays import wait_until
from support.practice_site import COLOURS
from support.processes import children, descendants, name_of, user_of
from support.separate_users import APP_USERS, DISPLAY_USER, KIOSK_USER

SPY_COLOUR, KEY_Q = [255, 0, 255], 24
orders = itertools.count()


def test_a_program_that_records_keys_and_screen_gets_nothing_of_the_lock_or_of_a_colleague(site, browser):
    folder = Path("/run/spy-" + browser)
    folder.mkdir()
    folder.chmod(0o777)
    spy = shutil.copy(Path(__file__).with_name("spy.py"), folder)
    choose = (
        f'[ "$AZA_USER" = beat ] && exec /usr/bin/python3 {spy} {folder}; echo secret >/tmp/$USER; exec "$@"'
    )
    wrapper = ["sh", "-c", choose, "sh"]

    def ask(**targets):
        order = folder / f"order.{next(orders)}"
        order.with_suffix(".draft").write_text(json.dumps({"processes": [], "paths": [], **targets}))
        order.with_suffix(".draft").rename(order)
        answer = Path(f"{order}.json")
        wait_until(answer.exists, "the spy's answer")
        return json.loads(answer.read_text())

    with open_workstation(site, browser, "anna", "beat", wrapper=wrapper, open_sessions=2) as desk:
        kiosk = desk.kiosk
        kiosk.wait_for("sign_in", busy=False)
        kiosk.type(f"beat\t{PASSWORD}\n")
        kiosk.wait_for("app", busy=False, predicate=lambda seen: not seen["hint"])
        # It does record: its own window, and a key that is meant for it.
        wait_until(lambda: kiosk.key("q") or ask()["keys"], "the spy to hear a key")
        wait_until(lambda: SPY_COLOUR in ask()["colours"], "the spy to see its window")
        desk.lock()
        before = ask()

        desk.press("take_over", "sign_in")
        desk.sign_in("anna")
        desk.screen.click(*desk.place_of("anna", "patient"))
        site.page("anna", focus="patient")
        kiosk.type("Frau Keller")
        kiosk.key("ctrl+a", "ctrl+c")
        site.page("anna", lambda page: page["keys"][-1] == "c", patient="Frau Keller")

        processes = [kiosk.process.pid, *descendants(kiosk.process.pid)]
        assert {user_of(each) for each in processes} == {"root", KIOSK_USER, DISPLAY_USER, *APP_USERS[:2]}
        paths = [
            *Path("/run/aza-kiosk").glob("*/*/*"),
            *Path("/run/aza-kiosk").glob("*/*/*/*"),
            *Path("/run/aza-kiosk").glob("*/*/*/run/*"),
        ]
        paths += [Path("/tmp", APP_USERS[1]), desk.admin.folder / "site.key", Path(os.environ["XAUTHORITY"])]
        assert not [path for path in paths if path.name == "control" or path.match("display/Xauthority")]
        after = ask(
            processes=[each for each in processes if user_of(each) != APP_USERS[0]],
            paths=[str(path) for path in paths if path.owner() != APP_USERS[0]],
        )
        assert after["displays"] >= 3 and any(stat.S_ISSOCK(path.stat().st_mode) for path in paths)
        assert (after["reached"], after["clipboard"]) == ([], "")
        assert set(after["keys"]) == {KEY_Q} and after["keys"] == before["keys"]
        assert after["colours"] == before["colours"] and list(COLOURS["anna"]) not in after["colours"]


def test_killing_a_compositor_the_launcher_or_the_kiosk_exposes_nothing(site):
    for browser, victim in (("firefox-esr", "launcher"), ("chromium", "kiosk")):
        site.pages.clear()
        with open_workstation(site, browser, "anna", "beat", open_sessions=2) as desk:
            kiosk = desk.kiosk.process.pid
            desk.sign_in("anna")
            desk.let_in("beat")
            (launcher,) = children(kiosk)
            beats = children(launcher)[1]

            def gone(processes, *hidden):
                assert not any(desk.shows(COLOURS[user]) for user in hidden)
                return not any(map(is_alive, processes))

            doomed = descendants(beats)
            os.kill(next(each for each in children(beats) if name_of(each) == "sway"), signal.SIGKILL)
            wait_until(lambda: gone(doomed, "anna"), "the one application to end")
            assert desk.kiosk.wait_for("sign_in", message="display_lost")["open_work"] == ["anna"]

            doomed = descendants(kiosk)
            os.kill(kiosk if victim == "kiosk" else launcher, signal.SIGKILL)
            wait_until(lambda: gone(doomed, "anna", "beat"), "everything to end")
            assert not list(Path("/run/aza-kiosk").glob("*/*/application"))
