"""What becomes of contacts on their way to a phone that holds less, and back."""
import pytest

from harness.dav import vcard
from harness.handset import REFRESH_FROM_CLIENT, SLOW, TWO_WAY, Handset, card, change, sync
from harness.vcards import Contact

NOTE = "Ask for the night porter, who has the key to the side door"
RICH = ("BEGIN:VCARD\r\nVERSION:3.0\r\nUID:rich\r\nFN:Maximiliane Featherstonehaugh\r\n"
        "N:Featherstonehaugh;Maximiliane;;;\r\n"
        "item1.TEL;TYPE=HOME:+44 20 7946 0001\r\nitem1.X-ABLabel:Boat\r\n"
        "TEL;TYPE=WORK:+442079460002\r\nTEL;TYPE=CELL,PREF:+447700900003\r\n"
        "ADR;TYPE=HOME:;;1 Quay;Leith;;;\r\nBDAY:1980-02-03\r\n"
        f"NOTE:{NOTE}\r\nPHOTO;ENCODING=b;TYPE=JPEG:{'QUJD' * 40}\r\nX-PET:cat\r\nEND:VCARD\r\n")
MODEST = ("<PropName>N</PropName><Size>12</Size><PropName>BDAY</PropName><Size>8</Size>"
          "<Property><PropName>TEL</PropName><MaxOccur>2</MaxOccur></Property>"
          "<PropName>PHOTO</PropName><Size>100</Size><PropName>NOTE</PropName><Size>17</Size>"
          "<CTType>text/x-vcalendar</CTType><PropName>ADR</PropName>")


@pytest.fixture
def book(ada):
    return ada.api("POST", "/books", {"name": "friends"})


@pytest.fixture
def new_phone(ada, book):
    return lambda **options: Handset(ada.api("POST", f"/books/{book['id']}/devices", {"name": "phone"}),
                                     **options)


def history(ada, book, action):
    return [version for version in ada.api("GET", f"/books/{book['id']}/history")["items"]
            if version["action"] == action]


def test_a_phone_gets_what_it_declares_and_loses_nothing_of_the_rest(ada, book, new_phone):
    href = book["url"] + "rich"
    ada.put(href, RICH)
    ada.put(book["url"] + "group", vcard("g", "X-ADDRESSBOOKSERVER-KIND:group"))
    phone = new_phone(capabilities=MODEST)
    phone.run(SLOW)
    [item] = phone.items.values()
    assert item.splitlines()[1:-1] == ["VERSION:2.1", "N:Featherstone;Maximiliane;;;",
                                       "TEL;HOME:+44 20 7946 0001",
                                       "TEL;CELL;PREF:+447700900003", "BDAY:19800203",
                                       "NOTE:Ask for the night"]
    assert (phone.run(SLOW), ada.get(href)) == ([], RICH)

    assert phone.run(TWO_WAY, phone.edited("900003", "900009")) == []
    assert ada.get(href) == RICH.replace("900003", "900009")
    phone.run(TWO_WAY, phone.edited("NOTE:Ask for the night\n", ""))
    phone.run(TWO_WAY, phone.edited("Maximiliane", "Max"))
    assert ada.get(href) == RICH.replace("900003", "900009").replace(f"NOTE:{NOTE}\r\n", "").replace(
        "Maximiliane", "Max")

    stranger = new_phone(capabilities=MODEST)
    stranger.items, before = dict(phone.items), ada.vcards(book["url"])
    assert (stranger.run(SLOW), ada.vcards(book["url"])) == ([], before)


def test_a_phone_that_drops_and_cuts_unannounced(ada, book, new_phone):
    href = book["url"] + "rich"
    for kept_note in (NOTE[:20], NOTE[:17]):
        ada.put(href, RICH)
        phone = new_phone()
        phone.run(SLOW)
        kept = card("N:Featherstoneh;Maximiliane", "TEL;WORK:+442079460002", "TEL;HOME:+442079460001",
                    "TEL;CELL:+447700900009", f"NOTE:{kept_note}", "TITLE:")
        phone.run(TWO_WAY, {phone.luid("Feather"): kept})
        assert ada.get(href) == RICH.replace("900003", "900009")

    ada.put(href, RICH)
    phone = new_phone()
    phone.run(SLOW)
    phone.run(TWO_WAY, phone.edited(NOTE, NOTE[:24]))
    assert ada.get(href) == RICH.replace(NOTE, NOTE[:24]), "the only change there is was made on purpose"


def test_quirks_and_small_messages_narrow_what_is_sent(ada, book, new_phone):
    emails = [f"EMAIL:{n}@example.org" for n in range(5)]
    ada.put(book["url"] + "a", vcard("a", *emails, "NOTE:" + "x" * 200, "PHOTO;ENCODING=b:" + "QUJD" * 900))
    declared = "".join(f"<PropName>{name}</PropName>" for name in ("N", "EMAIL", "NOTE", "PHOTO"))
    phone = new_phone(maker="Nokia Corporation", store="/telecom/pb.vcf", capabilities=declared,
                      max_size=3584)
    phone.run(SLOW)
    [item] = phone.items.values()
    assert item.splitlines()[3:-1] == [*(f"EMAIL;INTERNET:{n}@example.org" for n in range(3)),
                                       "NOTE:" + "x" * 80]


