"""The practice manager at the real window. The command line is the judge of what was stored."""

import re
import sys

import pytest
from staff import Staff, outcome

from support.admin_tool import PASSWORD
from support.displays import Display

PRINTER = "import sys; open(sys.argv[1], 'wb').write(sys.stdin.buffer.read())"


@pytest.fixture
def sheet(tool, tmp_path_factory):
    file = tmp_path_factory.mktemp("printer") / "sheet"
    tool.configure(print_command=[sys.executable, "-c", PRINTER, str(file)])
    return file


@pytest.fixture
def manager(tool):
    """The sample's secrets. Its backup codes need no waiting for the phone's next step."""
    sample = tool.import_sample("manager")
    tool.run("user", "role", "manager", "admin")
    return sample


def sign_in_as(kiosk, sample, user="manager"):
    kiosk.use_sample(sample)
    assert kiosk.sign_in(user, sample["password"]) == ("code", "")
    assert kiosk.submit(sample["unused_backup_codes"].pop())[0] == "home"


def open_administration(kiosk, sample):
    kiosk.open("administration", "confirm_password")
    assert kiosk.submit(sample["password"]) == ("code", "")
    assert kiosk.submit(sample["unused_backup_codes"].pop()) == ("admin_people", "")


def do(kiosk, control):
    return outcome(kiosk.answer_to(lambda: kiosk.press(control)))


def choose(kiosk, control):
    kiosk.tab_to(control)
    kiosk.key("Return")


def rows(description):
    return [each["id"] for each in description["controls"] if each["id"].startswith(("person.", "entry."))]


def changes(tool):
    return [entry for entry in tool.json("audit", "list") if entry["method"] == "admin"]


def printed_code(kiosk, sheet):
    assert do(kiosk, "print") == ("admin_invitation", "codes_printed")
    code = re.search(r"^\w{4}-\w{4}-\w{4}$", sheet.read_text(), re.MULTILINE).group()
    kiosk.secrets |= {code, code.replace("-", "")}
    return code


def test_resetting_a_colleague_by_touch_alone_who_then_enrolls_again(
    touchscreen, tool, manager, sheet, start
):
    old = tool.import_sample("keller")
    for number in range(12):
        tool.invite(f"helper{number}", f"Aaron Helper {number:02}")
    kiosk = start()
    kiosk.press_text("manager")
    kiosk.tap("password")
    kiosk.press_text(manager["password"])
    assert do(kiosk, "submit") == ("code", "")
    phone = kiosk.use_sample(manager)
    assert kiosk.press_code(phone.code())[0] == "home"
    kiosk.open("administration", "confirm_password")
    kiosk.press_text(manager["password"])
    assert do(kiosk, "submit") == ("code", "")
    assert kiosk.press_code(phone.code()) == ("admin_people", "")

    (x, top), (_, bottom) = kiosk.centre("person.helper0"), kiosk.centre("person.helper4")
    touchscreen.down(0, x, bottom)
    for y in range(bottom, top, -20):
        touchscreen.move(0, x, y)
    touchscreen.up(0)
    kiosk.wait_for("admin_people", busy=False, predicate=lambda seen: rows(seen)[0] == "person.helper4")
    kiosk.tap("search")
    kiosk.wait_for(control="key.k")
    kiosk.press_text("kel")
    kiosk.wait_for(busy=False, predicate=lambda seen: rows(seen) == ["person.keller"])
    kiosk.open("person.keller", "admin_person")
    kiosk.open("reset", "admin_reset")
    kiosk.tap("known_in_person")
    assert do(kiosk, "submit") == ("admin_invitation", "person_reset")
    code = printed_code(kiosk, sheet)
    entry = changes(tool)[-1]
    assert (entry["action"], entry["account"]) == ("user_reset", "keller")
    assert "by manager" in entry["detail"] and "known_in_person" in entry["detail"]
    assert tool.verify("keller", old["password"], old["unused_backup_codes"][0]) != 0
    kiosk.open("done", "admin_person")
    kiosk.open("back", "admin_people")
    kiosk.open("close", "home")
    kiosk.sign_out()

    kiosk.open("invitation", "invitation")
    kiosk.press_text(code.lower().replace("-", ""))
    assert do(kiosk, "submit") == ("new_password", "")
    kiosk.press_text(PASSWORD)
    kiosk.tap("repeat")
    kiosk.press_text(PASSWORD)
    assert do(kiosk, "submit") == ("enroll", "")
    new_phone = kiosk.scan()
    assert kiosk.press_code(new_phone.code()) == ("backup_codes", "")
    kiosk.tap("saved")
    assert do(kiosk, "submit") == ("home", "")
    assert tool.verify("keller", PASSWORD, new_phone.code()) == 0


