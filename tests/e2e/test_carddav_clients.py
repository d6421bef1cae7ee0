"""What address book programs do with a card's books. vdirsyncer and SyncEvolution have files of their own."""
import json
import subprocess
from dataclasses import replace

from harness import ROOT
from harness.client import DAV
from harness.dav import found, hrefs, precondition, vcard
from harness.vcards import people, someone
from harness.waiting import PATIENCE

HOME = "/dav/books/ada/"


def test_tsdav(server, ada):
    book = ada.make_book("friends")
    first, second, _ = (ada.add(book, someone(n)) for n in range(3))
    done = subprocess.run(["node", "tests/e2e/tsdav_client.mjs", server.url, ada.user, ada.password],
                          cwd=ROOT,
                          capture_output=True, text=True, timeout=PATIENCE)
    assert done.returncode == 0, done.stderr
    assert json.loads(done.stdout) == {"book": "friends", "statuses": [201, 204, 412, 204],
                                       "changes": [book + "new.vcf", first, second]}
    assert [contact.name for contact in ada.contacts(book)] == ["Changed", "New", someone(2).name]


def test_groups_in_all_three_forms_reach_the_card(serve, new_card):
    card = new_card()
    ada = serve("--card", card).admin
    book = ada.sync(card.iccid)["global"]["url"]
    ada.put(book + "apple", vcard("g1", "X-ADDRESSBOOKSERVER-KIND:group",
                                  f"X-ADDRESSBOOKSERVER-MEMBER:urn:uuid:{someone(0).uid}", name="Choir"))
    ada.put(book + "four",
            vcard("g2", "KIND:group", f"MEMBER:urn:uuid:{someone(1).uid}", name="Club", version="4.0"))
    for contact in (someone(0), someone(1), replace(someone(2), groups=("Work",))):
        ada.add(book, contact)
    assert ada.sync(card.iccid)["global"]["used"] == 3
    assert card.contacts() == sorted(replace(someone(n), groups=(group,))
                                     for n, group in enumerate(("Choir", "Club", "Work")))


def test_a_cards_read_only_book_and_a_login_for_one_book(serve, new_card):
    card = new_card("full", people(1))
    server = serve("--card", card)
    ada, books = server.admin, server.admin.sync(card.iccid)
    assert hrefs(ada.propfind(HOME, "", depth=1))[1] == books["global"]["url"]
    service = books["sdn"]["url"]
    [granted] = found(ada.propfind(service, "<D:current-user-privilege-set/>")).values()
    assert all(privilege[0].tag.startswith(DAV + "read") for privilege in granted)
    assert precondition(ada.request("PUT", service + "a", vcard("a")).expect(403)) == DAV + "need-privileges"
    ada.request("DELETE", books["global"]["url"]).expect(403)
    contact = ada.href(books["global"]["url"], someone(0).name)
    ada.request("MOVE", contact, None, {"Destination": service + "a"}).expect(403)
    assert ada.contacts(books["global"]["url"]) == people(1)

    login = ada.api("POST", "/device-passwords", {"name": "Mac", "book": books["fdn"]["id"]})
    mac = server.client("ada", login["password"])
    assert hrefs(mac.propfind(HOME, "", depth=1)) == [HOME, books["fdn"]["url"]]
    mac.request("GET", contact).expect(404)
    mac.request("MKCOL", HOME + "other/").expect(403)
