"""Crashes and mixed load. They are short here; scripts/stress gives them their full length."""
import concurrent.futures
import http.client
import itertools
import os
import random
import statistics
import time

import pytest

from harness.events import Receiver
from harness.load import Load
from harness.usage import MIB, Usage
from harness.vcards import Contact, people
from harness.waiting import wait_until

KILLS = int(os.environ.get("STRESS_KILLS", 3))
SECONDS = int(os.environ.get("STRESS_SECONDS", 3))


class Writer:
    """Puts and deletes the contacts of one book in turn, and remembers what the server has acknowledged."""

    def __init__(self, client, book):
        self.client, self.book, self.turns = client, book, itertools.count()
        self.stored, self.in_flight, self.acknowledged = {}, None, 0

    def write_until_cut_off(self):
        for turn in self.turns:
            contact = Contact(f"Ann {turn % 20}", f"+44{turn:09d}")
            href = f"{self.book}{contact.uid}.vcf"
            text = None if turn % 7 == 0 and href in self.stored else contact.vcard()
            self.in_flight = {key: value for key, value in {**self.stored, href: text}.items() if value}
            try:
                self.client.put(href, text) if text else self.client.delete(href)
            except (OSError, http.client.HTTPException):
                return
            self.stored, self.acknowledged = self.in_flight, self.acknowledged + 1

    def assert_nothing_lost(self):
        """The write that was cut off has been made either wholly or not at all."""
        found = self.client.vcards(self.book)
        assert found in (self.stored, self.in_flight)
        self.stored = found


def kill_under_load(server, writers, delay):
    before = [writer.acknowledged for writer in writers]
    with concurrent.futures.ThreadPoolExecutor(len(writers)) as pool:
        running = [pool.submit(writer.write_until_cut_off) for writer in writers]
        try:
            wait_until(lambda: all(w.acknowledged > count for w, count in zip(writers, before)), "writes")
            time.sleep(delay)
        finally:
            server.kill()
    for future in running:
        future.result()


@pytest.mark.both_engines
def test_kill_9_loses_no_acknowledged_write(serve, new_card):
    card = new_card("standard")
    server = serve("--card", card)
    # A token spares each new server the hashing of a password.
    token = server.admin.api("POST", "/tokens", {"name": "writer", "scope": "write"})["token"]
    ada = server.client("ada", token=token)
    books = [ada.sync(card.iccid)["global"]["url"], ada.make_book("one"), ada.make_book("two")]
    writers, delays = [Writer(ada, book) for book in books], random.Random(1)
    for _ in range(KILLS):
        kill_under_load(server, writers, delays.uniform(0, 0.5))
        server.start()
        for writer in writers:
            writer.assert_nothing_lost()
    ada.sync(card.iccid)
    assert card.contacts() == ada.contacts(books[0])
    server.command("check")
    print(f"{KILLS} kills, {sum(writer.acknowledged for writer in writers)} acknowledged writes, none lost")


@pytest.fixture
def receiver():
    with Receiver() as webhooks:
        yield webhooks


@pytest.fixture
def make_load(receiver, serve, new_card, reader):
    def make(pause):
        image = new_card("standard", people(10))
        server = serve("--card", image)
        server.admin.api("POST", "/webhooks", {"url": receiver.url})
        return Load(server, image, reader, new_card("standard", people(10), "--slots", "40"), pause)
    return make


@pytest.mark.both_engines
def test_mixed_load_with_cards_coming_and_going(make_load):
    with make_load(pause=0) as load:
        load.go_on(SECONDS)
    load.assert_settled()
    print("turns:", load.turns)


def soak(make_load):
    """Not named as a test, because it needs minutes, and a build without sanitizers."""
    periods, samples = 10, 30
    with make_load(pause=0.2) as load:
        usage, medians = Usage(load.server.process), []
        for period in range(periods):
            seen = []
            for _ in range(samples):
                load.go_on(SECONDS / periods / samples)
                seen.append((usage.memory, usage.descriptors, usage.threads))
            medians.append([statistics.median_low(values) for values in zip(*seen)])
            print(f"period {period + 1}: {medians[-1][0] / MIB:.1f} MiB, {medians[-1][1]} descriptors, "
                  f"{medians[-1][2]} threads")
    load.assert_settled()
    print("turns:", load.turns)
    # Caches fill during the first half.
    for halfway, last, noise in zip(medians[periods // 2 - 1], medians[-1], (2 * MIB, 6, 6)):
        assert last <= halfway + noise