def test_adding_and_editing_someone_by_keyboard_alone(tool, manager, start):
    kiosk = start()
    sign_in_as(kiosk, manager)
    choose(kiosk, "administration")
    kiosk.wait_for("confirm_password")
    kiosk.submit(manager["password"])
    assert kiosk.submit(manager["unused_backup_codes"].pop()) == ("admin_people", "")
    choose(kiosk, "add_person")
    kiosk.wait_for("admin_details")
    assert kiosk.submit("Beat Muster", "beat", "nonsense", "", "", "lab, desk") == (
        "admin_details",
        "refused_email",
    )
    kiosk.tab_to("email")
    assert kiosk.submit("@praxis.example", "", "", "") == ("admin_invitation", "person_added")
    choose(kiosk, "done")
    kiosk.wait_for("admin_person", busy=False)
    kiosk.key("Escape")
    kiosk.wait_for("admin_people")
    kiosk.type("muster beat\n")
    kiosk.wait_for("admin_person", busy=False)
    choose(kiosk, "edit")
    kiosk.wait_for("admin_details")
    assert kiosk.submit("mann", "", "Labor", "", "") == ("admin_person", "saved")
    shown = tool.json("user", "show", "beat")
    assert (shown["name"], shown["specialty"]) == ("Beat Mustermann", "Labor")
    assert (shown["email"], set(shown["groups"])) == ("nonsense@praxis.example", {"lab", "desk"})


def test_the_wheel_and_the_page_keys_reach_the_end_of_lists_of_several_pages(tool, manager, start, tmp_path):
    staff = tmp_path / "staff.csv"
    staff.write_text("id,name\n" + "".join(f"helper{n},Zoe Helper {n:03}\n" for n in range(100)))
    tool.run("import", "staff", staff)
    kiosk = start()
    sign_in_as(kiosk, manager)
    open_administration(kiosk, manager)
    before = rows(kiosk.describe())
    x, y = kiosk.centre(before[0])
    kiosk.display.run("xdotool", "mousemove", str(x), str(y), "click", "5", "click", "5", "click", "4")
    kiosk.wait_for(predicate=lambda seen: rows(seen)[:-1] == before[1:])

    def page_down_to(last):
        seen = []
        while last not in seen:
            shown = rows(kiosk.wait_for(busy=False))
            seen += [row for row in shown if row not in seen]
            kiosk.key("Next")
            kiosk.wait_for(predicate=lambda now: last in shown or rows(now) != shown)
        return seen

    assert page_down_to("person.helper99")[-100:] == [f"person.helper{n}" for n in range(100)]
    kiosk.open("audit_log", "admin_log")
    newest = tool.json("audit", "list")[-1]["sequence"]
    assert page_down_to("entry.1") == [f"entry.{n}" for n in range(newest, 0, -1)]


def test_disabling_and_roles_and_what_the_log_and_the_attention_list_show_of_them(tool, manager, start):
    kiosk = start()
    sign_in_as(kiosk, manager)
    open_administration(kiosk, manager)
    kiosk.open("person.manager", "admin_person")
    assert "reset" not in kiosk.controls()
    kiosk.open("demote", "admin_confirm")
    assert do(kiosk, "submit") == ("admin_confirm", "refused_last_administrator")
    kiosk.open("cancel", "admin_person")
    kiosk.open("back", "admin_people")

    kiosk.open("attention", "admin_attention")
    assert {"concern.backup", "concern.administrators"} <= set(kiosk.controls())
    kiosk.open("concern.factor.anna", "admin_person")
    before = len(changes(tool))
    kiosk.open("disable", "admin_confirm")
    assert do(kiosk, "submit") == ("admin_person", "person_disabled")
    assert do(kiosk, "enable") == ("admin_person", "person_enabled")
    assert do(kiosk, "unlock") == ("admin_person", "person_unlocked")
    kiosk.open("promote", "admin_confirm")
    assert do(kiosk, "submit") == ("admin_person", "person_promoted")
    made = [(entry["account"], entry["action"]) for entry in changes(tool)[before:]]
    assert made == [("anna", "user_" + action) for action in ("disable", "enable", "unlock", "role")]

    log = kiosk.open("audit_log", "admin_log")
    about_anna = [entry["sequence"] for entry in tool.json("audit", "list") if entry["account"] == "anna"]
    assert rows(log) == [f"entry.{number}" for number in sorted(about_anna, reverse=True)]
    assert log["hint"] == "verdict_sound"
    kiosk.press("day")
    kiosk.press("day.earlier")
    kiosk.press("day.earlier")
    kiosk.wait_for("admin_log", busy=False, predicate=lambda seen: rows(seen) == [])


