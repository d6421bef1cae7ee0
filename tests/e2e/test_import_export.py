"""Files of contacts: the commands import and export, and the same by REST."""
import csv
import io
import json

import pytest
import vobject

from harness.card import HIDDEN_KEY, PIN2
from harness.vcards import Contact, people

PIN = "1234"
ANN = Contact("Ann Lee", "+447700900001", ("+447700900002",), ("ann@example.org",), ("Annie",), ("Rowing",))
SHEET = "Name;Phone\nAnn;+447700900001\nBob;4,47701E+11\nCy;07700900003\n"


def vcf(*contacts):
    return "".join(contact.vcard() for contact in contacts)


@pytest.fixture
def put_on(simbook):
    """Imports the text or bytes of a file to a card."""
    def run(card, content, *options, data="data", **keywords):
        return simbook("import", "-", "--card", card, "--data", data, *options, stdin=content, **keywords)
    return run


def post_file(client, book, content, query=""):
    return client.request("POST", f"/api/v1/books/{book['id']}/import{query}", content)


@pytest.mark.parametrize("version", ["3.0", "4.0"])
def test_export_reads_back_in_vobject(simbook, new_card, version):
    contacts = sorted([ANN, *people(7)])
    text = simbook("export", "--card", new_card("standard", contacts), "--vcard-version", version).stdout
    assert Contact.all_in(text) == contacts
    assert {card.version.value for card in vobject.readComponents(text)} == {version}


@pytest.mark.parametrize("name", ["moved.vcf", "moved.csv", "moved.json"])
def test_contacts_move_to_a_card_of_another_layout(simbook, new_card, name):
    contacts = sorted([ANN, Contact("=1+1", "0012"), *people(7)])
    old, new = new_card("standard", contacts), new_card("annex-g")
    simbook("export", "--card", old, "-o", name)
    simbook("import", name, "--card", new, "--data", "data")
    assert new.contacts() == contacts
    again = simbook("import", name, "--card", old, "--data", "data")
    assert "0 added, 0 changed, 9 unchanged" in again.stderr


def test_a_spreadsheet_finds_only_text(simbook, new_card):
    card = new_card("standard", [Contact("=1+1", "0012"), Contact("Bo", "+4412")])
    text = simbook("export", "--card", card, "--format", "csv").stdout.removeprefix("\ufeff")
    rows = [(row["Name"], row["Phone 1 - Value"]) for row in csv.DictReader(io.StringIO(text))]
    assert rows == [("'=1+1", "'0012"), ("Bo", "'+4412")]


@pytest.mark.parametrize("second_folder", ["data", "another"])
def test_importing_twice_writes_nothing(put_on, new_card, second_folder):
    card = new_card("no-ext1")
    content = vcf(ANN, Contact("Wolfeschlegelsteinhausen the Elder", "123"),
                  Contact("Wolfeschlegelsteinhausen the Younger", "123"),
                  Contact("Mail only", emails=("a@example.org",))).encode("utf-16")
    put_on(card, content)
    image = card.path.read_bytes()
    assert "0 added" in put_on(card, content, data=second_folder).stderr
    assert len(card.contacts()) == 4 and card.path.read_bytes() == image


def test_an_import_reads_the_card_once(put_on, new_card):
    trace = put_on(new_card("standard", [Contact("Old", "123")]), "Ann,456", "--trace").stderr
    assert trace.replace(" ", "").lower().count(b"Old".hex() + "ff") == 1


def test_a_bad_row_is_named_and_the_rest_imported(put_on, new_card):
    card = new_card()
    done = put_on(card, SHEET, status=1)
    assert "line 3: rejected" in done.stderr and "4,47701E+11" in done.stderr
    assert card.contacts() == [Contact("Ann", "+447700900001"), Contact("Cy", "07700900003")]


def test_a_code_page_is_asked_for(put_on, new_card):
    card, content = new_card(), "Жанна,123".encode("cp1251")
    assert "charset" in put_on(card, content, status=1).stderr
    put_on(card, content, "--charset", "windows-1251")
    assert card.contacts() == [Contact("Жанна", "123")]


def test_a_dry_run_foretells_and_leaves_no_trace(put_on, new_card):
    card = new_card("no-ext1", [Contact("Old", "123")], "--slots", "3")
    image = card.path.read_bytes()
    content = vcf(Contact("Old", "123", emails=("old@example.org",)),
                  Contact("Abcdefghijklmnopqrstuvwxyz", "1"), Contact("Bo", "2"), Contact("Cy", "3"))
    done = put_on(card, content, "--dry-run")
    assert card.path.read_bytes() == image
    lines = [" ".join(line.split()) for line in done.stdout.splitlines()]
    assert put_on(card, content).stderr.strip() in done.stderr
    assert lines == ["change Old",
                     'email "old@example.org" left off. An entry on this card has no place left for it.',
                     "add Abcdefghijklmnopqrstuvwxyz", f'name shortened to "{card.contacts()[0].name}"',
                     "add Bo", "add Cy", "does not fit: the card has no free slot"]


def test_replace_saves_an_image_and_raises_no_hold(simbook, put_on, new_card):
    card = new_card("standard", people(20))
    put_on(card, vcf(ANN), "--replace")
    assert card.contacts() == [ANN]
    [image] = (simbook.folder / "data").glob(f"{card.iccid}-*.json")
    assert Contact.all_in(simbook("export", "--card", image).stdout) == people(20)


