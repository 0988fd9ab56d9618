"""What staff do in a real browser. Each test does much, because a browser is slow to start."""

import time

from workstation import open_workstation

from support.admin_tool import PASSWORD
from support.displays import wait_until
from support.practice_site import COLOURS, FURTHER_PAGE
from support.separate_users import APP_USER


def test_two_people_fill_half_a_form_each_switch_ten_times_and_lose_nothing(site, browser):
    with open_workstation(site, browser, "anna", "beat", open_sessions=4) as desk:
        texts, instances = {"anna": "Frau Keller", "beat": "Herr Huber"}, {}
        for user, begin in (("anna", desk.sign_in), ("beat", desk.let_in)):
            begin(user)
            desk.touch(user, "patient")
            site.page(user, focus="patient")
            desk.kiosk.type(texts[user])
            instances[user] = site.page(user, patient=texts[user])["instance"]

        for turn in range(10):
            user, other = ("anna", "beat") if turn % 2 == 0 else ("beat", "anna")
            desk.switch_to(user)
            assert not desk.shows(COLOURS[other])
            desk.kiosk.type(str(turn))
            texts[user] += str(turn)
            site.page(user, patient=texts[user], instance=instances[user])
        desk.lock()
        desk.picture("two-open-" + browser)
        assert not desk.shows(COLOURS["anna"]) and not desk.shows(COLOURS["beat"])
        assert (site.page("anna")["patient"], site.page("beat")["patient"]) == (
            "Frau Keller02468",
            "Herr Huber13579",
        )
        assert site.saved == []


def test_a_form_is_filled_and_sent_by_touch_alone(site, browser):
    with open_workstation(site, browser, "anna") as desk:
        desk.sign_in("anna")
        desk.picture("page-" + browser)
        whole = desk.kiosk.describe()["app_area"]
        desk.touch("anna", "patient")
        shrunk = desk.kiosk.wait_for(control="key.tab")["app_area"]
        assert shrunk[3] < whole[3] and shrunk[1] + shrunk[3] <= desk.kiosk.rect("key.q").y
        desk.wait_for_page("anna")

        desk.write("<accents>", "<shift>", "Š", "<accents>", "imi", "<accents>", "ć", "<accents>", "<tab>")
        desk.write("120", "<symbols>", "/", "<symbols>", "9", "<left>", "8", "<right>", "<backspace>", "0 @")
        site.page("anna", patient="Šimić", finding="120/80 @")
        desk.picture("keyboard-" + browser)
        desk.write("<enter>")
        wait_until(lambda: site.saved, "the form")
        assert site.saved == [("anna", {"patient": "Šimić", "finding": "120/80 @"})]

        # The keys came by themselves, and so go with the field. The bar's button brings them for good.
        desk.kiosk.wait_for(predicate=lambda seen: seen["app_area"] == whole)
        desk.press("keyboard")
        desk.kiosk.wait_for(control="key.up")
        desk.press("keyboard")
        desk.kiosk.wait_for(predicate=lambda seen: seen["app_area"] == whole)
        desk.wait_for_page("anna")

        x, y = desk.place_of("anna", "history")
        desk.screen.down(1, x - 200, y)
        for step in range(1, 16):
            time.sleep(0.02)
            desk.screen.move(1, x - 200, y - 10 * step)
        desk.screen.up(1)
        assert site.page("anna", lambda page: page["scroll"] > 50)["selection"] == ""
        desk.screen.down(1, x, y + 200), desk.screen.down(2, x + 200, y + 200)
        desk.screen.up(1), desk.screen.up(2)
        site.page("anna", fingers=2)


def test_every_window_is_reached_and_closed_by_touch_and_sign_out_asks_first(site, browser):
    with open_workstation(site, browser, "anna") as desk:
        kiosk = desk.kiosk
        desk.sign_in("anna")
        for element, path in (("popup", "/popup"), ("link", "/tab")):
            desk.touch("anna", element)
            site.page("anna", path=path)
            kiosk.wait_for(control="window.2")
            wait_until(lambda: desk.shows(FURTHER_PAGE), "the new window")
            desk.picture(f"{element}-{browser}")
            desk.press("window.1")
            desk.wait_for_page("anna")
            desk.press("window.2")
            wait_until(lambda: desk.shows(FURTHER_PAGE), "the new window again")
            desk.press("close_window.2")
            kiosk.wait_for(predicate=lambda _: "window.2" not in kiosk.controls())
            desk.wait_for_page("anna")

        presses = site.page("anna")["presses"]
        desk.touch("anna", "protect")
        instance = site.page("anna", presses=presses + 1, focus="protect")["instance"]
        desk.press("sign_out")
        kiosk.wait_for("app", message="sign_out_countdown")
        desk.picture("objection-" + browser)
        desk.press("stay")
        kiosk.wait_for("app", message="", control="profile")
        kiosk.key("Escape")
        desk.wait_for_page("anna")
        desk.touch("anna", "protect")
        site.page("anna", presses=presses + 2, instance=instance)

        began = time.monotonic()
        desk.press("sign_out")
        kiosk.wait_for("sign_in")
        assert time.monotonic() - began > 10 and not desk.shows(COLOURS["anna"])


def test_locking_and_unlocking_leave_the_form_alone(site, browser):
    with open_workstation(site, browser, "anna") as desk:
        kiosk, screen = desk.kiosk, desk.screen
        desk.sign_in("anna")
        screen.click(*desk.place_of("anna", "patient"))
        site.page("anna", focus="patient")
        kiosk.type("a")
        before = site.page("anna", patient="a")

        def hold_enter():
            screen.run("xdotool", "keydown", "Return")
            kiosk.wait_for("app")
            screen.run("xdotool", "sleep", "0.9", "keyup", "Return")

        def press_enter_twice():
            kiosk.key("Return")
            kiosk.wait_for("app")
            screen.strike(36)

        def tap_twice():
            place = kiosk.centre("submit")
            screen.tap(*place)
            kiosk.wait_for("app")
            screen.tap(*place)

        for unlock in (hold_enter, press_enter_twice, tap_twice):
            desk.lock()
            kiosk.type(PASSWORD)
            unlock()
            desk.wait_for_page("anna")
            kiosk.type("a")
            before["keys"].append("a")
            seen = site.page("anna", lambda page: len(page["patient"]) == len(before["keys"]))
            assert (seen["keys"], seen["presses"], site.saved) == (before["keys"], before["presses"], [])

        def below_menu():
            return screen.screenshot().crop((0, 285, 400, 400))

        closed = below_menu()
        for lock in (lambda: kiosk.tap("lock"), lambda: kiosk.key("super+l")):
            screen.click(*desk.place_of("anna", "menu"))
            wait_until(lambda: below_menu() != closed, "the menu")
            lock()
            kiosk.wait_for("locked", busy=False)
            assert not desk.shows(COLOURS["anna"])
            kiosk.type(PASSWORD + "\n")
            desk.wait_for_page("anna")
            kiosk.key("Escape")
            wait_until(lambda: below_menu() == closed, "the menu to close")

        desk.press("sign_out")
        kiosk.wait_for("sign_in", message="", timeout=9)


def test_a_page_is_printed(site, browser, printer):
    with open_workstation(site, browser, "anna") as desk:
        desk.sign_in("anna")
        desk.touch("anna", "print")
        wait_until(lambda: not desk.shows(COLOURS["anna"]), "the print dialog")
        # Its button takes Enter once the preview is ready.
        wait_until(lambda: desk.kiosk.key("Return") or time.sleep(1) or printer(), "the job", 60)
        assert printer() == [APP_USER]
