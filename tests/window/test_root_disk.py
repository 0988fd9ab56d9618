"""The store on a small file system of its own, which is then filled or made read-only."""

import ctypes
import errno
import subprocess

import pytest
from staff import OTHER_PASSWORD

from support.admin_tool import PASSWORD

CLONE_NEWNS = 0x20000


@pytest.fixture
def data_folder(tmp_path):
    # In a namespace of its own, the mount ends with the tests however they end.
    if ctypes.CDLL(None).unshare(CLONE_NEWNS) != 0:
        pytest.skip("NOT TESTED: this container lets not even root mount a file system (CAP_SYS_ADMIN)")
    subprocess.run(["mount", "--make-rprivate", "/"], check=True)
    folder = tmp_path / "data"
    folder.mkdir()
    subprocess.run(["mount", "-t", "tmpfs", "-o", "size=2m,mode=700", "tmpfs", folder], check=True)
    yield folder
    subprocess.run(["umount", "--lazy", folder], check=True)


def fill(folder):
    with pytest.raises(OSError) as failure:
        (folder / "ballast").write_bytes(bytes(4 << 20))
    assert failure.value.errno == errno.ENOSPC
    return folder / "ballast"


def test_a_full_disk_is_named_and_keeps_the_old_state(tool, start):
    kiosk = start()
    ballast = fill(tool.folder)
    assert kiosk.sign_in() == ("sign_in", "storage_fault")
    assert kiosk.submit(OTHER_PASSWORD) == ("sign_in", "storage_fault"), "a guess learns nothing either"
    ballast.unlink()
    assert kiosk.submit(PASSWORD) == ("home", "")

    kiosk.open("profile", "profile")
    kiosk.open("change_password", "confirm_password")
    kiosk.submit(PASSWORD)
    ballast = fill(tool.folder)
    assert kiosk.submit(OTHER_PASSWORD, OTHER_PASSWORD) == ("new_password", "storage_fault")
    ballast.unlink()
    assert (tool.verify("anna", PASSWORD), tool.verify("anna", OTHER_PASSWORD)) == (0, 1)
    tool.run("audit", "verify")


def test_a_read_only_disk_is_named(tool, start):
    subprocess.run(["mount", "-o", "remount,ro", tool.folder], check=True)
    kiosk = start()
    assert kiosk.sign_in() == ("sign_in", "storage_fault")
    subprocess.run(["mount", "-o", "remount,rw", tool.folder], check=True)
    assert kiosk.submit(PASSWORD)[0] == "home"
    kiosk.wait_for("home", message="")
