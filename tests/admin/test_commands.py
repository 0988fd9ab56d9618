"""The command line, accounts, imports and the audit log."""

import csv
import io
import json
import os
import pty
import sqlite3
import subprocess
from contextlib import closing

import pytest
from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PublicKey
from jwt.algorithms import OKPAlgorithm

from support.admin_tool import PASSWORD, SAMPLES, AdminTool

COMMANDS = (
    "init, user add, user invite, user list, user show, user disable, user enable, user unlock, user remove, "
    "user reset, verify, import profile, import staff, audit list, audit verify, audit export, backup, "
    "restore, ticket-key, setup, doctor, client add, client list, client remove, sso-key rotate"
).split(", ")


def people(tool):
    return [
        [user[key] for key in ("id", "name", "specialty", "clinic")] for user in tool.json("user", "list")
    ]


def test_every_command_has_help_with_an_example(data_folder):
    for command in COMMANDS:
        assert (
            f"Example:\n  aza-kioskctl {command}"
            in AdminTool(data_folder).run(*command.split(), "--help").stdout
        )
    assert not data_folder.exists()


def test_the_tool_links_no_graphics(tool):
    libraries = subprocess.run(["ldd", tool.command()[0]], capture_output=True, text=True, check=True).stdout
    assert "libsodium" in libraries and "libGL" not in libraries and "libX11" not in libraries


def test_bad_usage_is_status_2_in_json_too_and_repeats_no_surplus_word(tool):
    for words in (
        "",
        "user",
        "frobnicate",
        "user add anna",
        "user show nobody",
        "audit list --since 2027-02-30",
        "audit export --format xml",
        "audit list --last -1",
        "user reset anna --reason lost",
        "verify anna",
    ):
        assert tool.json(*words.split(), status=2)["error"] == "bad_input"
    assert PASSWORD not in tool.run("verify", "anna", PASSWORD, status=2).stderr


def test_data_and_json_go_before_or_after_the_command(tool):
    program = tool.command()[0]
    for words in (
        ["--json", "user", "list", "--data", tool.folder],
        ["user", "--data", tool.folder, "--json", "list"],
    ):
        assert subprocess.run([program, *words], capture_output=True, check=True).stdout == b"[]\n"


def test_an_account_from_invitation_to_removal(any_tool):
    codes = {any_tool.invite("anna"), any_tool.json("user", "invite", "anna")["invitation"]}
    assert [len(code) for code in codes] == [14, 14]
    assert any_tool.json("user", "show", "Anna")["state"] == "invited"
    any_tool.run("user", "remove", "anna")
    assert any_tool.json("user", "list") == []
    assert "removed" in any_tool.run("user", "add", "anna", "--name", "Other", status=2).stderr


def test_a_reset_records_who_and_why_and_ends_the_old_password(tool):
    answer = tool.import_sample("anna")
    reset = tool.json("user", "reset", "anna", "--verified-by", "Dr. Muster", "--reason", "phone lost")
    assert len(reset["invitation"]) == 14
    detail = tool.json("audit", "list", "--last", "1")[0]["detail"]
    assert "Dr. Muster" in detail and "phone lost" in detail
    assert tool.verify("anna", answer["password"], answer["unused_backup_codes"][0]) == 1


def test_a_terminal_asks_twice_and_echoes_nothing(tool):
    keyboard, terminal = pty.openpty()
    command = tool.command("user", "add", "anna", "--name", "Anna", "--password-stdin")
    with subprocess.Popen(command, stdin=terminal, stdout=terminal, stderr=terminal) as process:
        os.close(terminal)
        screen = b""
        for awaited in (b"password: ", b"again: ", b"added"):
            while awaited not in screen:
                screen += os.read(keyboard, 1024)
            if awaited != b"added":
                os.write(keyboard, PASSWORD.encode() + b"\n")
    os.close(keyboard)
    assert process.returncode == 0 and PASSWORD.encode() not in screen
    assert tool.verify("anna", PASSWORD) == 0


def test_tables_align_wide_and_accented_names(tool):
    tool.invite("a", "李小龍")
    tool.invite("b", "Zoë Šimić")
    starts = ["ID  NAME       STATE", "a   李小龍     invited", "b   Zoë Šimić  invited"]
    for line, start in zip(tool.run("user", "list").stdout.splitlines(), starts, strict=True):
        assert line.startswith(start)


def test_odd_names_stay_text_in_tables_json_and_csv(any_tool):
    names = ["%s%n", "Dr. A##B", "$(id)", "=1+1", "'); DROP TABLE audit; --", '\\"']
    for number, name in enumerate(names):
        any_tool.invite(f"user{number}", name)
    assert [row[1] for row in people(any_tool)] == names
    assert all(name in any_tool.run("user", "list").stdout for name in names)

    terminal = any_tool.another_terminal("=1+1")
    reason = 'x;=2+2,"\x1b[2J\n@SUM(1)'
    terminal.run("user", "reset", "user0", "--verified-by", "me", "--reason", reason)
    assert "\x1b" not in terminal.run("audit", "list").stdout
    assert json.loads(terminal.run("audit", "export", "--format", "jsonl").stdout.splitlines()[-1])[
        "detail"
    ].endswith(reason)
    exported = terminal.run("audit", "export", "--format", "csv").stdout
    assert list(csv.DictReader(io.StringIO(exported)))[-1]["terminal"] == "'=1+1"
    for delimiter in ",;":
        cells = [cell for row in csv.reader(io.StringIO(exported), delimiter=delimiter) for cell in row]
        assert not [cell for cell in cells if cell.startswith(tuple("=+-@"))]


