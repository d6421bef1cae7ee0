"""Fixed dialling and the emergency contacts by REST and by command, and `simbook unblock`."""
import pytest

from harness.card import PIN2, PUK
from harness.vcards import people, someone


def switches(ada, card):
    listed = ada.api("GET", f"/cards/{card.iccid}/switches")["items"]
    return {switch["name"]: switch["on"] for switch in listed}


@pytest.mark.parametrize("profile", ["full", "2g"])
def test_fixed_dialling_does_not_empty_the_phonebook(serve, new_card, profile):
    card = new_card(profile, people(3))
    ada, path = serve("--card", card).admin, f"/cards/{card.iccid}/switches/fixed-dialling"
    book = ada.sync(card.iccid)["global"]["url"]
    assert ada.rest("PUT", path, {"on": True}).expect(409).json["field"] == "pin2"

    ada.api("POST", f"/cards/{card.iccid}/pin", {"pin2": PIN2})
    ada.api("PUT", path, {"on": True})
    ada.add(book, someone(3))
    ada.sync(card.iccid)
    assert switches(ada, card)["fixed-dialling"] and ada.contacts(book) == people(4)

    ada.api("PUT", path, {"on": False})
    ada.sync(card.iccid)
    assert not switches(ada, card)["fixed-dialling"] and card.contacts() == people(4)


def test_withheld_emergency_contacts_stay_in_their_book(serve, new_card):
    card = new_card("full")
    card.book("ice").add(someone(1))
    ada = serve("--card", card).admin
    book = ada.sync(card.iccid)["ice"]["url"]
    ada.api("PUT", f"/cards/{card.iccid}/switches/ice", {"on": False})
    ada.sync(card.iccid)
    assert card.image().files["3F00/7F10/6FE0"]["deactivated"]
    assert switches(ada, card) == {"fixed-dialling": False, "ice": False}
    assert ada.contacts(book) == [someone(1)]


def test_a_card_without_a_switch(serve, new_card):
    card = new_card("standard")
    ada = serve("--card", card).admin
    assert switches(ada, card) == {}
    ada.rest("PUT", f"/cards/{card.iccid}/switches/ice", {"on": True}).expect(404)


def test_the_switch_command(simbook, new_card):
    card = new_card("2g")
    command = "switch", "fixed-dialling", "on", "--card", card
    assert "SIMBOOK_PIN2" in simbook(*command, status=1).stderr
    assert simbook(*command, env={"SIMBOOK_PIN2": PIN2}).stdout == "fixed-dialling\ton\nice\tnot offered\n"
    simbook("switch", "ice", "--card", card, status=2)


def test_the_unblock_command(simbook, new_card):
    card = new_card("standard", (), "--pin", "4821")
    export, wrong = ("export", "--card", card), {"SIMBOOK_PIN": "0000"}
    for message in "tries left: 2", "tries left: 1", "--force-pin":
        assert message in simbook(*export, env=wrong, status=1).stderr
    assert "simbook unblock" in simbook(*export, "--force-pin", env=wrong, status=1).stderr
    done = simbook("unblock", "--card", card, "--trace", env={"SIMBOOK_PUK": PUK, "SIMBOOK_NEW_PIN": "9753"})
    assert "002c000110 ******** -> 9000" in done.stderr
    simbook(*export, env={"SIMBOOK_PIN": "9753"})