@pytest.mark.both_engines
def test_a_slow_sync_matches_by_content(ada, book, new_phone):
    for uid, name, number in (("1", "Zoë Ek", "+46701234567"), ("2", "Home", "111"), ("3", "Home", "222"),
                              ("4", "Bartholomew Longname", "333"), ("5", "Ann", "444")):
        ada.put(book["url"] + uid, vcard(uid, f"TEL:{number}", name=name))
    phone = new_phone()
    phone.items = {"a": card("N:EK;Zoe", "TEL:070-123 45 67", "EMAIL:z@example.org"),
                   "b": card("N:Home", "TEL:222"),
                   "c": card("N:Bartholomew Lo", "TEL:333"), "d": card("N:Ann", "TEL:555"),
                   "e": card("N:Bob", "TEL:444", "UID:5")}
    assert phone.run(SLOW).count("Add") == 2
    assert ada.contacts(book["url"]) == [
        Contact("Ann", "444"), Contact("Ann", "555"), Contact("Bartholomew Longname", "333"),
        Contact("Bob", "444"),
        Contact("Home", "111"), Contact("Home", "222"),
        Contact("Zoë Ek", "+46701234567", emails=("z@example.org",))]

    before = ada.vcards(book["url"])
    phone.items = dict(zip(phone.items, reversed(phone.items.values())))  # reset, and filled again
    assert "Add" not in phone.run(SLOW)
    assert ada.vcards(book["url"]) == before


def test_an_edit_follows_a_contact_that_has_moved(ada, book, new_phone):
    url = book["url"]
    ada.put(url + "old", vcard("Ann", "TEL:100", "X-PET:cat"))
    phone = new_phone()
    phone.run(SLOW)
    ada.request("MOVE", url + "old", headers={"Destination": url + "new"}).expect(201)
    phone.run(TWO_WAY, phone.edited("100", "200"))
    assert ada.vcards(url) == {url + "new": vcard("Ann", "TEL:200", "X-PET:cat")}
    assert phone.run(TWO_WAY) == [] and len(phone.items) == 1


def test_both_sides_change_a_contact(ada, book, new_phone):
    url = book["url"]
    for name in ("Ann", "Bo", "Cy", "Di"):
        ada.put(url + name, vcard(name, f"TEL:1{len(name)}{ord(name[0])}", "X-PET:cat"))
    phone = new_phone(capabilities="<PropName>N</PropName><PropName>TEL</PropName><PropName>NOTE</PropName>")
    phone.run(SLOW)
    ada.put(url + "Ann", vcard("Ann", "TEL:700", "NOTE:ours", "X-PET:cat"))
    ada.delete(url + "Bo")
    ada.put(url + "Cy", vcard("Cy", "TEL:900"))
    ada.delete(url + "Di")
    received = phone.run(TWO_WAY, {**phone.edited("1365", "701"), **phone.edited("1266", "801")},
                         [phone.luid("Cy")])
    assert sorted(set(received)) == ["Add", "Delete", "Replace"]
    assert ada.vcards(url) == {url + "Ann": vcard("Ann", "TEL:701", "NOTE:ours", "X-PET:cat"),
                               url + "Bo": vcard("Bo", "TEL:801", "X-PET:cat"),
                               url + "Cy": vcard("Cy", "TEL:900")}
    assert "NOTE:ours" in phone.items[phone.luid("701")] and len(phone.items) == 3
    [conflict] = history(ada, book, "conflict")
    assert "700" in str(conflict) and conflict["who"] == "ada (phone)"
    assert phone.run(TWO_WAY) == []


def test_a_refresh_from_the_client_waits_for_its_end_and_can_be_undone(ada, book, new_phone):
    ada.put(book["url"] + "a", vcard("Ann", "TEL:1", "TEL:2", "X-PET:cat"))
    ada.put(book["url"] + "b", vcard("Bo"))
    before, time = ada.vcards(book["url"]), history(ada, book, "add")[0]["time"]
    phone = new_phone()
    phone.open(REFRESH_FROM_CLIENT)
    phone.send(sync(change("Add", 2, card("N:Cy"))), final=False)
    assert len(ada.vcards(book["url"])) == 3

    assert phone.run(REFRESH_FROM_CLIENT, {"1": card("N:Ann", "TEL:1"), "2": card("N:Cy")}) == []
    assert ada.contacts(book["url"]) == [Contact("Ann", "1"), Contact("Cy")]
    assert "X-PET:cat" in ada.get(book["url"] + "a")
    ada.api("POST", f"/books/{book['id']}/restore", {"time": time})
    assert ada.vcards(book["url"]) == before


def test_a_directorys_contacts_are_put_back(serve, new_card):
    sim = new_card()
    ada = serve("--card", sim).admin
    own, staff = ada.sync(sim.iccid)["global"], ada.api("POST", "/books", {"name": "staff"})
    ada.put(staff["url"] + "a", vcard("Desk", "TEL:100"))
    ada.put(staff["url"] + "b", vcard("Gate", "TEL:200"))
    ada.api("PUT", f"/cards/{sim.iccid}/directories/{staff['id']}")
    phone = Handset(ada.api("POST", f"/books/{own['id']}/devices", {"name": "phone"}))
    phone.run(SLOW)
    sent = sorted(phone.items.values())
    phone.run(TWO_WAY, phone.edited("100", "101"), [phone.luid("Gate")])
    assert sorted(phone.items.values()) == sent
    assert ada.contacts(own["url"]) == [Contact("Desk", "100"), Contact("Gate", "200")]
    ada.api("DELETE", f"/cards/{sim.iccid}/directories/{staff['id']}")
    assert phone.run(TWO_WAY) == ["Delete", "Delete"]
