"""CardDAV on the wire: discovery, properties, writing and the management of books."""
import gzip
from urllib.parse import unquote

import pytest

from harness.client import CARDDAV, DAV, NAMESPACES, VCARD, XML
from harness.dav import CALENDARSERVER, found, hrefs, precondition, statuses, vcard
from harness.vcards import people

HOME, PRINCIPAL = "/dav/books/ada/", "/dav/principals/ada/"


@pytest.fixture
def book(ada):
    return ada.make_book("friends")


def privileges(client, path):
    [granted] = found(client.propfind(path, "<D:current-user-privilege-set/>")).values()
    return {privilege[0].tag.removeprefix(DAV) for privilege in granted}


def proppatch(client, path, steps):
    return client.request("PROPPATCH", path, f"<D:propertyupdate {NAMESPACES}>{steps}</D:propertyupdate>",
                          XML)


def test_discovery_leads_from_any_address_to_the_books(server, ada, book):
    for method in ("GET", "PROPFIND"):
        assert server.anonymous.request(method,
                                        "/.well-known/carddav").expect(301).headers["Location"] == "/dav/"
    assert server.anonymous.propfind("/dav/", "").expect(401).headers["WWW-Authenticate"].startswith("Basic ")
    for path in ("/", "/dav", "/dav/principals/", PRINCIPAL, HOME, book):
        properties = found(ada.propfind(path, "<D:current-user-principal/>"))
        assert properties[DAV + "current-user-principal"].findtext(DAV + "href") == PRINCIPAL
    properties = found(ada.propfind(PRINCIPAL, "<C:addressbook-home-set/><D:principal-URL/>"))
    assert [value.findtext(DAV + "href") for value in properties.values()] == [HOME, PRINCIPAL]

    later = ada.make_book("aunts")
    listing = ada.propfind(HOME, "<D:resourcetype/>", depth=1)
    assert hrefs(listing) == [HOME, book,
                              later], "macOS shows the first book, so a later one must not displace it"
    kinds = found(listing, book)[DAV + "resourcetype"]
    assert [kind.tag for kind in kinds] == [DAV + "collection", CARDDAV + "addressbook"]
    for path in (PRINCIPAL, book):
        headers = ada.request("OPTIONS", path).expect(200).headers
        assert headers["DAV"].startswith("1, 3, access-control, addressbook")
        assert {"PROPFIND", "REPORT", "PUT", "DELETE"} <= set(headers["Allow"].split(", "))


def test_a_book_describes_itself_and_unknown_properties_fail_alone(ada, book):
    asked = ('<CS:pushkey/><D:displayname/><D:supported-report-set/><C:supported-address-data/>'
             '<D:sync-token/><CS:getctag/><C:max-resource-size/><x:odd xmlns:x="urn:a&amp;b"/>')
    reply = ada.propfind(book, asked)
    assert [status.text for status in reply.xml.iter(DAV + "status")] == ["HTTP/1.1 200 OK",
                                                                          "HTTP/1.1 404 Not Found"]
    assert [name for name, status in statuses(reply).items() if status == 404] == [CALENDARSERVER + "pushkey",
                                                                                   "{urn:a&b}odd"]
    properties = found(reply)
    assert properties[DAV + "displayname"].text == "friends"
    assert properties[DAV + "sync-token"].text.startswith("urn:")
    assert [kind.get("version") for kind in properties[CARDDAV + "supported-address-data"]] == ["3.0", "4.0"]
    assert {report[0][0].tag for report in properties[DAV + "supported-report-set"]} == {
        DAV + "sync-collection", DAV + "expand-property", CARDDAV + "addressbook-query",
        CARDDAV + "addressbook-multiget"}

    ada.put(book + "a.vcf", vcard("a"))
    assert found(ada.propfind(book, asked))[CALENDARSERVER + "getctag"].text != properties[
        CALENDARSERVER + "getctag"].text
    body = f"<D:propfind {NAMESPACES}><D:prop>{asked}</D:prop></D:propfind>"
    for header in ({"Brief": "t"}, {"Prefer": "return=minimal"}):
        brief = ada.request("PROPFIND", book, body, {"Content-Type": "text/xml", "Depth": "0", **header})
        assert set(statuses(brief).values()) == {200}