def test_split_and_name_order(put_on, new_card):
    card = new_card("no-ext1")
    put_on(card, "First name,Last name,Mobile,Work phone\nAnn,Lee,123,456", "--split", "--family-name-first")
    assert card.contacts() == [Contact("Lee Ann", "123"), Contact("Lee Ann/W", "456")]


def test_books_ask_for_their_secrets(simbook, put_on, new_card):
    card, pin = new_card("full", (), "--pin", PIN), {"SIMBOOK_PIN": PIN}
    assert "SIMBOOK_PIN2" in put_on(card, "Home,123", "--book", "fdn", env=pin, status=1).stderr
    put_on(card, "Home,123", "--book", "fdn", env={**pin, "SIMBOOK_PIN2": PIN2})
    assert card.contacts("fdn") == [Contact("Home", "123")]
    assert "read-only" in put_on(card, "Home,123", "--book", "sdn", env=pin, status=1).stderr

    key = {**pin, "SIMBOOK_HIDDEN_KEY": HIDDEN_KEY}
    put_on(card, "Spy,007", "--book", "hidden", env=key)
    assert simbook("export", "--card", card, env=pin).stdout == ""
    assert simbook("export", "--card", card, "--book", "hidden", env=pin, status=1).stdout == ""
    assert "FN:Spy" in simbook("export", "--card", card, "--book", "hidden", env=key).stdout


def test_mistakes_are_explained(simbook, new_card):
    card = new_card("no-ext1")
    for command in [["export"], ["import", "-"], ["import", "-", "--dry-run"]]:
        done = simbook(*command, "--card", card, "--book", "fdn", stdin="Ann,123", status=1)
        assert 'no book "fdn"' in done.stderr
    assert "vcf, csv, json" in simbook("export", "--card", card, "--format", "xls", status=2).stderr
    assert "missing.vcf" in simbook("import", "missing.vcf", "--card", card, status=1).stderr


def test_import_beside_a_running_server(server, ada, reader, new_card):
    card = new_card("standard", people(2))
    with reader.insert(card):
        book = ada.sync(card.iccid)["global"]
        server.command("import", "-", stdin=vcf(ANN))
        ada.sync(card.iccid)
        assert ada.contacts(book["url"]) == sorted([ANN, *people(2)])
    assert card.contacts() == sorted([ANN, *people(2)])


@pytest.mark.both_engines
def test_rest_round_trip(ada):
    book = ada.api("POST", "/books", {"name": "Staff"})
    report = post_file(ada, book, SHEET, "?dry_run=true").expect(200).json
    assert (report["added"], [remark["line"] for remark in report["rejections"]]) == (2, [3])
    assert ada.contacts(book["url"]) == []
    post_file(ada, book, SHEET + "Di;123\n").expect(200)
    for query in ["", "?version=2.1", "?version=4.0", "?format=csv", "?format=json"]:
        file = ada.rest("GET", f"/books/{book['id']}/export{query}").expect(200)
        assert post_file(ada, book, file.body).expect(200).json["unchanged"] == 3
    assert [contact["name"] for contact in json.loads(file.body)] == ["Ann", "Cy", "Di"]
    assert post_file(ada, book, vcf(ANN), "?replace").expect(200).json["removed"] == 3
    assert ada.contacts(book["url"]) == [ANN]


def test_rest_import_reaches_the_card(serve, new_card):
    card = new_card("tiny")
    server = serve("--card", card)
    book = server.admin.sync(card.iccid)["global"]
    report = post_file(server.admin, book, vcf(*people(3))).expect(200).json
    assert [contact["overflow"] for contact in report["contacts"]] == [False, False, True]
    server.admin.sync(card.iccid)
    assert card.contacts() == people(3)[:2]


def test_a_slip_with_curl_changes_nothing(ada):
    book = ada.api("POST", "/books", {"name": "Staff"})
    post_file(ada, book, vcf(ANN)).expect(200)
    assert post_file(ada, book, "Bo,123", "?replace&dry-run").expect(400).json["field"] == "dry-run"
    flat = vcf(*people(2)).replace("\r\n", "")
    assert "--data-binary" in post_file(ada, book, flat, "?replace").expect(400).json["detail"]
    ada.request("POST", f"/api/v1/books/{book['id']}/import", "--x\r\n\r\nBo,123\r\n--x--",
                {"Content-Type": "multipart/form-data; boundary=x"}).expect(415)
    assert ada.contacts(book["url"]) == [ANN]


def test_an_export_does_not_overwrite_its_card(simbook, new_card):
    card = new_card("standard", [ANN])
    assert "the card itself" in simbook("export", "--card", card, "-o", card.path, status=1).stderr
    assert card.contacts() == [ANN]


def test_rest_refusals(server, ada):
    book, eve = ada.api("POST", "/books", {"name": "Staff"}), server.add_user("eve")
    post_file(eve, book, SHEET).expect(404)
    eve.rest("GET", f"/books/{book['id']}/export").expect(404)
    assert "save the sheet as CSV" in post_file(ada, book, b"PK\3\4").expect(400, 415, 422).json["detail"]
    assert "format" in ada.rest("GET", f"/books/{book['id']}/export?format=xls").expect(400, 422).text
