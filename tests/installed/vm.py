"""A terminal in QEMU, emulated and without a network: a virtual terminal, the kernel's video, input and sound
drivers, a power button and a suspend."""

import base64
import json
import os
import re
import shutil
import signal
import socket
import subprocess
import time
import uuid
from pathlib import Path

from debian_root import in_root
from PIL import Image

from support.displays import wait_until

WIDTH, HEIGHT = 1280, 800
PATIENCE_SECONDS = 600
SERIAL_LOGIN = "[Service]\nExecStart=\nExecStart=-/sbin/agetty --autologin root --noclear %I 115200 dumb\n"
QUIET_SHELL = "bind 'set enable-bracketed-paste off'; stty -echo; PS1=; export PAGER=cat SYSTEMD_COLORS=0\n"
# Where a Swiss German keyboard has what QEMU's key names put elsewhere.
SWISS_KEYS = {"y": "z", "z": "y", " ": "spc", "\n": "ret", "-": "slash", "/": "shift-7", ".": "dot"}
SWISS_KEYS |= {">": "shift-less", "&": "shift-6", "ü": "bracket_left", "@": "alt_r-2"}


class VirtualMachine:
    def __init__(self, folder: Path):
        self.folder = folder
        self.recording = folder / "sound.wav"

    def make_disk(self, root: Path, package: Path, files: dict[str, str]) -> None:
        """The package is installed here, since that would take minutes under emulation."""
        assert os.environ.get("AZA_ISOLATED"), "run this through tests/installed/run"
        shutil.rmtree(self.folder, ignore_errors=True)
        changes, work, copy = (self.folder / name for name in ("changes", "work", "root"))
        for folder in changes, work, copy:
            folder.mkdir(parents=True)
        layers = f"lowerdir={root},upperdir={changes},workdir={work}"
        subprocess.run(["mount", "-t", "overlay", "overlay", "-o", layers, copy], check=True)
        try:
            shutil.copy(package, copy / "root/aza-kiosk.deb")
            for name, text in {
                "/etc/systemd/system/serial-getty@ttyS0.service.d/root.conf": SERIAL_LOGIN,
                "/etc/systemd/system.conf.d/slow.conf": "[Manager]\nDefaultTimeoutStartSec=600\n",
                "/root/.profile": QUIET_SHELL,
                "/etc/hostname": "terminal\n",
                "/etc/hosts": "127.0.0.1 localhost terminal\n",
                "/etc/resolv.conf": "",
                "/etc/fstab": "/dev/vda / ext4 errors=remount-ro 0 1\n",
                **files,
            }.items():
                (copy / name[1:]).parent.mkdir(parents=True, exist_ok=True)
                (copy / name[1:]).write_text(text)
            # mkfs.ext4 drops nanoseconds, and the font cache would then be stale at every start.
            for folder in [*copy.glob("usr/share/fonts/**/"), *copy.glob("usr/local/share/fonts")]:
                os.utime(folder, (int(folder.stat().st_mtime),) * 2)
            in_root(copy, "apt-get install -qq --no-install-recommends /root/aza-kiosk.deb; fc-cache -fs")
            shutil.copy(max(copy.glob("boot/vmlinuz-*")), self.folder / "vmlinuz")
            shutil.copy(max(copy.glob("boot/initrd.img-*")), self.folder / "initrd")
            subprocess.run(["mkfs.ext4", "-q", "-F", "-d", copy, self.folder / "disk.img", "6G"], check=True)
        finally:
            subprocess.run(["umount", copy], check=True)

    def boot(self) -> None:
        options = f"""-accel tcg -smp 1 -m 2048 -nic none -display none -daemonize
            -device VGA,xres={WIDTH},yres={HEIGHT} -device qemu-xhci -device usb-tablet
            -device intel-hda -device hda-output,audiodev=sound -serial chardev:tty""".split()
        here = self.folder
        options += ["-kernel", here / "vmlinuz", "-initrd", here / "initrd", "-pidfile", here / "qemu.pid"]
        options += ["-append", "root=/dev/vda ro quiet console=ttyS0 console=tty0"]
        options += ["-drive", f"file={here}/disk.img,format=raw,if=virtio"]
        options += ["-audiodev", f"wav,id=sound,path={self.recording}"]
        options += [
            "-chardev",
            f"socket,id=tty,path={here}/serial,server=on,wait=off,logfile={here}/serial.log",
        ]
        options += ["-qmp", f"unix:{here}/qmp,server=on,wait=off"]
        subprocess.run(["qemu-system-x86_64", *options], check=True)
        self.wait_until(lambda: b"automatic login" in (here / "serial.log").read_bytes(), "a login")
        self.wait_until(self.answers, "a shell on the serial line")

    def answers(self) -> bool:
        """`login` drops what was typed ahead, and a suspend what was typed meanwhile."""
        try:
            return self.output("echo yes", 15) == "yes"
        except TimeoutError:
            return False

    def is_on(self) -> bool:
        try:
            process = int((self.folder / "qemu.pid").read_text())
            return str(self.folder / "disk.img") in Path(f"/proc/{process}/cmdline").read_text()
        except FileNotFoundError:
            return False

    def cut_power(self) -> None:
        if self.is_on():
            os.kill(int((self.folder / "qemu.pid").read_text()), signal.SIGKILL)
            self.wait_until(lambda: not self.is_on(), "QEMU to end")

    def output(self, script: str, seconds: float = PATIENCE_SECONDS) -> str:
        """Runs it as root over the serial line. Fails unless it succeeds."""
        mark = uuid.uuid4().hex[:8]
        encoded = base64.b64encode(script.encode()).decode()
        line = f"echo A''{mark}; bash -ec \"$(base64 -d <<<{encoded})\" </dev/null 2>&1 | cat; "
        seen = b""
        with self._connect("serial", seconds) as link:
            link.sendall(f"{line}echo $PIPESTATUS Z''{mark}\n".encode())
            while f"Z{mark}".encode() not in seen:
                if not (data := link.recv(65536)):
                    raise EOFError("the machine is off")
                seen += data
        found = re.search(rf"A{mark}\s(.*?)(\d+) Z{mark}", seen.decode(errors="replace"), re.S)
        if not found:
            raise TimeoutError("the shell missed the start of the line")
        text, status = found.groups()
        assert status == "0", f"{script}: {status}\n{text}"
        return text.replace("\r", "").strip()

    def qmp(self, command: str, **arguments):
        with self._connect("qmp", 60) as link, link.makefile("rw") as stream:
            for message in {"execute": "qmp_capabilities"}, {"execute": command, "arguments": arguments}:
                print(json.dumps(message), file=stream, flush=True)
                reply = next(each for each in map(json.loads, stream) if "return" in each or "error" in each)
                assert "error" not in reply, reply
        return reply["return"]

    def key(self, *chords: str) -> None:
        """By QEMU's names, such as ctrl-alt-f1."""
        for chord in chords:
            keys = [{"type": "qcode", "data": name} for name in chord.split("-")]
            self.qmp("send-key", keys=keys, **{"hold-time": 20})
            time.sleep(0.15)

    def type(self, text: str) -> None:
        for letter in text:
            self.key("shift-" * letter.isupper() + SWISS_KEYS.get(letter.lower(), letter.lower()))

    def click(self, x: int, y: int, as_touch: bool = False) -> None:
        """A touch reports its place and its press together. A mouse moves first."""
        # Two moves, because the guest drops a position equal to the last one, even after X has restarted.
        steps = [
            [
                {"type": "abs", "data": {"axis": axis, "value": value * 32767 // size + offset}}
                for axis, value, size in (("x", x, WIDTH), ("y", y, HEIGHT))
            ]
            for offset in (20, 0)
        ]
        steps += [[{"type": "btn", "data": {"button": "left", "down": down}}] for down in (True, False)]
        if as_touch:
            steps = [steps[1] + steps[2], steps[3]]
        for events in steps:
            self.qmp("input-send-event", events=events)
            time.sleep(0.2)

    def screenshot(self) -> Image.Image:
        self.qmp("screendump", filename=str(self.folder / "screen.ppm"))
        return Image.open(self.folder / "screen.ppm").convert("RGB")

    def copy_out(self, path: str, target: Path) -> None:
        """From the disk of a machine that is off."""
        subprocess.run(["debugfs", "-R", f"rdump {path} {target}", self.folder / "disk.img"], check=True)

    @staticmethod
    def wait_until(condition, what):
        return wait_until(lambda: condition() or time.sleep(0.5), what, PATIENCE_SECONDS)

    def _connect(self, name: str, seconds: float) -> socket.socket:
        link = socket.socket(socket.AF_UNIX)
        link.settimeout(seconds)
        link.connect(str(self.folder / name))
        return link