def test_an_administrator_demoted_in_mid_screen_changes_nothing(tool, manager, start):
    kiosk = start()
    sign_in_as(kiosk, manager)
    open_administration(kiosk, manager)
    kiosk.open("person.anna", "admin_person")
    kiosk.open("reset", "admin_reset")
    kiosk.press("photo_id")
    submit = kiosk.centre("submit")
    tool.run("user", "role", "manager", "staff")
    kiosk.display.click(*submit)
    kiosk.wait_for(busy=False, predicate=lambda seen: not seen["screen"].startswith("admin_"))
    assert changes(tool)[-1]["action"] == "user_role"
    assert tool.verify("anna", PASSWORD) == 0


def test_staff_get_no_control_and_a_pin_sign_in_opens_nothing_without_both_factors(tool, manager, start):
    tool.configure(quick_return_hours=10)
    kiosk = start()
    assert kiosk.sign_in() == ("home", "")
    assert "administration" not in kiosk.controls()
    assert "administration" not in {each["id"] for each in kiosk.open("profile", "profile")["controls"]}
    kiosk.sign_out()

    sign_in_as(kiosk, manager)
    kiosk.open("profile", "profile")
    kiosk.open("set_pin", "confirm_password")
    kiosk.submit(manager["password"])
    assert kiosk.submit(manager["unused_backup_codes"].pop())[0] == "new_pin"
    assert kiosk.submit("583920", "583920") == ("profile", "saved")
    kiosk.sign_out()
    assert do(kiosk, "user.manager")[0] == "pin"
    assert kiosk.submit("583920")[0] == "home"
    kiosk.open("administration", "confirm_password")
    assert kiosk.submit("583920")[0] == "confirm_password"
    assert kiosk.submit(manager["password"]) == ("code", "")
    assert kiosk.submit("583920") == ("code", "wrong_code")
    outcomes = {
        entry["outcome"] for entry in tool.json("audit", "list") if entry["action"] == "administration"
    }
    assert "granted" not in outcomes and "wrong_code" in outcomes


def test_an_administrator_without_a_second_factor_is_told_to_set_it_up(tool, start):
    tool.run("user", "role", "anna", "admin")
    kiosk = start()
    kiosk.sign_in()
    kiosk.press("administration")
    kiosk.wait_for("home", message="administration_needs_2fa")


def test_a_terminal_with_a_retired_key_says_so_until_it_has_the_new_one(tool, start):
    key = tool.folder / "site.key"
    old = key.read_bytes()
    tool.run("key", "rotate")
    new = key.read_bytes()
    key.write_bytes(old)
    kiosk = start(screen="out_of_service")
    assert kiosk.describe()["message"] == "retired_key"
    key.write_bytes(new)
    assert kiosk.sign_in() == ("home", "")


def test_preferences_follow_to_another_terminal_where_a_sign_out_is_explained(tool, manager, start):
    kiosk = start()
    kiosk.press("language.it")
    assert kiosk.sign_in() == ("home", "")
    kiosk.sign_out()
    assert kiosk.describe()["language"] == "en"

    settings = tool.another_terminal("lab").config
    with Display() as display, Staff(display, tool.folder, "--config", str(settings)) as lab:
        lab.wait_for("sign_in", busy=False)
        lab.press("language.fr")
        assert lab.sign_in() == ("home", "")
        assert lab.describe()["language"] == "it"

        sign_in_as(kiosk, manager)
        open_administration(kiosk, manager)
        kiosk.open("sign_ins", "admin_sign_ins")
        kiosk.open("sign_in.anna@lab", "admin_confirm")
        assert do(kiosk, "submit") == ("admin_sign_ins", "person_signed_out")
        assert lab.wait_for("sign_in", message="signed_out_by_administrator")["language"] == "en"
        kiosk.wait_for(busy=False, predicate=lambda seen: "sign_in.anna@lab" not in str(seen["controls"]))

    kiosk.key("super+l")
    kiosk.wait_for("locked", busy=False)
    assert kiosk.submit(manager["password"])[0] == "home"