def test_allprop_propname_and_depth(ada, book):
    text = vcard("a")
    etag = ada.put(book + "a.vcf", text).headers["ETag"]
    properties = found(ada.request("PROPFIND", book, None, {"Depth": "infinity"}), book + "a.vcf")
    assert properties.pop(DAV + "getlastmodified").text.endswith(" GMT")
    assert len(properties[DAV + "resourcetype"]) == 0
    assert {name.removeprefix(DAV): value.text for name, value in properties.items()} == {
        "resourcetype": None, "getetag": etag, "getcontenttype": "text/vcard; charset=utf-8",
        "getcontentlength": str(len(text))}
    names = found(ada.request("PROPFIND", book, '<propfind xmlns="DAV:"><propname/></propfind>',
                              {"Depth": "0"}))
    assert names[DAV + "sync-token"].text is None
    assert precondition(ada.propfind(HOME, "", depth="infinity").expect(403)) == DAV + "propfind-finite-depth"
    ada.propfind(book, "", depth=2).expect(400)
    ada.propfind(book + "absent.vcf", "").expect(404)


def test_bodies_that_cannot_be_read_are_refused_with_the_cause(ada, book):
    for body, status, cause in (("<D:propfind>", 400, "prefix"),
                                ('<prop xmlns="DAV:"/>', 400, "DAV:propfind"),
                                ('<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>', 400, "DOCTYPE"),
                                ("<a>" * 33, 413, "nested")):
        assert cause in ada.request("PROPFIND", book, body, XML).expect(status).text
    ada.propfind(book, "<D:getetag/>" * 129).expect(413)
    assert "PROPFIND" in ada.request("LOCK", book).expect(405).headers["Allow"]


@pytest.mark.both_engines
def test_conditional_writes(ada, book):
    href = book + "a.vcf"
    first = ada.put(href, vcard("a"), {"If-None-Match": "*"}).expect(201).headers["ETag"]
    assert first.startswith('"') and ada.request("GET", href).headers["ETag"] == first
    ada.request("GET", href, None, {"If-None-Match": first}).expect(304)
    ada.request("PUT", href, vcard("a", "NOTE:x"), {"If-None-Match": "*"}).expect(412)
    second = ada.put(href, vcard("a", "NOTE:y"), {"If-Match": first}).expect(204).headers["ETag"]
    for method in ("GET", "PUT", "DELETE"):
        ada.request(method, href, vcard("a") if method == "PUT" else None, {"If-Match": first}).expect(412)
    assert ada.get(href) == vcard("a", "NOTE:y")
    ada.request("DELETE", href, None, {"If-Match": second}).expect(204)
    ada.request("GET", href).expect(404)
    ada.request("DELETE", href).expect(404)


def test_valid_cards_come_back_byte_for_byte(ada, book):
    cards = [vcard("rev", "REV:20200101T000000Z", "REV:20210101T000000Z"),
             vcard("photo", "PHOTO:data:image/png;base64,AAAA", "TEL;VALUE=uri:tel:+4670", version="4.0"),
             vcard("emoji", "NOTE:🦊 <b>&amp;]]>"),
             vcard("types", 'item1.TEL;TYPE="cell,voice";X-OWN=1:123', "item1.X-ABLabel:Boat",
                   "x-lower:case"),
             vcard("group", "X-ADDRESSBOOKSERVER-KIND:group", "X-ADDRESSBOOKSERVER-MEMBER:urn:uuid:not-yet")]
    for n, text in enumerate(cards):
        assert "ETag" in ada.put(f"{book}{n}.vcf", text).headers
        assert ada.get(f"{book}{n}.vcf") == text
    assert list(ada.vcards(book).values()) == cards


def test_a_repaired_card_has_no_etag_and_leaves_the_book_readable(ada, book):
    cases = {"+4670123": b"VERSION:3.0\r\nTEL:+4670123", "Bell": b"VERSION:3.0\r\nFN:Be\x07ll",
             "Zoë": b"VERSION:3.0\r\nFN:Zo\xeb",
             "Åsa": b"VERSION:2.1\r\nFN;CHARSET=UTF-8;ENCODING=QUOTED-PRINTABLE:=C3=85sa"}
    for n, lines in enumerate(cases.values()):
        assert "ETag" not in ada.put(f"{book}{n}.vcf", b"BEGIN:VCARD\r\n%s\r\nEND:VCARD\r\n" % lines).headers
    assert [contact.name for contact in ada.contacts(book)] == sorted(cases)
    assert all("UID:" in text and "VERSION:3.0" in text for text in ada.vcards(book).values())


