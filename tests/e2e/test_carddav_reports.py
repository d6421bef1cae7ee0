"""The reports: multiget, query, sync-collection and expand-property."""
import pytest

from harness.client import CARDDAV, DAV, NAMESPACES, VCARD
from harness.dav import bare_statuses, found, hrefs, precondition, responses, vcard

ETAG = "<D:prop><D:getetag/></D:prop>"
DATA = "<D:prop><D:getetag/><C:address-data/></D:prop>"


@pytest.fixture
def book(ada):
    return ada.make_book("friends")


def multiget(client, book, wanted, prop=DATA):
    names = "".join(f"<D:href>{href}</D:href>" for href in wanted)
    return client.report(book, f"<C:addressbook-multiget {NAMESPACES}>{prop}{names}</C:addressbook-multiget>",
                         1)


def query(client, path, filters, test="anyof", more=""):
    return client.report(path, f'<C:addressbook-query {NAMESPACES}>{DATA}<filter test="{test}" '
                         f'xmlns="{CARDDAV[1:-1]}">{filters}</filter>{more}</C:addressbook-query>', 1)


def sync(client, book, token, more=""):
    return client.report(book, f"<D:sync-collection {NAMESPACES}><D:sync-token>{token}</D:sync-token>"
                         f"<D:sync-level>1</D:sync-level>{more}{ETAG}</D:sync-collection>", 1)


def prop(name, *tests, test="anyof"):
    return f'<prop-filter name="{name}" test="{test}">{"".join(tests)}</prop-filter>'


def param(name, test=""):
    return f'<param-filter name="{name}">{test}</param-filter>'


def text(value, **attributes):
    written = "".join(f' {name.replace("_", "-")}="{setting}"' for name, setting in attributes.items())
    return f"<text-match{written}>{value}</text-match>"


UNDEFINED = "<is-not-defined/>"
FILTERS = [  # against the cards a, b and c of the test below
    ("", "abc"),
    (prop("FN"), "abc"),
    (prop("n", text("ÖBERG")), "a"),
    (prop("FN", text("o\u0308berg")), "a"),
    (prop("FN", text("ÖBERG", collation="i;ascii-casemap")), "a"),
    (prop("FN", text("öberg", collation="i;ascii-casemap")), ""),
    (prop("FN", text("BO", collation="i;octet")), ""),
    (prop("FN", text("bo", match_type="equals")), "b"),
    (prop("FN", text("bo", match_type="starts-with")), "bc"),
    (prop("FN", text("bo", negate_condition="yes")), "a"),
    (prop("NOTE", text("one, two")), "c"),
    (prop("TITLE", text("a, b")), "a"),
    (prop("ROLE", text("cook")), "bc"),
    (prop("EMAIL", text("email")), ""),
    (prop("EMAIL", UNDEFINED), "c"),
    (prop("EMAIL", text("zz", match_type="starts-with"), text(".org", match_type="ends-with")), "a"),
    (prop("EMAIL", text("b@"), text(".net"), test="allof"), "b"),
    (prop("EMAIL", text("b@"), text(".org"), test="allof"), ""),
    (prop("TEL", param("type", text("fax"))), "a"),
    (prop("TEL", param("TYPE", text("fax", negate_condition="yes"))), "b"),
    (prop("TEL", param("TYPE")), "ab"),
    (prop("TEL", param("TYPE", UNDEFINED)), "c"),
    (prop("item1.TEL"), "b"),
    (prop("NOTE") + prop("item1.TEL"), "bc"),
    (prop("FN", text("bodil")) + prop("EMAIL", text("example.org")), "ac"),
    (prop("FN", text("bodil")) + prop("TITLE", text("a, b")), "ac"),
    (prop("FN", text("bodil"), text("berg")), "ac"),
    (prop("FN", text("bodil"), text("berg", negate_condition="yes")), "bc"),
    (prop("TEL", text("4477"), param("TYPE", text("fax"))), "a"),
    (prop("EMAIL", UNDEFINED, text("absent")), "c"),
]


