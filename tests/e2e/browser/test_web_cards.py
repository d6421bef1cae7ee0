"""Cards as they come and go, their PINs, a hold, and their details."""
import threading

from harness.card import HIDDEN_KEY, PIN2, PUK
from harness.vcards import Contact, people, someone
from harness.waiting import PATIENCE

PIN, WRONG = "9081", "0000"


def test_a_card_comes_is_written_and_may_go(server, reader, new_card, page):
    card = new_card("standard", people(40))
    page.log_in(server.url)
    page.sees("Empty reader")
    with reader.insert(card):
        page.sees("40 of 250 places used")
        page.sees("Safe to remove")
        page.check("home")
    page.sees("Not in a reader")

    page.click("Contacts")
    page.click("Add contact")
    page.fill("Name", "Abe")
    page.fill("Number", "+44 7700 900999")
    page.click("Save")
    page.sees("Pending", "Abe")
    page.sees("Put it in one to write 1 change")

    may_go_on = threading.Event()
    with reader.insert(card, after_write=lambda _: may_go_on.wait(PATIENCE)):
        page.sees("Writing to the card")
        page.misses("Safe to remove")
        page.check("writing")
        may_go_on.set()
        page.sees("Safe to remove")
        page.sees("On the card", "Abe")
    assert Contact("Abe", "+447700900999") in card.contacts()


def test_a_card_at_an_agent_is_not_vouched_for(simbook, server, new_card, page):
    token = server.admin.api("POST", "/tokens", {"name": "desk", "scope": "agent"})["token"]
    page.log_in(server.url)
    simbook.start("agent", "--server", server.url, "--card", new_card("standard", people(3)),
                  env={"SIMBOOK_TOKEN": token})
    page.sees("3 of 250 places used")
    page.sees("In a reader on another machine")
    page.misses("Safe to remove")


def enter(page, label, code):
    page.fill(label, code)
    page.click("Unlock")


def test_the_last_try_needs_consent_and_the_puk_follows(serve, new_card, page):
    card = new_card("standard", people(2), "--pin", PIN)
    page.log_in(serve("--card", card).url)
    page.sees("It needs its PIN")
    page.check("locked")
    page.click("Enter PIN")
    page.sees("3 tries left")
    enter(page, "PIN", WRONG)
    page.sees("2 tries left")
    enter(page, "PIN", WRONG)
    page.sees("you will need the PUK")
    page.check("pin")
    enter(page, "PIN", WRONG)
    assert page.evaluate("document.activeElement.type") == "checkbox" and card.tries_left() == 1

    page.click("Use the last try")
    page.click("Unlock")
    page.sees("The PIN is blocked")
    page.was_refused(403, 403, 403)
    page.fill("New PIN", "2222")
    enter(page, "PUK", PUK)
    page.sees("2 of 250 places used")
    assert card.image().document["pin"]["code"] == "2222"


def test_a_hold_is_explained_and_answered_either_way(server, reader, new_card, page):
    card = new_card("standard", people(12))

    def wipe():
        card.book().remove(*(contact.name for contact in people(11)))
        reader.visit(card, server.admin)
        page.sees("11 contacts have gone from the card")

    reader.visit(card, server.admin)
    page.log_in(f"{server.url}/#/books/{card.iccid}")
    wipe()
    page.sees("Missing", "Ann 0")
    page.check("hold")
    page.click("Put them back on the card")
    page.misses("have gone from the card")
    reader.visit(card, server.admin)
    assert card.contacts() == people(12)

    wipe()
    page.click("Delete them here too")
    page.click("Delete them")
    page.misses("Ann 0")
    assert server.admin.contacts(server.admin.books(card.iccid)["global"]["url"]) == [someone(11)]


def test_fixed_dialling_waits_for_pin2(serve, new_card, page):
    card = new_card("full", people(3))
    server = serve("--card", card)
    page.log_in(f"{server.url}/#/books/{card.iccid}-fdn")
    page.click("Add contact")
    page.fill("Name", "Depot")
    page.fill("Number", "01632960001")
    page.click("Save")
    page.sees("can be written only with the card’s second PIN")
    page.sees("Safe to remove")
    page.check("pin2")

    page.click("SIM ending in")
    page.sees("Switches")
    page.check("card")
    page.click("Fixed dialling", "The phone can call any number")
    enter(page, "PIN2", PIN2)
    page.was_refused(409)
    page.sees("The phone can call only")
    page.misses("1 pending")
    assert Contact("Depot", "01632960001") in card.contacts("fdn")