def test_both_staff_lists_give_the_same_accounts(tmp_path):
    for sample in ("staff-clean.csv", "staff-excel.csv"):
        tool = AdminTool(tmp_path / sample).init()
        assert len(tool.json("import", "staff", SAMPLES / sample, "--dry-run")) == 2
        assert people(tool) == []
        assert len({row["invitation"] for row in tool.json("import", "staff", SAMPLES / sample)}) == 2
        assert people(tool) == [
            ["beispiel", "Dr. Zoë Beispiel", "Dermatologie", "Praxis XY"],
            ["muster", "Muster, Jürg", "Empfang", "Praxis XY"],
        ]


def test_a_taken_id_stops_the_whole_staff_list(tool):
    tool.invite("muster")
    assert (
        "staff-excel.csv, line 6" in tool.run("import", "staff", SAMPLES / "staff-excel.csv", status=2).stderr
    )
    assert len(people(tool)) == 1


def test_a_profile_import_names_the_id_advises_deletion_and_overwrites_nothing(tool):
    source = SAMPLES / "profile-text-hex.json"
    before = source.read_bytes()
    tool.run("import", "profile", source, "--dry-run")
    said = tool.run("import", "profile", source).stdout
    assert "'beispiel.b'" in said and "delete" in said
    assert "already exists" in tool.run("import", "profile", source, status=2).stderr
    assert source.read_bytes() == before
    assert "limit" in tool.run("import", "profile", "/dev/zero", status=2).stderr


def test_audit_list_filters_by_user_terminal_and_time(any_tool):
    any_tool.invite("anna")
    any_tool.another_terminal("room").invite("ben")

    def accounts(*words):
        return [entry["account"] for entry in any_tool.json("audit", "list", *words)]

    first = any_tool.json("audit", "list")[0]["time"]
    assert accounts("--user", "Anna") == ["anna"]
    assert accounts("--terminal", "room") == accounts("--last", "1") == ["ben"]
    assert accounts("--since", first, "--until", "2999-01-01") == accounts("--last", "9") == ["anna", "ben"]
    assert accounts("--until", first) == accounts("--user", "anna", "--terminal", "room") == []


@pytest.mark.parametrize(
    "tampering, result, sequence",
    [
        ("UPDATE audit SET account = 'x' WHERE sequence = 2", "edited", 2),
        ("DELETE FROM audit WHERE sequence = 2", "removed", 2),
        ("UPDATE audit SET sequence = 9 WHERE sequence = 2", "reordered", 2),
        ("DELETE FROM audit WHERE sequence = 3", "cut_off", 3),
    ],
)
def test_audit_verify_names_the_tampering(tool, tampering, result, sequence):
    for user in "abc":
        tool.invite(user)
    with closing(sqlite3.connect(tool.folder / "kiosk.db")) as database:
        database.executescript(tampering)
    verdict = tool.json("audit", "verify", status=1)
    assert (verdict["result"], verdict["sequence"]) == (result, sequence)
    assert f"entry {sequence}" in tool.run("doctor", status=1).stdout


def test_an_export_to_a_full_disk_fails(tool):
    with open("/dev/full", "w") as full:
        assert (
            subprocess.run(tool.command("audit", "export"), stdout=full, stderr=subprocess.PIPE).returncode
            == 5
        )


def test_pyjwt_reads_the_ticket_key(tool):
    pem = tool.run("ticket-key").stdout
    assert isinstance(OKPAlgorithm().prepare_key(pem), Ed25519PublicKey)
    assert tool.json("ticket-key")["pem"] == pem


def test_an_empty_value_after_an_equals_sign_swallows_nothing(tool):
    words = "user add e --name E --specialty= --clinic= --password-stdin".split()
    tool.run(*words, stdin=PASSWORD)
    tool.run("user", "add", "f", "--name=F", "--specialty=--x", "--clinic", "-")
    assert people(tool) == [["e", "E", "", ""], ["f", "F", "--x", "-"]]
    assert tool.verify("e", PASSWORD) == 0


@pytest.mark.parametrize(
    "words, cause",
    [
        ("user add e --name E --clinic --password-stdin", "--clinic needs a value"),
        ("user add e --name --clinic=X", "--name needs a value"),
        ("user add e --name E --specialty", "--specialty needs a value"),
        ("user add e --name= --password-stdin", "the name is empty"),
        ("user reset e --verified-by X --reason --json", "--reason needs a value"),
        ("import profile file --user --dry-run", "--user needs a value"),
        ("audit list --terminal= --json", "must not be empty"),
        ("user list --config= --json", "must not be empty"),
        ("user add e --name E --password-stdin=Geheim", "takes none"),
    ],
)
def test_a_forgotten_value_is_named_and_nothing_is_stored(tool, words, cause):
    message = tool.run(*words.split(), stdin=PASSWORD, status=2).stderr
    assert cause in message and "Geheim" not in message
    assert people(tool) == []


def test_commands_that_let_someone_in_again_say_what_else_is_needed(tool):
    tool.add_user("anna")
    tool.run("user", "disable", "anna")
    reset = ("user", "reset", "anna", "--verified-by", "Dr. Muster", "--reason", "phone lost")
    assert "user enable anna" in tool.run(*reset).stdout
    assert "user enable anna" in tool.json(*reset)["warning"]
    assert "user enable anna" in tool.run("user", "unlock", "anna").stdout
    assert "warning" not in tool.json("user", "enable", "anna")
    tool.run("user", "disable", "anna")
    assert "user invite anna" in tool.run("user", "enable", "anna").stdout
