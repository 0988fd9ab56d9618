"""The real pcscd with a virtual reader, and contactless cards to bring to it.

The reader listens on every address, so this runs only under tests/support/isolated.
"""

import os
import socket
import struct
import subprocess
import tempfile
import threading
import time
from pathlib import Path

from support.displays import end_process, wait_until

PORT = 35963
CONFIGURATION = f"""FRIENDLYNAME "Virtual PCD"
DEVICENAME /dev/null:{PORT:#x}
LIBPATH /usr/lib/pcsc/drivers/serial/libifdvpcd.so
CHANNELID {PORT:#x}
"""
# What a reader makes up for a MIFARE Classic card.
ATR = bytes.fromhex("3B8F8001804F0CA000000306030001000000006A")
SEND_ATR, GET_ID = b"\x04", bytes.fromhex("FFCA000000")


class CardReader:
    def __init__(self) -> None:
        assert os.environ.get("AZA_ISOLATED"), "run this through tests/support/isolated"
        self._folder = tempfile.TemporaryDirectory()
        Path(self._folder.name, "reader").write_text(CONFIGURATION)
        self._daemon: "subprocess.Popen[bytes] | None" = None
        self._card: socket.socket | None = None
        self.times_read = 0

    def __enter__(self) -> "CardReader":
        return self

    def __exit__(self, *_: object) -> None:
        self.unplug()
        self._folder.cleanup()

    def plug_in(self) -> None:
        self._daemon = subprocess.Popen(
            ["pcscd", "--foreground", "--critical", "--config", self._folder.name]
        )
        wait_until(Path("/run/pcscd/pcscd.comm").exists, "pcscd")

    def unplug(self) -> None:
        if self._daemon:
            end_process(self._daemon)
            self._daemon = None

    def lay(self, card_id: str) -> None:
        """Returns once somebody has read the card."""
        before = self.times_read
        self.bring(card_id)
        wait_until(lambda: self.times_read > before, "the card to be read")

    def bring(self, card_id: str) -> None:
        self._card = card = socket.socket()
        wait_until(lambda: card.connect_ex(("127.0.0.1", PORT)) == 0, "the virtual reader")
        card.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        threading.Thread(target=self._answer, args=(card, bytes.fromhex(card_id)), daemon=True).start()

    def remove(self) -> None:
        assert self._card
        self._card.shutdown(socket.SHUT_RDWR)
        # pcscd looks at this reader every 0.4 seconds, and a shorter absence would not count as one.
        time.sleep(0.9)

    def tap(self, card_id: str) -> None:
        self.lay(card_id)
        self.remove()

    def _answer(self, card: socket.socket, card_id: bytes) -> None:
        with card:
            # The reader sends length and command apart, and would wait for a delayed acknowledgement.
            while not card.setsockopt(socket.IPPROTO_TCP, socket.TCP_QUICKACK, 1):
                length = card.recv(2, socket.MSG_WAITALL)
                if not length:
                    return
                command = card.recv(struct.unpack(">H", length)[0], socket.MSG_WAITALL)
                if command == SEND_ATR or len(command) > 1:
                    answer = {SEND_ATR: ATR, GET_ID: card_id + b"\x90\x00"}.get(command, b"\x6d\x00")
                    card.sendall(struct.pack(">H", len(answer)) + answer)
                    self.times_read += command == GET_ID
