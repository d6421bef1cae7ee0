"""SyncEvolution as a real client, over SyncML and over CardDAV."""
import base64
import random
from dataclasses import replace

import pytest
import vobject

from harness.syncevolution import SyncEvolution
from harness.vcards import people, someone

LIKE_A_PHONE = "syncFormat=text/x-vcard forceSyncFormat=1"
SMALL = "maxMsgSize=10240"


@pytest.fixture
def new_phone(tmp_path):
    def make(client, book, name, options=""):
        login = client.api("POST", f"/books/{book['id']}/devices", {"name": name})
        return SyncEvolution(tmp_path / name).use_syncml(login, *options.split())
    return make


@pytest.fixture
def book(ada):
    book = ada.api("POST", "/books", {"name": "friends"})
    for contact in people(40):
        ada.add(book["url"], contact)
    return book


def change_both_sides(ada, book, client):
    """Adds, changes and deletes on either side, and checks that they agree after one sync."""
    client.add(someone(50))
    client.edit(someone(1).name, someone(1).number, "111")
    client.remove(someone(2).name)
    ada.add(book, someone(51))
    ada.put(ada.href(book, someone(3).name), replace(someone(3), number="333").vcard())
    ada.delete(ada.href(book, someone(4).name))
    client.sync()
    wanted = sorted([someone(0), replace(someone(1), number="111"), replace(someone(3), number="333"),
                     *people(35, first=5), *people(2, first=50)])
    assert (client.contacts(), ada.contacts(book)) == (wanted, wanted)


@pytest.mark.parametrize("options", [
    f"SyncMLVersion=1.2 enableWBXML=1 {SMALL}", f"SyncMLVersion=1.2 enableWBXML=0 {SMALL}",
    f"SyncMLVersion=1.1 enableWBXML=1 {LIKE_A_PHONE}", "SyncMLVersion=1.1 enableWBXML=0 clientAuthType=basic",
    "SyncMLVersion=1.0 enableWBXML=1", f"SyncMLVersion=1.0 enableWBXML=0 {LIKE_A_PHONE} {SMALL}"])
def test_each_dialect(ada, book, new_phone, options):
    phone = new_phone(ada, book, "phone", options)
    phone.add(someone(7))
    phone.sync("slow")
    assert phone.contacts() == people(40)
    change_both_sides(ada, book["url"], phone)
    before = ada.vcards(book["url"])
    phone.sync("slow")
    assert (ada.vcards(book["url"]), len(phone.contacts())) == (before, 40)


@pytest.mark.parametrize("encoding", ["enableWBXML=1", "enableWBXML=0"])
def test_large_objects_go_both_ways(ada, book, new_phone, encoding):
    photo, note = random.Random(1).randbytes(30_000), "芳" * 200_000
    ada.add(book["url"], someone(60), "PHOTO;ENCODING=b;TYPE=JPEG:" + base64.b64encode(photo).decode(),
            "NOTE:" + note[:9000])
    phone = new_phone(ada, book, "phone", f"{encoding} {SMALL}")
    phone.add(someone(61), "NOTE:" + note)
    phone.sync("slow")
    received = vobject.readOne(phone.path(someone(60).name).read_text())
    assert (received.photo.value, received.note.value) == (photo, note[:9000])
    assert vobject.readOne(ada.get(ada.href(book["url"], someone(61).name))).note.value == note


def test_one_way_and_refresh_modes(ada, book, new_phone):
    phone = new_phone(ada, book, "phone")
    phone.add(someone(50))
    phone.sync("refresh-from-remote")
    assert phone.contacts() == ada.contacts(book["url"]) == people(40)
    phone.add(someone(40))
    ada.add(book["url"], someone(41))
    phone.sync("one-way-from-local")
    assert (phone.contacts(), ada.contacts(book["url"])) == (people(41), people(42))
    phone.sync("one-way-from-remote")
    assert phone.contacts() == people(42)
    ada.add(book["url"], someone(42))
    phone.sync("refresh-from-local")
    assert phone.contacts() == ada.contacts(book["url"]) == people(42)


def test_two_phones_and_a_carddav_client_share_a_card(serve, new_card, new_phone):
    card = new_card(contacts=people(3))
    ada = serve("--card", card).admin
    book = ada.sync(card.iccid)["global"]
    first, second = new_phone(ada, book, "first"), new_phone(ada, book, "second", LIKE_A_PHONE)
    first.add(someone(3))
    for phone in (first, second):
        phone.sync("slow")
    first.edit(someone(0).name, someone(0).number, "100")
    second.edit(someone(0).name, "END:VCARD", "EMAIL:ann@example.org\nEND:VCARD")
    second.remove(someone(1).name)
    ada.add(book["url"], someone(4))
    for phone in (first, second, first):
        phone.sync()
    ada.sync(card.iccid)
    wanted = sorted([replace(someone(0), number="100", emails=("ann@example.org",)), *people(3, first=2)])
    assert [first.contacts(), second.contacts(), ada.contacts(book["url"]), card.contacts()] == [wanted] * 4


def test_its_carddav_back_end(ada, book, tmp_path):
    client = SyncEvolution(tmp_path / "desktop").use_carddav(ada)
    client.sync("slow")
    assert client.contacts() == people(40)
    change_both_sides(ada, book["url"], client)
