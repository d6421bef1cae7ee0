"""The book of a card that is in: its list, the editor, groups, files and devices."""
import pathlib

import pytest
from harness.rest import names, new_book
from harness.vcards import Contact, people
from harness.waiting import wait_until

MARKUP = "<img src=x onerror=alert(1)>"
HEBREW = "שרה כהן (עבודה)"
LONG_NAME = "Maximiliane Featherstonehaugh-Cholmondeley of Ely"
NAMES = ".contact .row-title"


@pytest.fixture
def card(new_card):
    return new_card("standard", people(3), "--slots", "6")


@pytest.fixture
def server(serve, card):
    return serve("--card", card)


@pytest.fixture
def book(ada, card):
    """The CardDAV path of the card's book."""
    return ada.sync(card.iccid)["global"]["url"]


@pytest.fixture
def page(server, card, book, page):
    page.log_in(f"{server.url}/#/books/{card.iccid}")
    page.sees("3 contacts")
    return page


def test_names_are_text_and_badges_give_their_reason(ada, book, page):
    for name in [MARKUP, HEBREW, LONG_NAME, "Zed"]:
        ada.add(book, Contact(name, "01632960001", groups=("Family",)))
    page.sees("The card is full. It takes the next free place.", "Zed")
    page.sees("Name is cut to the length that the card allows.", LONG_NAME)
    page.sees("On the card", "Ann 0")
    assert {MARKUP, HEBREW} < set(page.texts(NAMES))
    assert page.evaluate("[...document.querySelectorAll('bdi:dir(rtl)')].map((e) => e.innerText)") == [HEBREW]
    page.check("contacts")

    page.click(MARKUP)
    page.sees("On the phone")
    assert page.texts("h2") == [MARKUP] and page.evaluate("document.images.length") == 1  # the logo


def test_editing_shows_a_preview_and_keeps_what_the_form_does_not_show(ada, book, card, page):
    unseen = ["PHOTO;ENCODING=b;TYPE=JPEG:/9j/4AAQ", "item1.X-ABDATE:2001-02-03", "ADR:;;1 Quay;Ely;;;",
              "BDAY:--03-21", "EMAIL;X-ODD=1:bea@example.org"]
    ada.add(book, Contact("Bea", "01632960001"), *unseen)
    href = ada.href(book, "Bea")
    page.click("Bea")
    page.fill("Name", LONG_NAME)
    page.click("Add number")
    page.type("(01632) 960-002")
    page.sees("01632960002")
    page.sees("is cut to the length")
    [shown_name] = page.texts(".entry-name")
    page.check("editor")
    page.click("Save")
    page.sees("Shortened", LONG_NAME)
    assert Contact(shown_name, "01632960001", ("01632960002",), ("bea@example.org",)) in card.contacts()
    assert set(unseen) < set(ada.get(href).splitlines())


def test_an_edit_does_not_overwrite_another_unawares(ada, book, page):
    href = ada.href(book, "Ann 0")
    page.click("Ann 0")
    page.fill("Name", "Annie")
    ada.put(href, ada.get(href).replace("END:VCARD", "NOTE:theirs\r\nEND:VCARD"))
    page.click("Save")
    page.sees("Someone changed this contact")
    page.was_refused(412)
    page.click("Save")
    page.sees("Annie was saved")
    assert {"FN:Annie", "NOTE:theirs"} < set(ada.get(href).splitlines())


def test_by_keyboard_alone_a_contact_is_found_deleted_and_brought_back(ada, book, page):
    def tab_to(name):
        for _ in range(40):
            page.press("Tab")
            if name in page.focus():
                return
        pytest.fail(f"Tab does not reach {name}")

    tab_to("Search")
    for query, found in [("nobody", []), ("SOREN", ["Søren 1"]), ("07700 900001", ["Søren 1"])]:
        page.press("Control+A")
        page.type(query)
        assert page.texts(NAMES) == found
    tab_to("Søren 1")
    page.press("Enter")
    page.type("x")
    page.press("Escape")
    tab_to("Discard")
    page.press("Enter")
    assert "Søren 1" in page.focus()

    page.press("Enter")
    tab_to("Delete")
    page.press("Enter")
    page.sees("0 of 2 contacts")
    page.check("undo")
    page.press("Control+z")
    page.sees("1 of 3 contacts")
    assert ada.contacts(book) == people(3)