def test_refusals_name_their_precondition(ada, book):
    ada.put(book + "a.vcf", vcard("a"))
    clash = ada.request("PUT", book + "b.vcf", vcard("a"), VCARD).expect(409)
    assert precondition(clash) == CARDDAV + "no-uid-conflict"
    assert clash.xml.findtext(f".//{DAV}href") == book + "a.vcf"
    assert precondition(ada.request("PUT", book + "b.vcf", "hello", VCARD)) == CARDDAV + "valid-address-data"
    assert precondition(ada.request("PUT", book + "b.vcf", "{}", {"Content-Type": "application/json"})
                        ) == CARDDAV + "supported-address-data"
    limit = int(found(ada.propfind(book, "<C:max-resource-size/>"))[CARDDAV + "max-resource-size"].text)
    too_large = ada.request("PUT", book + "b.vcf", b"x" * (limit + 1)).expect(413)
    assert precondition(too_large) == CARDDAV + "max-resource-size"
    ada.request("PUT", HOME + "absent/b.vcf", vcard("b"), VCARD).expect(409)
    assert list(ada.vcards(book)) == [book + "a.vcf"]


def test_a_name_is_decoded_once_and_kept(ada, book):
    for n, coded in enumerate(("%7Bx%7D%2541%40y.vcf", "a%2Fb%20%26%3C.vcf", "%C3%A5+.vcf")):
        ada.put(book + coded, vcard(str(n)))
    listed = list(ada.vcards(book))
    assert [unquote(href.removeprefix(book)) for href in listed] == ["{x}%41@y.vcf", "a/b &<.vcf", "å+.vcf"]
    assert [ada.get(href) for href in listed] == [vcard(str(n)) for n in range(3)]


def test_get_gives_the_version_that_is_accepted(ada, book):
    ada.put(book + "a.vcf", vcard("a"))
    for accept, version in (("text/vcard; version=4.0", "4.0"), ("*/*", "3.0"),
                            ('text/vcard;q=0.5, text/vcard;version="4.0";q=0.9', "4.0"),
                            ("text/vcard;version=2.1, text/vcard;q=0.1", "3.0")):
        assert f"VERSION:{version}" in ada.request("GET", book + "a.vcf", None, {"Accept": accept}).text


def test_a_long_listing_is_compressed_on_request(ada, book):
    for contact in people(20):
        ada.add(book, contact)
    plain = ada.request("PROPFIND", book, None, {"Depth": "1"})
    packed = ada.request("PROPFIND", book, None, {"Depth": "1", "Accept-Encoding": "gzip"})
    assert gzip.decompress(packed.body) == plain.body


@pytest.mark.both_engines
def test_proppatch_sets_all_or_nothing(ada, book):
    colour = '<x:colour xmlns:x="urn:x" xml:lang="en"><x:rgb>&lt;red</x:rgb></x:colour>'
    setting = f"<D:set><D:prop><D:displayname>A &amp; B</D:displayname>{colour}</D:prop></D:set>"
    asked = '<D:displayname/><colour xmlns="urn:x"/>'
    refused = proppatch(ada, book, setting + "<D:set><D:prop><D:sync-token>1</D:sync-token></D:prop></D:set>")
    assert list(statuses(refused).values()) == [424, 424, 403]
    assert [value.text for value in found(ada.propfind(book, asked)).values()] == ["friends"]

    assert list(statuses(proppatch(ada, book, setting)).values()) == [200, 200]
    properties = found(ada.propfind(book, asked))
    assert properties[DAV + "displayname"].text == "A & B"
    assert properties["{urn:x}colour"].findtext("{urn:x}rgb") == "<red"
    proppatch(ada, book, '<D:remove><D:prop><colour xmlns="urn:x"/></D:prop></D:remove>')
    assert statuses(ada.propfind(book, asked))["{urn:x}colour"] == 404

    proppatch(ada, HOME,
              f"<D:set><D:prop><CS:me-card><D:href>{book}me.vcf</D:href></CS:me-card></D:prop></D:set>")
    assert found(ada.propfind(HOME, "<CS:me-card/>"))[CALENDARSERVER + "me-card"][0].text == book + "me.vcf"


