"""Runs as root, with two system users that exist only for these tests."""

import grp
import os
import pwd
import shutil
import signal
import subprocess
import tempfile
from pathlib import Path

import pytest

import launcher_driver
from launcher_driver import STUBBORN, alive, status, wait_for, wait_until_gone

KIOSK, APP = f"aza-test-k{os.getpid()}", f"aza-test-a{os.getpid()}"
RUN = Path("/run/aza-kiosk") / APP


@pytest.fixture(scope="module", autouse=True)
def users():
    # Ids far from the usual ones: files that an earlier owner of the id left in /tmp would be swept.
    for offset, name in enumerate((KIOSK, APP)):
        number = str(1_000_000 + 2 * os.getpid() + offset)
        command = ["/usr/sbin/useradd", "--system", "--no-log-init", "--uid", number, name]
        subprocess.run(command, check=True, capture_output=True)
    yield
    for name in (KIOSK, APP):
        subprocess.run(["/usr/sbin/userdel", "--force", name], check=True)
    shutil.rmtree(RUN, ignore_errors=True)


@pytest.fixture
def site():
    """Unlike tmp_path, a folder that other users can enter."""
    with tempfile.TemporaryDirectory(dir="/tmp") as name:
        folder = Path(name)
        for path in (folder, folder / "etc", folder / "skel"):
            path.mkdir(exist_ok=True)
            path.chmod(0o755)
        (folder / "etc/config.json").write_text("{}")
        (folder / "etc/config.json").chmod(0o644)
        (folder / "data").mkdir(0o700)
        (folder / "data/site.key").write_text("key")
        shutil.chown(folder / "data", KIOSK)
        (folder / "skel/.profile").mkdir(0o700)
        (folder / "skel/.profile/bookmarks").write_text("from the template\n")
        (folder / "skel/link").symlink_to(folder / "data")
        yield folder


@pytest.fixture
def separated(site, drive):
    settings = dict(config=site / "etc/config.json", data=site / "data", template=site / "skel")
    settings.update(kiosk_user=KIOSK, app_user=APP)
    return lambda *command, **changes: drive(*command, **{**settings, **changes})


def as_app(*command):
    return subprocess.Popen(command, user=APP, group=APP, extra_groups=[], cwd="/")


def test_window_and_application_run_as_their_users_for_good(separated):
    driver = separated(*STUBBORN)
    for process, name in ((driver.process.pid, KIOSK), (driver.start()[-1], APP)):
        user, seen = pwd.getpwnam(name), status(process)
        assert seen["Uid"].split() == [str(user.pw_uid)] * 4
        graphics = {
            str(group.gr_gid) for group in grp.getgrall() if group.gr_name == "render" and name == APP
        }
        assert {*seen["Gid"].split(), *seen["Groups"].split()} == {str(user.pw_gid), *graphics}
        assert (seen["NoNewPrivs"], int(seen["CapPrm"], 16)) == ("1", 0)
    assert Path(driver.ask("print HOME")).owner() == KIOSK


def test_the_window_gives_up_root_without_a_command_too(separated):
    assert status(separated().process.pid)["Uid"].split()[0] == str(pwd.getpwnam(KIOSK).pw_uid)


def test_the_application_reaches_neither_key_nor_kiosk(separated, site):
    script = f"""exec 2>&1; cat {site}/data/site.key; ls {RUN}/window
        launcher=$(cut -d' ' -f4 /proc/$PPID/stat); kiosk=$(cut -d' ' -f4 /proc/$launcher/stat)
        /bin/bash -c "kill -0 $PPID $launcher $kiosk"; true"""
    output = "\n".join(separated("sh", "-c", script).output())
    assert (output.count("Permission denied"), output.count("Operation not permitted")) == (2, 3)


def test_roots_environment_stays_behind(separated):
    lines = separated("env", env={"LANG": "de_CH.UTF-8", "TOKEN": "x", "PGPASSWORD": "x"}).output()
    assert "LANG=de_CH.UTF-8" in lines and f"USER={APP}" in lines
    assert not [line for line in lines if line.endswith("=x")]


