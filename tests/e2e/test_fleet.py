"""Registering cards, and directories by card, list and label."""
import pytest

from harness.card import make_iccid
from harness.rest import everything, new_book, refusal, stored_bytes
from harness.vcards import Contact, people

A, B, C = (make_iccid(serial) for serial in (9001, 9002, 9003))


def followers(client, directory, query=""):
    return sorted(card["iccid"]
                  for card in everything(client, f"/directories/{directory}/cards?limit=2{query}"))


def rollout(client, directory):
    document = client.api("GET", f"/directories/{directory}")
    return document["up_to_date"], document["pending"], document["short_of_room"]


@pytest.mark.both_engines
def test_a_list_of_cards_is_taken_whole_or_not_at_all(server, ada):
    bob = server.add_user("bob")
    assert refusal(ada.rest("POST", "/cards/bulk", {"iccids": [A, "8999 x"]})) == (400, "iccids[1]")
    assert refusal(ada.rest("POST", "/cards/bulk", {"iccids": [A], "owner": "nobody"})) == (400, "owner")
    assert refusal(ada.rest("POST", "/cards/bulk", {"iccids": [A] * 10_001})) == (413, "iccids")
    assert ada.api("POST", "/cards", {"iccid": A}).items() >= {"owner": "ada", "first_seen": None}.items()
    assert refusal(ada.rest("POST", "/cards", {"iccid": A})) == (409, "iccid")
    got = ada.api("POST", "/cards/bulk", {"iccids": [C, A, B], "owner": "bob"})
    assert got == {"registered": 2, "known": [A]}
    assert [card["iccid"] for card in everything(bob, "/cards?limit=1")] == [B, C]

    assert refusal(bob.rest("PATCH", "/cards/bulk", {"iccids": [B, A], "label": "x"})) == (400, "iccids[1]")
    assert everything(ada, "/cards?label=x") == []
    ada.api("PATCH", "/cards/bulk", {"iccids": [A, B], "label": "x", "owner": "ada"})
    assert [card["iccid"] for card in everything(ada, "/cards?label=x&owner=ada")] == [A, B]
    assert bob.rest("GET", f"/books/{B}").status == 404


def test_a_thousand_cards_share_one_copy_of_a_directory(server, ada):
    staff = new_book(ada, "Staff", [Contact("Switchboard", "100")])
    ada.api("POST", f"/directories/{staff}/attach", {"label": "sales"})
    ada.api("POST", "/cards/bulk", {"iccids": [make_iccid(n) for n in range(1000)], "label": "sales"})
    assert rollout(ada, staff) == (0, 1000, 0)
    assert stored_bytes(server).count(b"FN:Switchboard") < 10


@pytest.mark.both_engines
def test_directories_follow_a_label_onto_and_off_a_card(ada):
    sales, support = new_book(ada), new_book(ada)
    ada.api("POST", "/cards/bulk", {"iccids": [A, B], "label": "sales"})
    ada.api("PUT", f"/cards/{B}/directories/{sales}")
    ada.api("POST", f"/directories/{support}/attach", {"label": "support"})
    assert ada.api("POST", f"/directories/{sales}/attach", {"label": "sales"})["labels"] == [
        {"label": "sales", "kind": "global"}]
    ada.api("POST", "/cards", {"iccid": C, "label": "sales"})
    assert followers(ada, sales) == [A, B, C]

    ada.api("PATCH", "/cards/bulk", {"iccids": [A, B], "label": "support"})
    assert (followers(ada, sales), followers(ada, support)) == ([B, C], [A, B])  # B's was attached by hand
    ada.api("POST", f"/directories/{support}/attach", {"iccids": [A]})
    ada.api("POST", f"/directories/{support}/detach", {"label": "support"})
    assert followers(ada, support) == [A]

    assert ada.rest("DELETE", f"/books/{sales}").status == 409
    ada.api("POST", f"/directories/{sales}/detach", {"iccids": [B, C]})
    ada.api("DELETE", f"/books/{sales}")
    assert ada.api("PATCH", f"/cards/{A}", {"label": "sales"})["books"][0]["directories"] == [
        {"id": support, "name": "Book"}]


def test_bad_attachments_are_refused(ada):
    attach = f"/directories/{new_book(ada)}/attach"
    ada.api("POST", "/cards", {"iccid": A})
    for body, field in [({}, "iccids"), ({"iccids": [A], "label": "x"}, "iccids"),
                        ({"iccids": [A, B]}, "iccids[1]"),
                        ({"label": ""}, "label"), ({"label": "x", "kind": "hidden"}, "kind")]:
        assert refusal(ada.rest("POST", attach, body)) == (400, field)
    assert ada.rest("PUT", f"/cards/{A}/directories/{A}").status == 404
    assert ada.books(A)["global"]["directories"] == []