@pytest.mark.both_engines
def test_query_filters(ada, book):
    ada.put(book + "a",
            vcard("a", "TEL;TYPE=HOME,FAX:1", "EMAIL:a@example.org", "TITLE:a\\, b", name="Öberg"))
    ada.put(book + "b",
            vcard("b", "item1.TEL;TYPE=CELL:2", "EMAIL:b@example.net", "RO\r\n LE:cook", name="Bo"))
    ada.put(book + "c", vcard("c", "TEL:3", "NOTE:one\\, t\r\n wo", "role:co\n\tok", name="Bodil"))
    for filters, wanted in FILTERS:
        assert "".join(href[-1] for href in hrefs(query(ada, book, filters))) == wanted, filters
    assert hrefs(query(ada, book, prop("EMAIL") + prop("FN", text("bo")), test="allof")) == [book + "b"]
    assert [hrefs(query(ada, book + name, prop("NOTE"))) for name in "bc"] == [[], [book + "c"]]

    ada.put(book + "b", vcard("b", "TEL:2", "EMAIL:b@example.net", name="Zac\r\n hary"))
    assert hrefs(query(ada, book, prop("FN", text("zachary")))) == [book + "b"]
    ada.put(book + "c", vcard("c", "TEL:3"))

    limit = "<C:limit><C:nresults>2</C:nresults></C:limit>"
    assert hrefs(query(ada, book, prop("EMAIL"), more=limit)) == [book + "a", book + "b"]
    truncated = query(ada, book, prop("TEL"), more=limit)
    assert (hrefs(truncated), bare_statuses(truncated)) == ([book + "a", book + "b", book], {book: 507})
    for filters, condition in ((prop("FN", text("a", collation="i;basic")), "supported-collation"),
                               (prop("FN", text("a", match_type="sounds-like")), "supported-filter"),
                               (prop("FN") * 257, "supported-filter")):
        assert precondition(query(ada, book, filters).expect(403)) == CARDDAV + condition


def test_multiget_takes_hrefs_in_any_form(server, ada, book):
    other = ada.make_book("other")
    etag = ada.put(book + "a%20%2541.vcf", vcard("a")).headers["ETag"]
    ada.put(other + "b.vcf", vcard("b"))
    for href in (book + "a%20%2541.vcf", book + "a %41.vcf", server.url + book + "a%20%2541.vcf"):
        properties = found(multiget(ada, book, [href]), book + "a%20%2541.vcf")
        assert [value.text for value in properties.values()] == [etag, vcard("a")]
    missing = [book + "absent.vcf", book + "%FF", "/elsewhere", ""]
    reply = multiget(ada, book, [*missing, other + "b.vcf"])
    assert bare_statuses(reply) == dict.fromkeys(missing, 404)
    assert found(reply, other + "b.vcf")[CARDDAV + "address-data"].text == vcard("b")


def test_address_data_in_part_and_in_another_version(ada, book):
    def ask(attributes="", names=""):
        return multiget(ada, book, [book + "g"],
                        f"<D:prop><C:address-data {attributes}>{names}</C:address-data></D:prop>")

    def lines(*arguments):
        return found(ask(*arguments))[CARDDAV + "address-data"].text.splitlines()[1:-1]
    ada.put(book + "g", vcard("g", "KIND:group", "MEMBER:urn:uuid:1", "item1.EMAIL;TYPE=work:g@example.org",
                              "item1.X-ABLabel:List", version="4.0"))
    assert "KIND:group" in lines()
    assert {"VERSION:3.0", "X-ADDRESSBOOKSERVER-KIND:group", "X-ADDRESSBOOKSERVER-MEMBER:urn:uuid:1"} <= set(
        lines('content-type="text/vcard" version="3.0"'))
    assert lines("", '<C:prop name="fn"/><C:prop name="EMAIL" novalue="yes"/>') == [
        "VERSION:4.0", "FN:g", "item1.EMAIL;TYPE=work:"]
    for attributes in ('version="2.1"', 'content-type="application/vcard+json"'):
        assert precondition(ask(attributes).expect(403)) == CARDDAV + "supported-address-data"


