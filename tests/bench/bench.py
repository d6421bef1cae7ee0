"""What the parts of the benchmark share: servers, contacts, clocks and tables."""
import ctypes
import itertools
import os
import re
import socket
import statistics
import time
from pathlib import Path

from harness.card import Card, make_iccid
from harness.client import VCARD, Reply
from harness.program import Program
from harness.server import ADMIN, Server
from harness.vcards import Contact

GIVEN_NAMES = "Amara Björn Carmen Dmitri Elif Farid Greta Hiro Inès Jonas Kaito Leila Mateo".split()


def contact(n):
    """A typical entry of a SIM: every one has a number, and some a second number or an address."""
    return Contact(f"{GIVEN_NAMES[n % len(GIVEN_NAMES)]} {n:05d}", f"+4477{n:08d}",
                   other_numbers=(f"020{n:08d}",) * (n % 2 == 0), emails=(f"{n}@example.org",) * (n % 3 == 0))


def vcard_file(count):
    return "".join(contact(n).vcard() for n in range(count)).encode()


def describe_machine():
    model = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    processor = model[1] if model else os.uname().machine
    return f"{processor}, {os.cpu_count()} cores, load {os.getloadavg()[0]:.2f}"


def seconds_of(action):
    started = time.perf_counter()
    action()
    return time.perf_counter() - started


def cpu_seconds(process):
    """Of all its threads, those that have ended too."""
    clock = ctypes.c_int()
    assert ctypes.CDLL(None).clock_getcpuclockid(process.popen.pid, ctypes.byref(clock)) == 0
    return time.clock_gettime(clock.value)


def memory_mib(process, field="VmRSS"):
    status = Path(f"/proc/{process.popen.pid}/status").read_text()
    return int(re.search(field + r":\s*(\d+) kB", status)[1]) / 1024


def forget_peak_memory(server):
    """The first login takes Argon2id's 64 MiB for a moment."""
    server.admin.api("GET", "/cards")
    with open(f"/proc/{server.process.popen.pid}/clear_refs", "w") as control:
        control.write("5")


class Stopwatch:
    """Times requests on one kept-alive connection, from the first byte sent to the last received."""

    def __init__(self, client):
        self.client, self.connection, self.times = client, client.connect(), {}
        self.connection.timeout = 300

    def request(self, name, method, path, body=None, headers=None):
        body, headers = body and body.encode(), {**self.client.headers, **(headers or {})}
        started = time.perf_counter()
        self.connection.request(method, path, body, headers)
        with self.connection.sock.dup() as wire:  # the connection lets go of a socket that the server closes
            self._acknowledge(wire)
            response, pieces = self.connection.getresponse(), []
            self._acknowledge(wire)
            while piece := response.read1(1 << 20):
                pieces.append(piece)
                self._acknowledge(wire)
            self.times.setdefault(name, []).append(time.perf_counter() - started)
        response.close()
        return Reply(response.status, response.headers, b"".join(pieces)).expect()

    def medians_ms(self):
        return {name: 1000 * statistics.median(times) for name, times in self.times.items()}

    @staticmethod
    def _acknowledge(wire):
        """Else a server that leaves Nagle's algorithm on would be charged 40 ms for our delayed ACK."""
        wire.setsockopt(socket.IPPROTO_TCP, socket.TCP_QUICKACK, 1)


class Bench:
    """One part's run, in a folder of its own."""

    def __init__(self, folder, is_quick, misses):
        self.folder, self.is_quick, self.misses, self.simbook = folder, is_quick, misses, Program(folder)
        self.serials = itertools.count(1)

    def size(self, full, quick):
        return quick if self.is_quick else full

    def serve(self, *options, db=None):
        server = Server(self.simbook, options, db)
        server.add_user(ADMIN, "--admin")
        server.start().admin.api("GET", "/cards")  # pays for the password hash
        return server

    def new_card(self, *options):
        iccid = make_iccid(next(self.serials))
        card = Card(self.folder / f"{iccid}.json", iccid)
        self.simbook("image", "new", card, "--iccid", iccid, *options)
        return card

    def close(self):
        self.simbook.close()

    def at_most(self, what, value, target, unit=""):
        return self._judge(what, value <= target, format_cell(value) + unit, f"at most {target}{unit}")

    def at_least(self, what, value, target, unit=""):
        return self._judge(what, value >= target, format_cell(value) + unit, f"at least {target}{unit}")

    def _judge(self, what, holds, figure, target):
        """Two cells of a table."""
        if not holds:
            self.misses.append(f"{what}: {figure}, not {target}")
        return figure, target if holds else f"{target}: MISSED"


def import_file(client, book_id, file):
    client.request("POST", f"/api/v1/books/{book_id}/import", file, VCARD).expect()


def format_cell(cell):
    if not isinstance(cell, float):
        return str(cell)
    return f"{cell:,.0f}" if cell >= 100 else f"{cell:.1f}" if cell >= 10 else f"{cell:.2f}"


def print_table(header, rows):
    print()
    for row in [header, ["---"] * len(header), *rows]:
        print("| " + " | ".join(map(format_cell, row)) + " |", flush=True)
