"""Roles, e-mail addresses, groups and what needs attention, through the real tool."""

from pathlib import Path

import pytest

from support.admin_tool import AdminTool


def test_role_address_and_groups_are_added_edited_and_cleared(any_tool: AdminTool) -> None:
    def shown() -> list:
        account = any_tool.json("user", "show", "anna")
        return [account[field] for field in ("name", "email", "groups", "role")]

    details = ["--email", "anna@example.org", "--groups", "lab, Ärzte", "--role", "admin"]
    any_tool.run("user", "add", "anna", "--name", "Anna", *details)
    assert shown() == ["Anna", "anna@example.org", ["lab", "Ärzte"], "admin"]
    any_tool.run("user", "edit", "anna", "--name", "Anna Neu", "--groups", "")
    assert "Nobody can administer" in any_tool.json("user", "role", "anna", "staff")["warning"]
    assert "two-factor" in any_tool.json("user", "role", "anna", "admin")["warning"]

    for words, cause in (
        (["edit", "anna"], "say what to change"),
        (["edit", "anna", "--name", "X", "--email", "anna"], "e-mail address"),
        (["role", "anna", "boss"], "admin or staff"),
        (["sign-out", "nobody"], "no user"),
    ):
        assert cause in any_tool.json("user", *words, status=2)["message"]
    assert shown() == ["Anna Neu", "anna@example.org", [], "admin"]
    assert any_tool.json("user", "sign-out", "anna")["result"] == "not_signed_in"
    assert any_tool.json("session", "list") == []


@pytest.mark.parametrize(
    "header",
    [
        "id;name;E-mail address;Groups",
        "Benutzer;Name;E-Mail-Adresse;Gruppen",
        "Identifiant;Nom;Courriel;Groupes",
        "Utente;Nome;Posta elettronica;Gruppi",
    ],
)
def test_staff_list_brings_addresses_and_groups(tool: AdminTool, tmp_path: Path, header: str) -> None:
    file = tmp_path / "staff.csv"
    file.write_text(f"{header}\nanna;Anna;anna@example.org;lab, MPA\nbeat;Beat;none yet;lab\n")
    assert "line 3 was ignored: the e-mail address" in tool.run("import", "staff", file).stderr
    assert [(each["email"], each["groups"]) for each in tool.json("user", "list")] == [
        ("anna@example.org", ["lab", "MPA"]),
        ("", ["lab"]),
    ]


def test_backup_is_overdue_until_one_is_written(tool: AdminTool, tmp_path: Path) -> None:
    tool.add_user("anna")
    found = {each["subject"]: each["users"] for each in tool.json("attention")}
    assert found == {"no_administrator": [], "no_second_factor": ["anna"], "backup": []}
    tool.run("backup", tmp_path / "backup", stdin="a long passphrase\n")
    assert "backup" not in [each["subject"] for each in tool.json("attention")]