def test_books_are_made_and_deleted(ada):
    def mkcol(path, properties):
        return ada.request("MKCOL", path,
                           f"<D:mkcol {NAMESPACES}><D:set><D:prop>{properties}</D:prop></D:set>"
                           "</D:mkcol>", XML)
    book = HOME + "n%C3%A4r/"
    description = "<C:addressbook-description>Near</C:addressbook-description>"
    refused = mkcol(book, "<D:resourcetype><D:collection/></D:resourcetype>" + description).expect(403)
    assert list(statuses(refused).values()) == [403, 424]
    mkcol(book, description).expect(201)
    properties = found(ada.propfind(book, "<D:displayname/><C:addressbook-description/>"))
    assert [value.text for value in properties.values()] == ["när", "Near"]
    mkcol(book, "").expect(405)
    mkcol(book + "inner/", "").expect(403)
    mkcol(HOME + "absent/inner/", "").expect(409)
    ada.request("MKCOL", HOME + "other/", "not XML").expect(415)
    ada.put(book + "a.vcf", vcard("a"))
    ada.request("DELETE", book).expect(204)
    assert hrefs(ada.propfind(HOME, "", depth=1)) == [HOME]


def test_copy_and_move(server, ada, book):
    def send(method, source, destination, **headers):
        return ada.request(method, source, None, {"Destination": destination, **headers})
    other = ada.make_book("other")
    ada.put(book + "a.vcf", vcard("a"))
    send("COPY", book + "a.vcf", server.url + other + "a.vcf").expect(201)
    assert "Overwrite" in send("MOVE", book + "a.vcf", other + "a.vcf", Overwrite="F").expect(412).text
    assert precondition(send("MOVE", book + "a.vcf", other + "b.vcf")) == CARDDAV + "no-uid-conflict"
    send("MOVE", book + "a.vcf", HOME + "absent/a.vcf").expect(409)
    send("MOVE", book + "a.vcf", book + "a.vcf").expect(403)
    send("MOVE", book + "a.vcf", book + "renamed.vcf").expect(201)
    assert ada.vcards(book) == {book + "renamed.vcf": vcard("a")}
    send("MOVE", book + "renamed.vcf", other + "a.vcf").expect(204)
    assert (ada.vcards(book), ada.vcards(other)) == ({}, {other + "a.vcf": vcard("a")})


def test_users_do_not_reach_each_other(server, ada, book):
    bob = server.add_user("bob")
    bobs = bob.make_book("friends")
    ada.put(book + "a.vcf", vcard("a"))
    bob.put(bobs + "b.vcf", vcard("b"))
    for path in (PRINCIPAL, HOME, book, book + "a.vcf"):
        for method in ("PROPFIND", "GET", "PUT", "DELETE", "MKCOL"):
            bob.request(method, path).expect(404)
    bob.request("MOVE", bobs + "b.vcf", None, {"Destination": book + "b.vcf"}).expect(403)
    multiget = f"<C:addressbook-multiget {NAMESPACES}><D:href>{book}a.vcf</D:href></C:addressbook-multiget>"
    assert " 404 " in bob.report(bobs, multiget).xml.findtext(f"{DAV}response/{DAV}status")
    ada.propfind(bobs, "").expect(404)


def test_a_read_only_login_is_told_so_and_held_to_it(server, ada, book):
    ada.put(book + "a.vcf", vcard("a"))
    assert {"read", "write", "write-content", "bind", "unbind"} <= privileges(ada, book)
    reader = server.client(None, token=ada.api("POST", "/tokens", {"name": "look", "scope": "read"})["token"])
    assert not {"write", "write-content", "bind", "all"} & privileges(reader, book)
    for method, path, body in (("PUT", book + "a.vcf", vcard("a", "NOTE:x")),
                               ("DELETE", book + "a.vcf", None),
                               ("DELETE", book, None), ("MKCOL", HOME + "other/", None)):
        assert precondition(reader.request(method, path, body).expect(403)) == DAV + "need-privileges"
    assert reader.vcards(book) == {book + "a.vcf": vcard("a")}