def test_each_sign_in_gets_a_fresh_home_and_leaves_nothing(separated, site):
    script = f"""cat .profile/bookmarks; echo changed > .profile/bookmarks; ls
        mkdir closed; touch closed/cookies; chmod 0 closed
        for folder in "$HOME" "$TMPDIR" "$XDG_RUNTIME_DIR" /tmp /var/tmp /dev/shm; do
            mktemp -p $folder; ln -s {site}/data $folder/{APP} && echo $folder/{APP}
        done"""
    driver = separated("sh", "-c", script)
    for _ in range(2):
        bookmarks, listing, *files = driver.output()
        assert (bookmarks, listing, len(files)) == ("from the template", "link", 12)
        assert not any(map(os.path.lexists, files))
    assert (site / "data/site.key").read_text() == "key"
    assert (site / "data").owner() == KIOSK


@pytest.mark.parametrize("victim", ["kiosk", "launcher", "keeper"])
def test_a_crash_leaves_no_process_and_no_home(separated, victim):
    driver = separated(*STUBBORN)
    processes = driver.start()
    home = Path(f"/proc/{processes[-1]}/cwd").readlink()
    with as_app("sleep", "30") as outsider:
        os.kill(driver.guards(processes[-1])[victim], signal.SIGKILL)
        assert outsider.wait() == -signal.SIGKILL
    wait_until_gone(processes)
    wait_for(lambda: not home.exists())


def test_the_next_start_clears_what_killing_every_guard_left(separated):
    driver = separated(*STUBBORN)
    processes = driver.start()
    home = Path(f"/proc/{processes[-1]}/cwd").readlink()
    guards = driver.guards(processes[-1])
    for number in (signal.SIGSTOP, signal.SIGKILL):
        for name in ("kiosk", "launcher", "keeper"):
            os.kill(guards[name], number)
    assert separated("true").greeting == "ready"
    wait_until_gone(processes)
    assert not home.exists()


def test_a_second_kiosk_leaves_the_first_alone(separated):
    processes = separated(*STUBBORN).start()
    assert "another kiosk is running" in separated("true").greeting
    assert all(map(alive, processes))


def test_the_window_gets_a_private_copy_of_this_displays_cookie_and_the_application_none(separated, tmp_path):
    authority = tmp_path / "authority"
    authority.touch()
    for display, cookie in ((":71", "aa" * 16), (":72", "bb" * 16)):
        subprocess.run(["xauth", "-f", authority, "add", display, ".", cookie], check=True)
    driver = separated("env", env={"DISPLAY": ":71.0", "XAUTHORITY": str(authority)})
    assert not [line for line in driver.output() if line.startswith(("DISPLAY=", "XAUTHORITY="))]
    copy = Path(driver.ask("print XAUTHORITY"))
    assert (copy.owner(), copy.stat().st_mode & 0o777) == (KIOSK, 0o600)
    assert b"\xaa" * 16 in copy.read_bytes() and b"\xbb" * 16 not in copy.read_bytes()


@pytest.mark.parametrize("name", ["etc/config.json", "etc", "skel", "."])
@pytest.mark.parametrize("fault", ["owner", "group may write", "all may write"])
def test_settings_that_others_could_write_are_refused(separated, site, name, fault):
    path = site / name
    if fault == "owner":
        shutil.chown(path, KIOSK)
    else:
        path.chmod(0o775 if fault == "group may write" else 0o757)
    assert f"{path} must be owned by root" in separated("true").greeting


@pytest.mark.parametrize(
    "changes, cause",
    [
        ({"kiosk_user": "root"}, "kiosk_user must not be root"),
        ({"app_user": "root"}, "app_user must not be root"),
        ({"app_user": KIOSK}, "different users"),
        ({"app_user": "no-such-user"}, "there is no user 'no-such-user'"),
        ({"template": "/no/such/folder"}, "home_template: /no/such/folder: No such file"),
        ({"database": "postgresql://aza:secret@127.0.0.1/aza"}, "can read the database's password"),
    ],
)
def test_unsafe_settings_are_refused(separated, changes, cause):
    assert cause in separated("true", **changes).greeting


@pytest.mark.parametrize("owner, mode", [("kiosk", 0o755), ("kiosk", 0o711), ("app", 0)])
def test_a_data_folder_open_to_the_application_is_refused(separated, site, owner, mode):
    shutil.chown(site / "data", KIOSK if owner == "kiosk" else APP)
    (site / "data").chmod(mode)
    assert "app_user can read the data folder" in separated("true").greeting


def test_the_users_are_refused_without_root(separated, site, monkeypatch):
    shutil.copy(launcher_driver.BIN / "launcher_driver", site)
    (site / "launcher_driver").chmod(0o755)
    monkeypatch.setattr(launcher_driver, "BIN", site)
    assert "must be started as root" in separated("true", user=KIOSK).greeting
