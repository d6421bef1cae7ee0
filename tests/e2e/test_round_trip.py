"""The main job: a card behind pcscd is a two-way CardDAV address book."""
import subprocess
from dataclasses import replace

import pytest

from harness.server import ADMIN, PASSWORD
from harness.vcards import Contact, people, someone
from harness.waiting import PATIENCE, wait_until

MARIA = Contact("Мария", "+12025550143,,1234567890123456#", ("02079460018",), ("maria@example.org",),
                ("Masha",), ("Family",))
OMAR = Contact("Omar Haddad", "+12025550177", ("01134960999",), ("omar_h@example.net",), ("Om",), ("Work",))


class Vdirsyncer:
    """Mirrors every book of the administrator into a folder. It is told nothing but the server's root."""

    def __init__(self, server, home):
        self.home = home
        (home / "vdirsyncer.conf").write_text(f"""
[general]
status_path = "{home}/status"
[pair books]
a = "local"
b = "remote"
collections = ["from b"]
[storage local]
type = "filesystem"
path = "{home}/mirror"
fileext = ".vcf"
[storage remote]
type = "carddav"
url = "{server.url}"
username = "{ADMIN}"
password = "{PASSWORD}"
""")
        self.run("discover")

    def run(self, command):
        subprocess.run(["vdirsyncer", "--config", self.home / "vdirsyncer.conf", command],
                       input=b"y\n" * 20, check=True, timeout=PATIENCE)

    def files(self, card):
        """By the contact in each."""
        return {Contact.from_vcard(path.read_text()): path for path in self.folder(card).glob("*.vcf")}

    def folder(self, card):
        return self.home / "mirror" / card.iccid


@pytest.mark.both_engines
def test_vdirsyncer_through_pcscd_to_a_card_and_back(server, ada, reader, new_card, tmp_path):
    card = new_card("standard", [someone(1), someone(2), MARIA])
    with reader.insert(card):
        ada.sync(card.iccid)
        client = Vdirsyncer(server, tmp_path)
        client.run("sync")
        files = client.files(card)
        assert set(files) == {someone(1), someone(2), MARIA}

        files[someone(1)].unlink()
        edited = files[MARIA].read_bytes().replace(b"maria@example.org", b"m@example.com")
        files[MARIA].write_bytes(edited)
        (client.folder(card) / "omar.vcf").write_bytes(OMAR.vcard().encode())
        client.run("sync")
        ada.sync(card.iccid)
    maria = replace(MARIA, emails=("m@example.com",))
    assert card.contacts() == sorted([someone(2), maria, OMAR])

    omar = replace(OMAR, number="+12025550100")
    card.book().change(OMAR.name, omar)
    card.book().remove(someone(2).name)
    card.book().add(someone(3))
    reader.visit(card, ada)
    client.run("sync")
    assert set(client.files(card)) == {someone(3), maria, omar}


@pytest.mark.parametrize("profile, options", [
    ("standard", ["--quirk", "t1"]),
    ("standard", ["--quirk", "no-search", "--quirk", "no-sfi", "--quirk", "toolkit"]),
    ("annex-g", []),
    ("no-counters", []),
    ("no-phonebook", []),
    ("2g", []),
], ids=["t1", "quirky", "annex-g", "no-counters", "no-phonebook", "2g"])
def test_changes_wait_for_the_card_and_a_second_sync_writes_nothing(ada, reader, new_card, profile, options):
    card = new_card(profile, people(8), *options)
    book = reader.visit(card, ada)["global"]["url"]
    assert ada.contacts(book) == people(8)
    assert reader.insertion.writes == []

    ada.delete(ada.href(book, someone(0).name))
    ada.add(book, someone(8))
    assert ada.books(card.iccid)["global"]["pending"] == 2
    assert reader.visit(card, ada)["global"]["pending"] == 0
    assert card.contacts() == people(8, first=1)

    reader.visit(card, ada)
    assert reader.insertion.writes == []


@pytest.mark.both_engines
def test_a_change_reaches_a_present_card_unasked(ada, reader, new_card):
    card = new_card()
    with reader.insert(card):
        ada.add(ada.sync(card.iccid)["global"]["url"], MARIA)
        wait_until(lambda: card.book().contacts() == [MARIA], "the contact on the card")


@pytest.mark.both_engines
def test_a_changed_setting_reaches_a_present_card_unasked(ada, reader, new_card):
    def wait_for(*names):
        wait_until(lambda: [entry.name for entry in card.book().contacts()] == list(names), f"{names}")

    card = new_card("2g")
    with reader.insert(card):
        ada.sync(card.iccid)
        ada.api("POST", f"/books/{card.iccid}/contacts",
                {"given_name": "Kim", "family_name": "Li",
                 "numbers": [{"value": "111", "label": "cell"}, {"value": "222", "label": "work"}]})
        wait_for("Kim Li")
        ada.sync(card.iccid)
        ada.api("PATCH", f"/books/{card.iccid}", {"family_name_first": True})
        wait_for("Li Kim")
        ada.sync(card.iccid)
        ada.api("PATCH", f"/books/{card.iccid}", {"split": True})
        wait_for("Li Kim", "Li Kim/W")


def test_the_card_document_shows_the_counters_on_the_card(ada, reader, new_card):
    card = new_card("standard", people(3))
    card.book().set_counter("psc", 0x01020304)
    book = reader.visit(card, ada)["global"]["url"]
    ada.add(book, OMAR)
    ada.delete(ada.href(book, someone(0).name))
    shown = reader.visit(card, ada)["global"]

    assert (card.book().counter("cc"), card.book().counter("puid")) == (5, 4)
    assert card.book().find(OMAR.name).uid == 4
    assert (shown["psc"], shown["cc"], shown["puid"], shown["used"]) == (0x01020304, 5, 4, 3)
    assert shown["pbid"] == card.image().records("3F00/2FE2")[0].hex() + "01020304"


@pytest.mark.both_engines
def test_a_phone_edit_patches_only_what_it_touched(ada, reader, new_card):
    card = new_card()
    book = reader.visit(card, ada)["global"]["url"]
    long_name = Contact("Wilhelmina Alexandra Montgomery-Fitzgerald", "+12025550111")
    href = ada.add(book, long_name, "ADR;TYPE=HOME:;;4 Quay Street;Cork;;;Ireland", "X-SHOE-SIZE:38")
    stored = ada.get(href)
    reader.visit(card, ada)
    [on_card] = card.contacts()
    assert long_name.name.startswith(on_card.name) and on_card.name != long_name.name
    assert ada.get(href) == stored

    card.book().change(on_card.name, replace(on_card, number="+12025550122"), careless=True)
    reader.visit(card, ada)
    assert ada.get(href) == stored.replace("+12025550111", "+12025550122")


def test_global_and_local_phonebooks_are_separate_books(ada, reader, new_card):
    card = new_card("local", [someone(1)])
    card.book("local").add(someone(2))
    books = reader.visit(card, ada)
    ada.add(books["local"]["url"], someone(3))
    reader.visit(card, ada)

    assert books["local"]["id"] == card.iccid + "-local"
    assert ada.contacts(books["global"]["url"]) == card.contacts() == [someone(1)]
    assert ada.contacts(books["local"]["url"]) == card.contacts("local") == people(2, first=2)


def test_a_read_costs_little_more_than_the_records_in_use(simbook, reader, new_card):
    card = new_card("standard", people(60))
    with reader.insert(card) as insertion:
        assert Contact.all_in(simbook("export").stdout) == people(60)
    records_in_use = 2 * 60  # in EF_ADN and EF_UID
    assert len(insertion.commands) <= records_in_use + 100
