"""The SyncML protocol, message by message."""
import pytest

from harness.dav import vcard
from harness.handset import (FROM_CLIENT, FROM_SERVER, REFRESH_FROM_SERVER, RESUME, SLOW, TWO_WAY, Handset,
                             alert,
                             card, change, sync)
from harness.vcards import Contact, people

GET = "<Get><CmdID/><Item><Target><LocURI>./devinf11</LocURI></Target></Item></Get>"
CALENDAR = "<Target><LocURI>./cal</LocURI></Target><Source><LocURI>./diary</LocURI></Source>"


@pytest.fixture
def book(ada):
    return ada.api("POST", "/books", {"name": "friends"})


@pytest.fixture
def login(ada, book):
    return ada.api("POST", f"/books/{book['id']}/devices", {"name": "old phone"})


def names(ada, book):
    return [contact.name for contact in ada.contacts(book["url"])]


def test_first_messages_in_each_dialect(login):
    for version in ("1.0", "1.1", "1.2"):
        for wbxml in (False, True):
            phone = Handset(login, version, wbxml)
            opening = [phone.put, GET, alert(TWO_WAY, "0", "77"), alert(SLOW, places=CALENDAR)]
            challenge = phone.send(*opening)
            assert [status.findtext("Data") for status in challenge.root.iter("Status")] == ["407"] * 5
            assert {command.tag for command in challenge.root.find("SyncBody")} == {"Status", "Final"}

            answer = phone.send(*opening, cred=phone.digest(challenge))
            assert answer.root.findtext("SyncHdr/VerProto") == f"SyncML/{version}"
            assert (answer.codes("SyncHdr"), answer.codes("Put"), answer.codes("Get")) == ([212], [200],
                                                                                           [200])
            assert (answer.codes("Alert"), answer.alerts, answer.is_final) == ([508, 404], [SLOW], True)
            assert answer.root.findtext(".//Status/Item/Data/Anchor/Next") == "77"
            assert answer.root.findtext(".//Results//DevInf/DataStore/SourceRef") == "./Contacts"
            assert [number.text for number in answer.root.iter("CmdID")] == list("1234567")

            answer = phone.send(sync(change("Add", 1, "BEGIN:VCALENDAR"), places=CALENDAR), sync())
            assert (answer.codes("Sync"), answer.codes("Add")) == ([404, 200], [404])


def test_a_nonce_is_good_once_and_a_token_for_one_session(login):
    phone = Handset(login)
    challenge = phone.send(alert(SLOW))
    accepted = phone.send(alert(SLOW), cred=phone.digest(challenge))
    assert accepted.root.find("SyncBody/Get") is not None, "it has not sent its DevInf"
    stranger = Handset(login)
    stranger.message = phone.message
    assert stranger.send(sync()).codes("SyncHdr") == [407]
    stranger.url = phone.url[:-1] + "x"
    assert stranger.send(sync()).codes("SyncHdr") == [407]

    old_url = phone.url
    phone.begin()
    assert phone.send(alert(SLOW), cred=phone.digest(challenge)).codes("SyncHdr") == [401]
    assert phone.send(alert(SLOW), cred=phone.digest(accepted)).codes("SyncHdr") == [212]
    phone.url = old_url
    assert phone.send(sync()).codes("SyncHdr") == [407]
    assert phone.send(sync(), cred=phone.basic()).codes("Sync") == [200], "it may ignore the RespURI"


def test_logins_are_listed_throttled_and_revoked(server, ada, book, login):
    devices = f"/books/{book['id']}/devices"
    assert (login["username"] + login["password"]).isdigit() and login["url"] == server.url + "/syncml"
    ada.rest("POST", devices, {"name": ""}).expect(400, 422)
    server.add_user("bob").rest("POST", devices, {"name": "mine"}).expect(404)
    server.client(login["username"], login["password"]).propfind("/dav/", "").expect(401)
    phone = Handset(login)
    phone.run(SLOW)
    [listed] = ada.api("GET", devices)["items"]
    assert listed["password"] is None and listed["last_synced"]

    guesser = Handset(ada.api("POST", devices, {"name": "other"}))
    codes = [guesser.send(alert(SLOW), cred=guesser.basic(str(n))).codes("SyncHdr")[0] for n in range(12)]
    assert (codes[0], codes[-1]) == (401, 503)

    phone.open(TWO_WAY)
    ada.api("DELETE", f"{devices}/{login['id']}")
    assert phone.send(sync(), cred=phone.basic()).codes("SyncHdr") == [401]
    assert login["password"] not in server.log


def test_what_is_not_understood_gets_its_own_status(server, ada, book, login):
    for body in (b"", b"<SyncML/>", b"\x02\xa4\x01\x6a\x00\x6d"):
        server.anonymous.request("POST", "/syncml", body).expect(400)
    header = "<SyncHdr><MsgID>1</MsgID><Source><LocURI>1</LocURI></Source></SyncHdr>"
    crowded = f"<SyncML>{header}<SyncBody><Add>{'<Item/>' * 1001}</Add></SyncBody></SyncML>"
    assert "1000 parts" in server.anonymous.request("POST", "/syncml", crowded).expect(413).text
    assert Handset(login, "2.0").send(alert(SLOW)).codes("SyncHdr") == [505]
    phone = Handset(login)
    assert phone.open(SLOW, "<Exec><CmdID/></Exec>").codes("Exec") == [406]
    answer = phone.send(sync(change("Add", 1, "not a card"), change("Add", "", card("N:Nameless")),
                             change("Add", 2, card("N:Ek;Ann", *["NOTE:x"] * 500)), change("Add", 3, ""),
                             change("Add", 4, card("N:Ek;Bo")), change("Delete", 5)))
    assert (answer.codes("Add"), answer.codes("Delete")) == ([415, 412, 413, 200, 201], [211])
    assert names(ada, book) == ["Bo Ek"]


