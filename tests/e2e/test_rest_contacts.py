"""Contacts as JSON and vCard, their standing, search, history, holds, dry runs and copies."""
import json
from urllib.parse import quote

import pytest

from harness.card import make_iccid
from harness.client import VCARD
from harness.rest import everything, names, new_book, refusal
from harness.vcards import Contact, people

ANN = Contact("Ann Lee", "+44 7700 900001", emails=("ann@example.org",))


@pytest.fixture
def away(serve, new_card):
    """`away(contacts, profile)` gives a server that has read a card, and the card, which has left."""
    def visit_once(contacts, *options, profile="standard"):
        card = new_card(profile, contacts, *options)
        server = serve("--card", card)
        server.admin.sync(card.iccid)
        server.options = []
        server.restart()
        return server, card
    return visit_once


def bring_back(server, card):
    server.options = ["--card", card]
    server.restart()
    return server.admin.sync(card.iccid)["global"]


@pytest.mark.both_engines
def test_json_and_vcard_are_two_views_of_one_contact(ada):
    contacts = f"/books/{new_book(ada)}/contacts"
    vcard = ANN.vcard("X-PET;X-ODD=1:cat")
    made = ada.request("POST", "/api/v1" + contacts, vcard, VCARD).expect(201)
    path = f"{contacts}/{made.json['id']}"
    assert made.headers["Location"] == "/api/v1" + path
    assert made.json["numbers"] == [{"value": "+44 7700 900001", "label": "cell", "preferred": False}]
    assert ada.rest("GET", path, headers={"Accept": "text/vcard"}).text == ada.get(made.json["url"]) == vcard
    assert refusal(ada.request("POST", "/api/v1" + contacts, vcard, VCARD)) == (409, "uid")

    assert ada.api("PUT", path, made.json)["etag"] == made.json["etag"]
    changed = ada.api("PATCH", path, {"emails": ["lee@example.org"]}, {"If-Match": made.json["etag"]})
    assert ada.get(changed["url"]) == vcard.replace("ann@", "lee@")
    assert ada.rest("PATCH", path, {"note": "late"}, {"If-Match": made.json["etag"]}).status == 412
    replaced = ada.api("PUT", path, {"name": "Ann Roe"})
    assert (replaced["numbers"], replaced["uid"]) == ([], ANN.uid)
    assert "X-PET;X-ODD=1:cat" in ada.get(replaced["url"])

    assert refusal(ada.rest("POST", contacts, {})) == refusal(ada.rest("PUT", path, {})) == (400, "name")
    assert ada.rest("POST", contacts, {"name": "x", "note": "x" * 2**20}).status == 413
    assert refusal(ada.rest("PATCH", path, {"phone": "1"})) == (400, "phone")
    assert refusal(ada.rest("PATCH", path, {"birthday": "31 June"})) == (400, "birthday")
    assert ada.rest("GET", f"/books/{new_book(ada)}/contacts/{made.json['id']}").status == 404
    assert ada.rest("DELETE", path, headers={"If-Match": changed["etag"]}).status == 412
    ada.api("DELETE", path, headers={"If-Match": replaced["etag"]})
    assert ada.rest("GET", path).status == 404


@pytest.mark.both_engines
def test_search_pages_through_one_book_or_all(ada):
    first = new_book(ada, "first", [ANN, Contact("Bob", "020 7946 0000"), Contact("Zoë Anning")])
    new_book(ada, "second", [Contact("Cy"), Contact("Joanna"), Contact("Hannah")])
    assert names(ada, f"/books/{first}/contacts?limit=1") == ["Ann Lee", "Bob", "Zoë Anning"]
    assert names(ada, f"/books/{first}/contacts?q={quote('ZOE ann')}") == ["Zoë Anning"]
    assert names(ada, f"/contacts?q={quote('07700 900')}") == ["Ann Lee"]
    for limit in (1, 2, 3):
        assert names(ada, f"/contacts?q=ann&limit={limit}") == ["Ann Lee", "Zoë Anning", "Joanna", "Hannah"]


def test_search_goes_on_past_books_without_a_match(ada):
    iccids = [make_iccid(n) for n in range(102)]
    ada.api("POST", "/cards/bulk", {"iccids": iccids})
    for iccid in iccids[99:]:
        ada.api("POST", f"/books/{iccid}/contacts", {"name": "Ann"})
    assert len(ada.api("GET", "/contacts?q=ann")["items"]) == 1
    assert [found["book"] for found in everything(ada, "/contacts?q=ann")] == iccids[99:]


@pytest.mark.both_engines
def test_history_undoes_a_deletion_and_turns_a_book_back(ada):
    book = f"/books/{new_book(ada, contacts=[ANN])}"
    [ann] = everything(ada, book + "/contacts")
    ada.api("PATCH", f"{book}/contacts/{ann['id']}", {"name": "Ann Roe"})
    ada.api("DELETE", f"{book}/contacts/{ann['id']}")
    ada.api("POST", book + "/contacts", {"name": "Bob"})
    deleted, _, added = versions = everything(ada, f"{book}/history?contact={ann['id']}&limit=2")
    assert [(v["action"], v["fields"]["name"], v["who"]) for v in versions] == [
        ("delete", "Ann Roe", "ada"), ("change", "Ann Roe", "ada"), ("add", "Ann Lee", "ada")]
    assert everything(ada, book + "/history?action=delete") == [deleted]
    assert ada.api("GET", f"{book}/history/{added['id']}")["vcard"] == ANN.vcard()

    assert ada.api("POST", f"{book}/history/{deleted['id']}/restore")["id"] == ann["id"]
    assert refusal(ada.rest("POST", book + "/restore", {"time": "yesterday"})) == (400, "time")
    got = ada.api("POST", book + "/restore", {"time": added["time"]})
    assert got == {"added": 0, "changed": 1, "deleted": 1}
    assert names(ada, book + "/contacts") == ["Ann Lee"]