def test_groups_of_both_kinds_are_one(ada, book, card, page):
    members = [ada.api("GET", f"/books/{card.iccid}/contacts?q=Ann")["items"][0]["uid"]]
    ada.api("POST", f"/books/{card.iccid}/contacts", {"name": "Choir", "members": members})
    page.sees("Choir")
    page.click("Søren 1")
    page.click("Choir")
    page.fill("New group", "Rowing")
    page.click("Save")
    page.click("Choir 2")
    assert page.texts(NAMES) == ["Ann 0", "Søren 1"]

    page.click("Rowing 1")
    page.click("Edit group")
    page.fill("Name", "Sculls")
    page.click("Save")
    page.sees("Sculls")
    ada.sync(card.iccid)
    assert [contact.groups for contact in card.contacts()] == [("Choir",), ("Choir", "Sculls"), ()]

    page.click("Choir 2")
    page.click("Edit group")
    page.click("Remove")
    page.click("Remove group")
    page.misses("Choir")
    ada.sync(card.iccid)
    assert [contact.groups for contact in card.contacts()] == [(), ("Sculls",), ()]


def test_five_thousand_contacts_make_few_rows(server, ada, page):
    book = new_book(ada)
    sheet = "Name,Phone\n" + "".join(f"Pérson {n},+4477009{n:05d}\n" for n in range(5000))
    ada.request("POST", f"/api/v1/books/{book}/import", sheet, {"Content-Type": "text/csv"}).expect()
    page.open(f"{server.url}/#/books/{book}")
    page.click("Pérson 0")
    page.press("Escape")
    page.press("End")
    assert "Pérson 4999" in page.focus() and len(page.texts(NAMES)) < 60
    page.sees("Pérson 4990")
    page.fill("Search", "PERSON 4321")
    assert page.texts(NAMES) == ["Pérson 4321"]

    page.click("History")
    page.sees("Pérson 4950")
    page.misses("Pérson 4949")
    page.click("Show more")
    page.sees("Pérson 4949")


def test_a_dropped_file_is_imported_after_its_dry_run_and_exported(ada, book, card, page):
    page.click("Files")
    page.sees("Drop a vCard or CSV file here")
    page.check("files")
    sheet = f"Name,Phone\nBea,01632960001\n{LONG_NAME},01632960002\n"
    page.drop("club.csv", sheet + "Cy,4.47701E+11\n")
    page.sees("Line 4")
    page.sees("is cut to the length")
    page.check("import")
    assert page.texts(".figures dd") == ["2", "0", "0", "0"] and ada.contacts(book) == people(3)
    page.click("Cancel")

    page.drop("club.csv", sheet)
    page.click("Also delete the contacts")
    page.sees("Deleted", "Ann 0")
    page.click("Import")
    page.sees("2 contacts added, 3 deleted")
    page.sees("On the card", "Bea")

    page.click("Files")
    name, path = page.download("Download: vCard")
    assert name.endswith(".vcf") and Contact.all_in(pathlib.Path(path).read_text()) == ada.contacts(book)


def test_a_device_is_connected_and_disconnected(server, book, page):
    page.click("Connect")
    page.click("Connect a device")
    page.fill("Name of the device", "Tablet")
    page.press("Enter")
    page.click("Copy: Password")
    page.sees("Copied")
    page.check("credentials")
    url, user, _ = page.texts("code")
    tablet = server.client(user, page.evaluate("navigator.clipboard.readText()"))
    assert url.startswith(server.url) and tablet.contacts(book) == people(3)
    page.click("Done")

    page.click("Connect a phone")
    page.fill("Name of the device", "Nokia")
    page.press("Enter")
    page.sees(server.url + "/syncml")
    page.click("Done")
    page.sees("Never used", "Nokia")
    page.check("connect")
    page.click("Disconnect", "Tablet")
    page.click("Disconnect")
    page.sees("None is connected yet")
    tablet.propfind(book, "<D:displayname/>").expect(401)


def test_settings_of_a_card_book_and_a_plain_one(server, ada, card, page):
    page.click("Settings")
    page.sees("Family name first")
    page.check("settings")
    page.click("Family name first")
    wait_until(lambda: ada.books(card.iccid)["global"]["family_name_first"], "the setting")

    page.open(f"{server.url}/#/books/{new_book(ada)}/settings")
    page.click("Rename")
    page.fill("Name", "Choir")
    page.press("Enter")
    page.sees("Choir")
    page.click("Delete")
    page.click("Delete it")
    page.sees("In the readers")
    assert names(ada, "/books?kind=plain") == []