@pytest.mark.both_engines
def test_anchors_count_only_after_success_and_repeats_change_nothing(server, ada, book, login):
    phone = Handset(login)
    first = phone.open(SLOW)
    assert phone.repeat().body == first.body
    answer = phone.send(sync(change("Add", 1, card("N:Ek;Ann"))))
    server.restart()
    assert phone.repeat().body == answer.body
    phone.anchor = str(phone.session)
    assert phone.open(TWO_WAY).codes("Alert") == [508]

    phone.finish(phone.send(sync(change("Add", 1, card("N:Ek;Ann")))))
    assert phone.repeat().is_final
    phone.open(TWO_WAY)
    phone.send(sync())
    assert phone.open(TWO_WAY).codes("Alert") == [200], "the anchor of the last success still holds"
    assert names(ada, book) == ["Ann Ek"]

    phone.anchor = "other"
    answer = phone.open(TWO_WAY, sync(change("Delete", 1)))
    assert (answer.codes("Delete"), answer.alerts) == ([508], [SLOW])


@pytest.mark.parametrize("maps_arrive", [True, False])
def test_a_broken_sync_and_its_resumption_double_nothing(ada, book, login, maps_arrive):
    phone = Handset(login)
    phone.run(SLOW)
    for contact in people(5):
        ada.add(book["url"], contact)
    own = [change("Add", n, card(f"N:Own;{n}", f"TEL:555{n}")) for n in range(3)]
    phone.open(TWO_WAY)
    _, maps = phone.apply(phone.send(sync(*own)))

    answer = phone.open(RESUME)
    assert (answer.codes("Alert"), answer.alerts) == ([509], [TWO_WAY])
    taken = [change("Add", luid, item) for luid, item in phone.items.items()]
    assert "Add" not in phone.finish(phone.send(*maps * maps_arrive, sync(*own, *taken)))
    assert len(names(ada, book)) == 8
    assert phone.run(TWO_WAY, deletions=[phone.luid("Ann")]) == []
    assert len(names(ada, book)) == 7


@pytest.mark.parametrize("wbxml", [False, True])
def test_packages_span_small_messages(ada, book, login, wbxml):
    note = "Ölandsbron " * 600
    ada.put(book["url"] + "long", vcard("long", "NOTE:" + note.strip()))
    for contact in people(30):
        ada.add(book["url"], contact)
    phone = Handset(login, wbxml=wbxml, max_size=2500, flags="<SupportLargeObjs/>")
    phone.open(SLOW)
    own = [change("Add", n, card(f"N:Own;{n}")) for n in range(70)]
    assert phone.send(final=False).alerts == [222]
    assert not phone.send(sync(*own[:60]), final=False).is_final
    assert phone.finish(phone.send(sync(*own[60:]))) == ["Add"] * 31
    assert phone.items[phone.luid("N:long")].replace("=\n", "").count("=C3=96landsbron") == 600
    assert (len(names(ada, book)), phone.run(TWO_WAY)) == (101, [])


@pytest.mark.both_engines
def test_a_large_object_is_joined_as_bytes(ada, book, login):
    def chunk(luid, data, has_more=True, **fields):
        return phone.send(sync(change("Add", luid, data.decode(errors="surrogateescape"),
                                      "<MoreData/>" * has_more, **fields)), final=False)
    whole = card("N:王;芳", "TEL:123").encode()
    cut = whole.index("芳".encode()) + 1
    phone = Handset(login)
    phone.open(SLOW)
    assert chunk(1, whole[:cut]).codes("Add") == [411]
    assert chunk(2, whole[:cut], Size=5_000_000).codes("Add") == [416]
    chunk(3, whole[:cut], Size=len(whole) + 1)
    assert chunk(3, whole[cut:], False).codes("Add") == [424]
    chunk(4, whole[:cut], Size=len(whole))
    answer = chunk(5, whole[:cut], Size=len(whole))
    assert (answer.codes("Add"), answer.alerts) == ([213], [223])
    assert chunk(5, whole[cut:], False).codes("Add") == [201]
    assert ada.contacts(book["url"]) == [Contact("王芳", "123")]


def test_one_way_modes_keep_the_other_way_for_later(ada, book, login):
    phone = Handset(login)
    phone.run(SLOW)
    ada.put(book["url"] + "a", vcard("Ann"))
    assert phone.run(FROM_CLIENT, {"1": card("N:;Bo")}) == []
    phone.open(FROM_SERVER)
    answer = phone.send(sync(change("Delete", 1)))
    assert (answer.codes("Delete"), phone.finish(answer)) == ([405], ["Add"])
    phone.items.clear()
    assert phone.run(REFRESH_FROM_SERVER) == ["Add", "Add"]
    assert names(ada, book) == ["Ann", "Bo"]


def test_a_restored_store_asks_for_a_slow_sync(server, login):
    phone = Handset(login)
    phone.run(SLOW)
    server.command("backup", "copy")
    server.stop()
    server.command("restore", "copy", "--replace")
    server.start()
    assert phone.open(TWO_WAY).alerts == [SLOW]