@pytest.mark.both_engines
def test_sync_tells_each_change_once(ada, book):
    for name in "abc":
        ada.put(book + name, vcard(name))
    ada.delete(book + "c")
    first = ada.changes(book)
    assert (list(first.vcards), first.deleted) == ([book + "a", book + "b"], [])
    assert responses(sync(ada, book, first.token)) == []

    ada.put(book + "a", vcard("a", "NOTE:1"))
    ada.put(book + "a", vcard("a", "NOTE:2"))
    ada.delete(book + "b")
    reply = sync(ada, book, first.token)
    assert (hrefs(reply), bare_statuses(reply)) == ([book + "a", book + "b"], {book + "b": 404})
    assert reply.xml.findtext(DAV + "sync-token") == found(ada.propfind(book, "<D:sync-token/>"))[
        DAV + "sync-token"].text

    for token in ("http://example.org/sync/1", first.token + "9", "urn:x-simbook:sync:",
                  ada.changes(ada.make_book("other")).token):
        assert precondition(sync(ada, book, token).expect(403)) == DAV + "valid-sync-token"
    assert precondition(sync(ada, "/dav/books/ada/", "").expect(403)) == DAV + "supported-report"


def test_sync_in_pages(ada, book):
    for name in "abcd":
        ada.put(book + name, vcard(name))
    limit = "<D:limit><D:nresults>2</D:nresults></D:limit>"
    first = sync(ada, book, "", limit)
    assert (hrefs(first), bare_statuses(first)) == ([book + "a", book + "b", book], {book: 507})
    assert hrefs(sync(ada, book, first.xml.findtext(DAV + "sync-token"), limit)) == [book + "c", book + "d"]
    sync(ada, book, "", "<D:limit><D:nresults>many</D:nresults></D:limit>").expect(400)


@pytest.mark.both_engines
def test_an_answer_of_many_megabytes_is_whole(ada, book):
    cards = {f"{book}{n}": vcard(str(n), "NOTE:" + "x" * 900_000) for n in range(8)}
    for href, card in cards.items():
        ada.put(href, card)
    ada.delete(book + "5")
    del cards[book + "5"]
    for reply in (multiget(ada, book, cards), query(ada, book, prop("NOTE"))):
        assert [data.text for data in reply.xml.iter(CARDDAV + "address-data")] == list(cards.values())
        assert hrefs(reply) == list(cards)
    changes = ada.changes(book)
    assert changes.vcards == cards
    assert responses(sync(ada, book, changes.token)) == []


@pytest.mark.both_engines
@pytest.mark.parametrize("count", [500, 501])
def test_a_book_that_takes_several_queries_is_whole(ada, count):
    made = ada.api("POST", "/books", {"name": "Many"})
    book, cards = made["url"], [vcard(str(n)) for n in range(count)]
    ada.request("POST", f"/api/v1/books/{made['id']}/import", "".join(cards), VCARD).expect()
    listed = hrefs(sync(ada, book, ""))
    assert len(set(listed)) == len(listed) == count
    ada.delete(listed[20])
    wanted = [*reversed(listed), listed[0]]
    reply = multiget(ada, book, wanted)
    assert (hrefs(reply), bare_statuses(reply)) == (wanted, {listed[20]: 404})
    del cards[20]
    assert [data.text for data in reply.xml.iter(CARDDAV + "address-data")] == [*reversed(cards), cards[0]]
    lengths = ada.request("PROPFIND", book, headers={"Depth": "1"}).xml.iter(DAV + "getcontentlength")
    assert [int(length.text) for length in lengths] == list(map(len, cards))


def test_expand_property_follows_links(ada):
    def expand(properties):
        return ada.report("/dav/", f'<expand-property xmlns="DAV:">{properties}</expand-property>')
    reply = expand('<property name="current-user-principal"><property name="displayname"/>'
                   f'<property name="addressbook-home-set" namespace="{CARDDAV[1:-1]}">'
                   '<property name="resourcetype"/></property></property>')
    assert [href.text for href in reply.xml.iter(DAV + "href")] == ["/dav/", "/dav/principals/ada/",
                                                                    "/dav/books/ada/"]
    assert reply.xml.findtext(f".//{DAV}displayname") == "ada"
    expand('<property name="a&gt;b"/>').expect(400)
