"""A sync is broken off behind a real pcscd, and the next one finishes the job.
The model test in tests/unit tears every exchange of many more histories."""
from dataclasses import replace

import pytest

from harness.vcards import Contact, people, someone
from harness.waiting import PATIENCE, wait_until

LEAVING = Contact("Leaving", "+12025550101,12345678901234567890", emails=("leaving@example.org",))
EDITED = Contact("Edited", "+12025550102", emails=("edited@example.org",))
ARRIVING = Contact("Arriving", "+12025550103,09876543210987654321", ("02079460001",), ("new@example.org",))


class Job:
    """A card for which a deletion, an edit and an addition wait. They touch files of all three types."""

    def __init__(self, ada, reader, new_card):
        self.ada, self.card = ada, new_card("standard", [LEAVING, EDITED, someone(0)])
        self.book = reader.visit(self.card, ada)["global"]["url"]
        ada.delete(ada.href(self.book, LEAVING.name))
        href = ada.href(self.book, EDITED.name)
        ada.put(href, ada.get(href).replace(EDITED.number, "+12025550199"))
        ada.add(self.book, ARRIVING)
        self.wanted = sorted([replace(EDITED, number="+12025550199"), ARRIVING, someone(0)])
        self.token = ada.changes(self.book).token

    def assert_done(self, *added_by_phone):
        assert self.card.contacts() == sorted([*self.wanted, *added_by_phone])
        changes = self.ada.changes(self.book, self.token)
        assert changes.deleted == []
        assert [Contact.from_vcard(text) for text in changes.vcards.values()] == list(added_by_phone)


@pytest.fixture
def new_job(ada, reader, new_card):
    return lambda: Job(ada, reader, new_card)


def at_write(number, action):
    """An `after_write` hook."""
    return lambda insertion: len(insertion.writes) == number and action(insertion)


def pull_at_write(reader, card, number):
    with reader.insert(card, at_write(number, lambda insertion: insertion.pull())) as insertion:
        assert insertion.pulled.wait(PATIENCE), "the sync needed fewer writes"


@pytest.mark.both_engines
def test_server_killed_at_every_write(server, ada, reader, new_job, db):
    job = new_job()
    reader.visit(job.card, ada)
    job.assert_done()

    step = 4 if db else 1  # a sample will do for the second engine
    for number in range(len(reader.insertion.writes), 0, -step):
        job = new_job()
        with reader.insert(job.card, at_write(number, lambda _: server.kill())):
            wait_until(lambda: not server.process.is_running, f"write {number}")
            server.start()
            ada.sync(job.card.iccid)
        job.assert_done()


@pytest.mark.parametrize("number", [1, 5, 9])
def test_a_phone_adds_an_entry_between_tear_and_recovery(ada, reader, new_job, number):
    job = new_job()
    pull_at_write(reader, job.card, number)
    ada.wait_for_card(job.card.iccid, present=False)
    job.card.book().add(someone(1))

    reader.visit(job.card, ada)
    job.assert_done(someone(1))


def test_another_card_takes_the_place_of_a_torn_one(ada, reader, new_job, new_card):
    job, other = new_job(), new_card("standard", people(3, first=10))
    untouched = other.path.read_bytes()
    pull_at_write(reader, job.card, 5)

    assert ada.contacts(reader.visit(other, ada)["global"]["url"]) == people(3, first=10)
    assert other.path.read_bytes() == untouched
    reader.visit(job.card, ada)
    job.assert_done()


def test_a_card_that_is_pulled_again_and_again_still_gets_there(ada, reader, new_job):
    job = new_job()
    for number in (3, 2, 3):
        pull_at_write(reader, job.card, number)
        ada.wait_for_card(job.card.iccid, present=False)
    reader.visit(job.card, ada)
    job.assert_done()


def test_pcscd_dies_in_the_middle_of_a_write(ada, pcscd, reader, new_job):
    job = new_job()
    with reader.insert(job.card, at_write(5, lambda _: pcscd.stop())) as insertion:
        assert insertion.pulled.wait(PATIENCE)
    ada.wait_for_card(job.card.iccid, present=False)

    pcscd.start()
    reader.visit(job.card, ada)
    job.assert_done()


def test_a_sync_goes_on_after_a_reset_by_another_program(ada, reader, new_card):
    card = new_card("standard", [someone(0)])
    with reader.insert(card):
        book = ada.sync(card.iccid)["global"]["url"]
        reader.reset_by_another_program()
        ada.add(book, someone(1))
        ada.rest("POST", f"/cards/{card.iccid}/sync").expect(200)
    assert card.contacts() == ada.contacts(book) == people(2)


def test_what_another_program_wrote_is_not_overwritten(simbook, ada, reader, new_card, tmp_path):
    card = new_card("no-counters", [someone(0)])
    (tmp_path / "more.vcf").write_text(someone(1).vcard())
    with reader.insert(card):
        book = ada.sync(card.iccid)["global"]["url"]
        simbook("import", "more.vcf")  # with a store of its own, so the server is not told
        ada.add(book, someone(2))
        ada.sync(card.iccid)
    assert card.contacts() == ada.contacts(book) == people(3)