def test_a_holder_cannot_label_their_way_into_or_out_of_a_directory(server, ada):
    bob, staff = server.add_user("bob"), new_book(ada, "Staff", people(1))
    ada.api("POST", "/cards/bulk", {"iccids": [A, B], "owner": "bob"})
    ada.api("POST", f"/directories/{staff}/attach", {"label": "staff"})
    ada.api("PATCH", f"/cards/{B}", {"label": "staff"})
    assert refusal(bob.rest("PATCH", f"/cards/{A}", {"label": "staff"})) == (403, "label")
    assert refusal(bob.rest("PATCH", f"/cards/{B}", {"label": ""})) == (403, "label")
    assert bob.rest("DELETE", f"/cards/{B}/directories/{staff}").status == 404
    assert bob.rest("POST", f"/directories/{new_book(bob)}/attach", {"label": "staff"}).status == 403
    assert bob.api("PATCH", f"/cards/{A}", {"label": "Mum's"})["books"][0]["contacts"] == 0


@pytest.mark.both_engines
def test_a_directory_reaches_cards_and_tells_how_far_it_has_come(server, ada, new_card):
    own, staff = people(2), people(3, first=50)
    roomy, tight = new_card("standard", own), new_card("no-counters", own, "--slots", "4")
    directory = new_book(ada, "Staff", staff)
    ada.api("POST", "/cards/bulk", {"iccids": [roomy.iccid, tight.iccid, A]})
    ada.api("POST", f"/directories/{directory}/attach", {"iccids": [roomy.iccid, tight.iccid, A]})
    server.options = ["--card", roomy, "--card", tight]
    server.restart()

    def sync():
        ada.sync(roomy.iccid), ada.sync(tight.iccid)
        return rollout(ada, directory)
    assert sync() == (1, 1, 1) and followers(ada, directory, "&state=short_of_room") == [tight.iccid]
    assert roomy.contacts() == sorted(own + staff) and set(own) < set(tight.contacts())

    listed = next(item
                  for item in everything(ada, f"/books/{roomy.iccid}/contacts") if item["from_directory"])
    assert listed["read_only"] and listed["standing"]["state"] == "on_card"
    for method in ("PATCH", "DELETE"):
        assert ada.rest(method, f"/books/{roomy.iccid}/contacts/{listed['id']}", {"note": "x"}).status == 403
    ada.api("DELETE", f"/books/{directory}/contacts/{listed['id']}")
    assert sync() == (2, 1, 0)
    assert roomy.contacts() == tight.contacts() == sorted(c for c in own + staff if c.name != listed["name"])

    ada.api("DELETE", f"/cards/{roomy.iccid}/directories/{directory}")
    assert sync() == (1, 1, 0) and roomy.contacts() == own


def test_a_directory_goes_ahead_of_overflow_and_undoes_what_a_phone_did_to_it(ada, reader, new_card):
    [kept, leaving], [boss, desk] = people(2), people(2, first=50)
    card = new_card("no-counters", [kept, leaving], "--slots", "3")
    directory = ada.api("POST", "/books", {"name": "Staff"})
    ada.add(directory["url"], boss)
    ada.api("POST", "/cards", {"iccid": card.iccid})
    ada.api("PUT", f"/cards/{card.iccid}/directories/{directory['id']}")
    ada.add(reader.visit(card, ada)["global"]["url"], Contact("Waiting", "1"))
    ada.add(directory["url"], desk)

    card.book().change(boss.name, Contact(boss.name, "666"))
    card.book().remove(leaving.name)
    assert reader.visit(card, ada)["global"]["overflow"] == 1
    assert card.contacts() == sorted([kept, boss, desk])
    assert ada.contacts(directory["url"]) == [boss, desk]


def test_a_forgotten_card_leaves_no_contact_behind(server, ada):
    ada.api("POST", "/cards", {"iccid": A})
    ada.api("POST", f"/books/{A}/contacts", {"name": "Quentin Rare"}, {"Idempotency-Key": "k"})
    assert b"Quentin" in stored_bytes(server)
    ada.api("DELETE", f"/cards/{A}")
    assert ada.rest("GET", f"/books/{A}/history").status == 404
    assert b"Quentin" not in stored_bytes(server)
    assert [entry["action"] for entry in everything(ada, f"/audit?subject={A}")] == [
        "card.forget", "contact.add", "card.register"]
