"""A PIN is tried once for each time that a person gives it, on that card only, and is written nowhere."""
import pytest

from harness.card import HIDDEN_KEY, PUK
from harness.vcards import Contact, people, someone

PIN, WRONG, VERIFY = "73915264", "0000", 0x20


def offer(client, card, **codes):
    return client.rest("POST", f"/cards/{card.iccid}/pin", codes)


def codes_presented(insertion):
    return [command[5:] for command in insertion.commands if command[1] == VERIFY and command[5:]]


@pytest.fixture
def locked_card(new_card):
    return new_card("standard", people(2), "--pin", PIN)


@pytest.mark.parametrize("profile", ["standard", "2g"])
def test_unlocking(ada, reader, new_card, profile):
    card = new_card(profile, people(2), "--pin", PIN)
    with reader.insert(card) as insertion:
        ada.wait_for_card(card.iccid, present=True, locked=True)
        ada.rest("POST", f"/cards/{card.iccid}/sync").expect(409)
        assert codes_presented(insertion) == []

        assert offer(ada, card, pin=WRONG).expect(403).json["tries_left"] == card.tries_left() == 2
        offer(ada, card, pin=PIN).expect(200)
        assert ada.contacts(ada.sync(card.iccid)["global"]["url"]) == people(2)
        assert codes_presented(insertion) == [b"0000\xff\xff\xff\xff", PIN.encode()]


def test_the_last_try_needs_force_and_the_puk_unblocks(ada, reader, locked_card):
    with reader.insert(locked_card):
        ada.wait_for_card(locked_card.iccid, present=True, locked=True)
        for status, tries_left in [(403, 2), (403, 1), (409, 1)]:
            offer(ada, locked_card, pin=WRONG).expect(status)
            assert locked_card.tries_left() == tries_left
        assert offer(ada, locked_card, pin=WRONG, force=True).expect(403).json["tries_left"] == 0

        offer(ada, locked_card, puk=PUK, new_pin="4455").expect(200)
        assert ada.contacts(ada.sync(locked_card.iccid)["global"]["url"]) == people(2)
    assert locked_card.image().document["pin"]["code"] == "4455"


def test_a_pin_outlives_a_reset_but_not_a_removal(server, ada, reader, locked_card, new_card):
    with reader.insert(locked_card):
        ada.wait_for_card(locked_card.iccid, present=True, locked=True)
        offer(ada, locked_card, pin=PIN).expect(200)
        book = ada.sync(locked_card.iccid)["global"]["url"]
        reader.reset_by_another_program()
        ada.add(book, someone(2))
        ada.sync(locked_card.iccid)
    assert locked_card.contacts() == people(3)

    for card in (new_card("standard", (), "--pin", "9999"), locked_card):
        with reader.insert(card) as insertion:
            ada.wait_for_card(card.iccid, present=True, locked=True)
        assert codes_presented(insertion) == []
    assert ada.contacts(book) == people(3), "a locked card is not an empty phonebook"

    assert PIN not in server.log
    for path in server.data.rglob("*"):
        assert not path.is_file() or PIN.encode() not in path.read_bytes()


def test_the_card_is_locked_again_when_the_server_lets_go(simbook, server, ada, reader, locked_card):
    with reader.insert(locked_card):
        ada.wait_for_card(locked_card.iccid, present=True, locked=True)
        offer(ada, locked_card, pin=PIN).expect(200)
        server.stop()
        assert "PIN" in simbook("export", status=1).stderr


def test_a_command_takes_the_pin_from_the_environment(simbook, reader, locked_card):
    with reader.insert(locked_card):
        simbook("export", env={"SIMBOOK_PIN": WRONG}, status=1)
        assert locked_card.tries_left() == 2
        assert Contact.all_in(simbook("export", env={"SIMBOOK_PIN": PIN}).stdout) == people(2)


def test_hidden_entries_need_the_hidden_key(ada, reader, new_card):
    card = new_card("full", people(2))
    phonebook = card.book()
    phonebook.find(someone(0).name).record("PBC")[1] = 1  # hidden by the first application
    phonebook.image.save()
    with reader.insert(card):
        assert ada.contacts(ada.sync(card.iccid)["global"]["url"]) == [someone(1)]
        offer(ada, card, hidden_key=WRONG).expect(403)
        offer(ada, card, hidden_key=HIDDEN_KEY).expect(200)
        books = ada.sync(card.iccid)
        assert ada.contacts(books["hidden"]["url"]) == [someone(0)]
        assert ada.contacts(books["global"]["url"]) == [someone(1)]