def test_preview_and_dry_run_foretell_the_standing(away):
    server, card = away(people(2), "--slots", "3", profile="no-counters")
    ada, book = server.admin, f"/books/{card.iccid}"
    fields = {"name": "Maximiliana Featherstonehaugh-Brown", "numbers": ["+44 7700 900123"]}
    preview = ada.api("POST", book + "/preview", fields)
    [shown] = [slot["fields"] for slot in preview["slots"]]
    assert fields["name"].startswith(shown[0]["value"]) and shown[1]["value"] == "+447700900123"
    assert [(short["kind"], short["cause"]) for short in preview["shortfalls"]] == [("name", "shortened")]

    long, late = (ada.api("POST", book + "/contacts", each)
                  for each in (fields, {"name": "Late", "numbers": ["1"]}))
    assert long["standing"]["state"] == "pending"
    dry_run = ada.api("GET", f"/cards/{card.iccid}/dry-run")
    assert [(change["to"], change["action"]) for change in dry_run["changes"]] == [
        ("card", "add"), ("card", "overflow")]
    assert ada.api("GET", book)["pending"] == 2

    assert bring_back(server, card).items() >= {"used": 3, "pending": 0, "overflow": 1, "cc": None}.items()
    for step in dry_run["plan"]:
        assert card.image().records(step["path"])[step["record"] - 1].hex() == step["new"]
    now = ada.api("GET", f"{book}/contacts/{long['id']}")
    assert (now["etag"], now["standing"]["state"]) == (long["etag"], "on_card")
    got = (now["standing"]["slots"][0]["fields"], now["standing"]["shortfalls"])
    assert got == (shown, preview["shortfalls"])
    assert ada.api("GET", f"{book}/contacts/{late['id']}")["standing"]["state"] == "overflow"


def test_the_loser_of_a_conflict_can_be_restored(away):
    server, card = away([Contact("Kim", "111")])
    ada, book = server.admin, f"/books/{card.iccid}"
    [kim] = everything(ada, book + "/contacts")
    ada.api("PATCH", f"{book}/contacts/{kim['id']}", {"numbers": ["222"]})
    card.book().change("Kim", Contact("Kim", "333"))
    bring_back(server, card)
    assert card.contacts() == [Contact("Kim", "222")]
    [conflict] = everything(ada, book + "/conflicts")
    ada.api("POST", f"{book}/history/{conflict['id']}/restore")
    ada.sync(card.iccid)
    assert card.contacts() == [Contact("Kim", "333")]


def test_a_hold_takes_one_answer(away):
    server, card = away(people(12))
    ada, hold = server.admin, f"/books/{card.iccid}/hold"
    card.book().remove(*(contact.name for contact in people(12)))
    assert bring_back(server, card).items() >= {"held": True, "lost": 12}.items()
    assert refusal(ada.rest("POST", hold, {"action": "ignore"})) == (400, "action")
    assert ada.api("POST", hold, {"action": "accept"}).items() >= {"held": False, "contacts": 0}.items()
    assert ada.rest("POST", hold, {"action": "restore"}).status == 409


def test_the_first_snapshot_opens_as_a_card_without_its_hidden_entries(serve, new_card, simbook, tmp_path):
    card = new_card("standard", [])
    card.book().add(Contact("Secret", "555"), Contact("Plain", "556"))
    book = card.book()
    book.find("Secret").record("PBC")[1] = 1  # hidden, for the first application
    book.image.save()
    ada = serve("--card", card).admin
    ada.add(ada.sync(card.iccid)["global"]["url"], ANN)
    ada.sync(card.iccid)
    snapshot = json.dumps(ada.api("GET", f"/cards/{card.iccid}/first-snapshot"))
    assert b"Plain".hex() in snapshot.lower() and b"Secret".hex() not in snapshot.lower()
    (tmp_path / "first.json").write_text(snapshot)
    assert Contact.all_in(simbook("export", "--card", "first.json").stdout) == [Contact("Plain", "556")]


def test_a_book_is_copied_to_a_replacement_sim(away, new_card):
    server, old = away(people(3))
    ada, new = server.admin, new_card("no-counters", people(1))
    ada.api("PUT", f"/cards/{old.iccid}/directories/{new_book(ada, 'Staff', people(2, first=50))}")
    ada.add(ada.books(old.iccid)["global"]["url"], Contact("Rich", "7"), "NOTE:kept off the card")
    ada.api("POST", "/cards", {"iccid": new.iccid})

    def copy(**more):
        return ada.api("POST", f"/books/{old.iccid}/copy", {"to": new.iccid, **more})
    assert copy(dry_run=True)["added"] == 4 and ada.books(new.iccid)["global"]["contacts"] == 0
    assert copy()["added"] == 4 and copy()["added"] == 0
    assert refusal(ada.rest("POST", f"/books/{old.iccid}/copy", {"to": old.iccid})) == (400, "to")
    book = bring_back(server, new)
    assert new.contacts() == sorted([*people(3), *people(2, first=50), Contact("Rich", "7")])
    assert "NOTE:kept off the card" in ada.get(ada.href(book["url"], "Rich"))
