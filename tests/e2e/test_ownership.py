"""A card's books are its owner's alone."""
import pytest

from harness.client import VCARD
from harness.vcards import someone


@pytest.mark.both_engines
def test_another_user_can_neither_see_nor_change_a_card(serve, new_card):
    card = new_card("standard", [someone(0)])
    server = serve("--card", card)
    ada, bob = server.admin, server.add_user("bob")
    book = ada.sync(card.iccid)["global"]["url"]
    [href] = ada.vcards(book)

    for client, refusals in [(bob, (403, 404)), (server.anonymous, (401,))]:
        for path in (book, book.replace("/ada/", "/bob/")):
            client.propfind(path, "<D:getetag/>", depth=1).expect(*refusals)
            client.request("PUT", path + "new.vcf", someone(1).vcard(), VCARD).expect(*refusals, 409)
        client.request("GET", href).expect(*refusals)
        client.request("DELETE", href).expect(*refusals)
        client.rest("GET", f"/cards/{card.iccid}").expect(*refusals)
        client.rest("POST", f"/cards/{card.iccid}/sync").expect(*refusals)
        client.rest("GET", f"/books/{card.iccid}/export").expect(*refusals)
    assert card.iccid not in bob.propfind("/dav/books/bob/", "<D:displayname/>", depth=1).expect(207).text
    assert card.iccid not in bob.rest("GET", "/cards").expect(200).text

    ada.sync(card.iccid)
    assert card.contacts() == ada.contacts(book) == [someone(0)]


def test_a_card_registered_to_a_user_becomes_theirs(server, ada, reader, new_card):
    bob, card = server.add_user("bob"), new_card("standard", [someone(0)])
    ada.api("POST", "/cards", {"iccid": card.iccid, "owner": "bob"})

    book = reader.visit(card, bob)["global"]["url"]
    assert book == f"/dav/books/bob/{card.iccid}/"
    assert bob.contacts(book) == [someone(0)]
    assert card.iccid not in ada.propfind("/dav/books/ada/", "<D:displayname/>", depth=1).expect(207).text
