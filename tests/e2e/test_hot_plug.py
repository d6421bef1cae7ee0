"""Cards, pcscd and the server come and go in any order."""
import signal

from harness.vcards import people, someone


def test_presence_follows_the_card(ada, reader, new_card):
    card = new_card()
    for _ in range(2):
        with reader.insert(card):
            ada.wait_for_card(card.iccid, present=True)
        ada.wait_for_card(card.iccid, present=False)
        ada.rest("POST", f"/cards/{card.iccid}/sync").expect(409)


def test_a_card_that_was_in_before_the_server_started(serve, reader, new_card):
    card = new_card("standard", people(2))
    with reader.insert(card):
        ada = serve().admin
        assert ada.contacts(ada.sync(card.iccid)["global"]["url"]) == people(2)


def test_two_readers_at_once_and_cards_that_change_places(ada, readers, new_card):
    cards = [new_card("standard", [someone(0)]), new_card("2g", [someone(1)])]
    for round_number, order in enumerate([cards, cards[::-1]], 1):
        with readers[0].insert(order[0]), readers[1].insert(order[1]):
            for n, card in enumerate(cards):
                ada.add(ada.sync(card.iccid)["global"]["url"], someone(2 * round_number + n))
            for card in cards:
                ada.sync(card.iccid)
        for card in cards:
            ada.wait_for_card(card.iccid, present=False)
    assert cards[0].contacts() == sorted(map(someone, [0, 2, 4]))
    assert cards[1].contacts() == sorted(map(someone, [1, 3, 5]))


def test_the_readers_command_lists_readers_and_cards(simbook, readers, new_card):
    card = new_card()
    with readers[1].insert(card):
        lines = simbook("readers").stdout.splitlines()
    [empty], [filled] = ([line for line in lines if reader.name in line] for reader in readers)
    assert card.iccid in filled and card.iccid not in empty


def test_pcscd_starts_after_the_server(serve, pcscd, reader, new_card):
    pcscd.stop()
    ada = serve().admin
    ada.add(ada.make_book("works-without-pcscd"), someone(0))

    pcscd.start()
    card = new_card("standard", people(2))
    assert ada.contacts(reader.visit(card, ada)["global"]["url"]) == people(2)


def test_pcscd_restarts_under_a_card(ada, pcscd, reader, new_card):
    card = new_card("standard", [someone(0)])
    with reader.insert(card):
        book = ada.sync(card.iccid)["global"]["url"]
        pcscd.stop()
        ada.wait_for_card(card.iccid, present=False)
    ada.add(book, someone(1))

    pcscd.start()
    reader.visit(card, ada)
    assert card.contacts() == people(2)


def test_commands_say_that_pcscd_is_missing(simbook):
    for command in ("readers", "export"):
        assert "pcscd" in simbook(command, status=1).stderr


def test_sigterm_in_the_middle_of_a_write(server, ada, reader, new_card):
    card = new_card()
    book = reader.visit(card, ada)["global"]["url"]
    for contact in people(10):
        ada.add(book, contact)

    def terminate(insertion):
        if len(insertion.writes) == 6:
            server.process.popen.send_signal(signal.SIGTERM)
    with reader.insert(card, after_write=terminate):
        assert server.process.wait() == 0
        server.start()
        ada.sync(card.iccid)
    assert card.contacts() == ada.contacts(book) == people(10)
