"""A card that comes back nearly empty changes nothing until its owner has chosen."""
import pytest

from harness.vcards import people, someone


def lose_entries(ada, reader, card, count):
    """A phone deletes all but the last entries between two visits. The book after the second."""
    reader.visit(card, ada)
    card.book().remove(*(someone(n).name for n in range(count)))
    return reader.visit(card, ada)["global"]


@pytest.mark.both_engines
def test_restore_chosen_while_the_card_is_out(server, ada, reader, new_card):
    card = new_card("standard", people(12))
    book = lose_entries(ada, reader, card, 10)
    assert book["held"] and reader.insertion.writes == []
    server.restart()
    assert ada.books(card.iccid)["global"]["held"] and ada.contacts(book["url"]) == people(12)

    ada.api("POST", f"/books/{book['id']}/hold", {"action": "restore"})
    assert not reader.visit(card, ada)["global"]["held"]
    assert card.contacts() == ada.contacts(book["url"]) == people(12)


def test_accept_chosen_while_the_card_is_in(ada, reader, new_card):
    card = new_card("standard", people(12))
    book = lose_entries(ada, reader, card, 10)
    ada.add(book["url"], someone(12))
    with reader.insert(card) as insertion:
        assert ada.sync(card.iccid)["global"]["held"] and insertion.writes == []
        ada.api("POST", f"/books/{book['id']}/hold", {"action": "accept"})
        assert not ada.sync(card.iccid)["global"]["held"]
    assert card.contacts() == ada.contacts(book["url"]) == people(3, first=10)


@pytest.mark.parametrize("had, lost", [(9, 9), (20, 10)], ids=["fewer than ten", "only half"])
def test_a_smaller_loss_is_an_ordinary_deletion(ada, reader, new_card, had, lost):
    book = lose_entries(ada, reader, new_card("standard", people(had)), lost)
    assert not book["held"]
    assert ada.contacts(book["url"]) == people(had - lost, first=lost)
    ada.rest("POST", f"/books/{book['id']}/hold", {"action": "restore"}).expect(409)
