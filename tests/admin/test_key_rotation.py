"""The drill after a theft, with the real tool on both stores."""

import shutil
from pathlib import Path

from support.admin_tool import PASSWORD, AdminTool


def signs_in(tool: AdminTool) -> bool:
    return "Granted" in tool.run("verify", "anna", stdin=PASSWORD + "\n").stdout


def test_rotation_keeps_accounts_and_changes_the_ticket_key(any_tool: AdminTool, tmp_path: Path) -> None:
    any_tool.add_user("anna")
    old_ticket_key = any_tool.run("ticket-key").stdout
    any_tool.run("backup", tmp_path / "older", stdin="a long passphrase\n")
    assert "ticket-key" in any_tool.run("key", "rotate").stdout
    rotated = any_tool.json("key", "rotate")
    assert (rotated["rotations"], rotated["damaged_records"]) == (2, 0)
    assert rotated["ticket_key"] == any_tool.run("ticket-key").stdout != old_ticket_key
    assert (any_tool.folder / "site.key").stat().st_mode & 0o777 == 0o600

    assert signs_in(any_tool)
    assert any_tool.json("audit", "verify")["result"] == "intact"
    assert "every record is authentic" in any_tool.run("doctor").stdout

    restored = AdminTool(tmp_path / "restored")
    restored.run("restore", tmp_path / "older", stdin="a long passphrase\n")
    assert signs_in(restored)


def test_terminal_with_the_retired_key_says_so(postgres_tool: AdminTool, tmp_path: Path) -> None:
    postgres_tool.add_user("anna")
    lab = AdminTool(tmp_path / "lab", database=postgres_tool.settings["database"], terminal="lab")
    shutil.copy(postgres_tool.folder / "site.key", lab.folder)
    assert signs_in(lab)
    postgres_tool.run("key", "rotate")

    for words in (["verify", "anna"], ["ticket-key"], ["key", "rotate"], ["user", "role", "anna", "admin"]):
        refusal = lab.json(*words, stdin=PASSWORD + "\n", status=5)
        assert refusal["error"] == "wrong_key" and "retired" in refusal["message"]
    assert "retired" in lab.run("doctor", status=None).stdout

    shutil.copy(postgres_tool.folder / "site.key", lab.folder)
    assert signs_in(lab)
    assert lab.json("audit", "verify")["result"] == "intact"