def test_hidden_contacts_show_with_their_key_and_wait_for_it_again(server, reader, new_card, page):
    card = new_card("full", people(2))
    phonebook = card.book()
    phonebook.find("Ann 0").record("PBC")[1] = 1  # hidden by the first application
    phonebook.image.save()
    with reader.insert(card):
        server.admin.sync(card.iccid)
        page.log_in(f"{server.url}/#/cards/{card.iccid}")
        page.click("Show hidden contacts")
        enter(page, "Hidden key", HIDDEN_KEY)
        page.click("Hidden contacts")
        page.sees("Ann 0")
        page.tolerate(f"status of 409 (Conflict) at {server.url}/api/v1/cards/{card.iccid}/switches")
    page.sees("Not in a reader")
    page.click("Ann 0")
    page.fill("Name", "Annie")
    page.click("Save")
    page.sees("Pending", "Annie")
    with reader.insert(card):
        page.sees("Safe to remove")
        page.click("Enter the hidden key")
        enter(page, "Hidden key", HIDDEN_KEY)
        page.sees("On the card", "Annie")


def test_calls_messages_and_the_report(serve, new_card, page):
    card = new_card("full", people(30))
    card.book().remove(someone(7).name)
    server = serve("--card", card)
    server.admin.sync(card.iccid)
    page.log_in(f"{server.url}/#/cards/{card.iccid}/calls")
    page.sees("+447700900000")
    page.check("calls")
    page.click("Messages")
    page.sees(server.admin.api("GET", f"/cards/{card.iccid}/messages")["messages"][0]["text"])
    page.check("messages")

    page.click("Report")
    page.sees("29 used")
    assert page.evaluate("document.querySelector('.slots').querySelectorAll('.free').length") == 221
    page.misses("001010123456789")
    page.click("Show subscriber")
    page.sees("001010123456789")
    page.click("Technical details")
    page.check("report")


def test_a_card_is_registered_found_labelled_and_forgotten(server, page):
    iccid = "8999000000000000025"
    server.add_user("bob")
    page.log_in(server.url)
    page.click("Register cards")
    page.fill("Serial numbers", "8999 0000 0000 0000 017\n" + iccid)
    page.click("Register")
    page.sees("2 cards registered")
    page.click("Find a card")
    page.sees("SIM ending in 0017")
    page.type("0025")
    page.misses("SIM ending in 0017")
    page.press("Enter")

    page.click("Calls")
    page.sees("Put the card in a reader")
    page.click("Overview")
    page.click("Change")
    page.fill("Label", "Van 7")
    page.choose("Owner", "bob")
    page.click("Save")
    server.admin.wait_for_card(iccid, label="Van 7", owner="bob")
    page.sees("Van 7")
    page.click("Forget")
    page.tolerate("status of 404")
    page.click("Forget it")
    page.sees("SIM ending in 0017")
    server.admin.rest("GET", f"/cards/{iccid}").expect(404)


def test_a_conflict_is_shown_and_its_loser_restored(server, reader, new_card, page):
    ada, card = server.admin, new_card("standard", people(3))
    book = reader.visit(card, ada)["global"]["url"]
    href = ada.href(book, "Ann 0")
    ada.put(href, ada.get(href).replace(someone(0).number, "01632960001"))
    ada.delete(ada.href(book, "Søren 1"))
    card.book().change("Ann 0", Contact("Ann 0", "01632960002"))
    reader.visit(card, ada)

    page.log_in(f"{server.url}/#/books/{card.iccid}/history")
    page.sees("Overruled in a conflict")
    page.check("history")
    page.click("Restore", "Søren 1")
    page.sees("Søren 1 was restored")
    page.click("Details", "Overruled")
    page.sees("01632960002", "Overruled")
    page.check("versions")
    page.click("Restore", "Overruled")
    page.sees("Ann 0 was restored")
    assert ada.contacts(book) == [Contact("Ann 0", "01632960002"), someone(1), someone(2)]

    page.click("Go back in time")
    page.fill("Date and time", "2000-01-01T00:00")
    page.click("Go back")
    page.sees("Deleted: 3")
    assert ada.contacts(book) == []


def test_a_book_is_copied_to_a_new_card(serve, new_card, page):
    old, new = new_card("standard", people(3)), new_card("tiny")
    page.log_in(f"{serve('--card', old, '--card', new).url}/#/books/{old.iccid}/files")
    page.sees("Safe to remove")
    page.click("Choose a card")
    page.sees("0 of 2 places used")
    page.check("choose-card")
    page.click("Continue")
    page.sees("The card has no room for 1 contact")
    page.click("Copy")
    page.sees("2 of 2 places used, no room for 1 more")
    assert len(new.contacts()) == 2
