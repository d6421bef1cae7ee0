"""A private pcscd with vpcd's two software readers, and just enough of a PC/SC client to watch them."""
import contextlib
import ctypes
import os
import shutil
import socket
import subprocess
import sys
import tempfile
from ctypes import byref, c_char_p, c_long, c_ubyte, c_ulong, c_void_p
from pathlib import Path

from .waiting import wait_until

DRIVER = Path("/usr/lib/pcsc/drivers/serial/libifdvpcd.so")
FIRST_PORT = 40000
READERS = ("Test reader 00 00", "Test reader 00 01")

SCARD_SCOPE_SYSTEM, SCARD_SHARE_SHARED, SCARD_PROTOCOL_ANY, SCARD_RESET_CARD = 2, 2, 3, 1
SCARD_STATE_EMPTY = 0x10


class ReaderState(ctypes.Structure):
    _fields_ = [("szReader", c_char_p), ("pvUserData", c_void_p), ("dwCurrentState", c_ulong),
                ("dwEventState", c_ulong), ("cbAtr", c_ulong), ("rgbAtr", c_ubyte * 33)]


class Pcscd:
    """One for each test process: libpcsclite reads the socket's name from the environment only once."""

    def __init__(self):
        assert DRIVER.exists(), "vsmartcard-vpcd is not installed: run scripts/setup test"
        self.folder = Path(tempfile.mkdtemp(prefix="simbook-pcscd-"))
        self.jail = self.channel = None
        for name in ("run", "config"):
            (self.folder / name).mkdir()
        driver = shutil.copy(DRIVER, self.folder)
        (self.folder / "config/vpcd").write_text(
            f'FRIENDLYNAME "Test reader"\nDEVICENAME /dev/null:{FIRST_PORT}\nLIBPATH {driver}\n')
        self.environment = {"PCSCLITE_CSOCK_NAME": str(self.folder / "run/pcscd.comm")}
        os.environ.update(self.environment)
        self.library = ctypes.CDLL("libpcsclite.so.1")

    def start(self):
        if self.jail:
            return
        self.channel, theirs = socket.socketpair()
        as_root = [] if os.geteuid() == 0 else ["--map-root-user"]
        with theirs, open(self.folder / "log", "w") as log:
            self.jail = subprocess.Popen(
                ["unshare", *as_root, "--net", "--mount", sys.executable, "-I",
                 Path(__file__).with_name("pcscd_jail.py"), self.folder / "run", self.folder / "config"],
                env={"PATH": "/usr/sbin:/usr/bin:/sbin:/bin"}, stdin=theirs, stdout=log, stderr=log)
        wait_until(self._is_ready, "pcscd and its readers")

    def stop(self):
        """Without warning, as in a crash."""
        if not self.jail:
            return
        self.channel.close()
        self.jail.wait()
        self.jail = None
        for left_behind in (self.folder / "run").iterdir():
            left_behind.unlink()

    def close(self):
        self.stop()
        shutil.rmtree(self.folder)

    def connect_to_vpcd(self, reader):
        """While the socket is open, a card is in that reader."""
        self.channel.send(b"s")
        connection = socket.socket(fileno=socket.recv_fds(self.channel, 1, 1)[1][0])
        connection.connect(("127.0.0.1", FIRST_PORT + READERS.index(reader)))
        return connection

    def card_events(self, reader):
        """How many insertions and removals pcscd has noticed in the reader."""
        return self._state(reader) >> 16

    def reset_card(self, reader):
        """As another program would: connects beside whoever holds the card, and resets it on leaving."""
        card, protocol = c_long(), c_ulong()
        with self._context() as context:
            assert self.library.SCardConnect(context, reader.encode(), c_ulong(SCARD_SHARE_SHARED),
                                             c_ulong(SCARD_PROTOCOL_ANY), byref(card), byref(protocol)) == 0
            assert self.library.SCardDisconnect(card, c_ulong(SCARD_RESET_CARD)) == 0

    def _is_ready(self):
        assert self.jail.poll() is None, "pcscd needs namespaces:\n" + (self.folder / "log").read_text()
        return all(self._state(reader) & SCARD_STATE_EMPTY for reader in READERS)

    def _state(self, reader):
        """0 while pcscd or the reader is missing."""
        state = ReaderState(reader.encode())
        with self._context() as context:
            self.library.SCardGetStatusChange(context, c_ulong(0), byref(state), c_ulong(1))
        return state.dwEventState

    @contextlib.contextmanager
    def _context(self):
        context = c_long()
        self.library.SCardEstablishContext(c_ulong(SCARD_SCOPE_SYSTEM), None, None, byref(context))
        try:
            yield context
        finally:
            self.library.SCardReleaseContext(context)
