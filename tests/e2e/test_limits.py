"""The limits of docs/limits.md, read from that page, each tried at its figure and just past it under a cap on
memory and time. test_http.py has long headers and trickling clients; test_operations.py the busy store."""
import contextlib
import json
import re
import socket

import pytest

from harness import ROOT
from harness.client import NAMESPACES, VCARD
from harness.dav import hrefs, statuses, vcard
from harness.handset import SLOW, Handset, card, change, sync
from harness.usage import KIB, MIB, Usage
from harness.waiting import PATIENCE, wait_until

# With room for AddressSanitizer, which is told to hold back little freed memory and to stop a runaway.
MEMORY_CAP, CPU_CAP = 160 * MIB, 5
SANITIZER = {"ASAN_OPTIONS": "quarantine_size_mb=4:hard_rss_limit_mb=1024"}
ICCID = "8999000000000000017"


def stated(what):
    figure, unit = re.search(rf"^\| {re.escape(what)} \| ([\d,]+) (KiB|MiB)?",
                             (ROOT / "docs/limits.md").read_text(), re.MULTILINE).groups()
    return int(figure.replace(",", "")) * {"KiB": KIB, "MiB": MIB, None: 1}[unit]


class Bench:
    """A server with one book, and ways to try it."""

    def __init__(self, server):
        self.server, self.ada, self.usage = server, server.admin, Usage(server.process)
        book = self.ada.api("POST", "/books", {"name": "friends"})
        self.url, self.api = book["url"], f"/books/{book['id']}"

    def capped(self, what):
        return self.usage.capped(what, MEMORY_CAP, CPU_CAP)

    def refuses(self, what, send, status):
        """`send(size)` makes a request of that size."""
        limit = stated(what)
        with self.capped(what):
            reply = send(limit + 1)
        assert (what, reply.status) == (what, status) and str(limit) in reply.text

    def holds(self, what, send, status):
        with self.capped(what):
            reply = send(stated(what))
        assert reply.status < 300, f"{what}: {reply.status} {reply.text[:300]}"
        self.refuses(what, send, status)

    def put(self, text, name="a.vcf"):
        return self.ada.request("PUT", self.url + name, text, VCARD)

    def propfind(self, inside, before="", attributes=""):
        body = f'{before}<propfind xmlns="DAV:"{attributes}><propname/>{inside}</propfind>'
        return self.ada.request("PROPFIND", self.url, body, {"Depth": "0"})

    def query(self, wanted="<D:getetag/>", tests=""):
        return self.ada.report(self.url, f"<C:addressbook-query {NAMESPACES}><D:prop>{wanted}</D:prop>"
                                         f"<C:filter>{tests}</C:filter></C:addressbook-query>", 1)

    def upload(self, content):
        return self.ada.request("POST", f"/api/v1{self.api}/import?dry_run=true", content)

    def syncml(self, body):
        return self.server.anonymous.request("POST", "/syncml", body)


@pytest.fixture
def bench(serve):
    return Bench(serve(env=SANITIZER))


def test_contacts(bench):
    def of_size(size):
        return bench.put(vcard("a", "NOTE:" + "x" * (size - len(vcard("a", "NOTE:")))))
    bench.holds("A vCard, or any body for CardDAV", of_size, 413)
    bench.holds("Properties in a vCard", lambda n: bench.put(vcard("a", *["X-A:1"] * (n - 4))), 413)
    bench.holds("Parameters in a vCard, together",
                lambda n: bench.put(vcard("a", "TEL" + ";X-A=".ljust(n, "x") + ":1")), 413)
    bench.holds("A UID", lambda n: bench.put(vcard("u" * n, name="a"), "b.vcf"), 403)
    bench.holds("Values in one list of a JSON contact", lambda n: bench.ada.rest(
        "POST", bench.api + "/contacts", {"name": "a", "numbers": [str(i) for i in range(n)]}), 400)


def test_a_long_run_of_combining_marks_is_compared_quickly(bench):
    bench.put(vcard("a", name="a" + "\u0301" * 100000 + "\u0316" * 100000).encode()).expect(201)
    with bench.capped("a query"):
        reply = bench.query(tests='<C:prop-filter name="FN"><C:text-match>b</C:text-match></C:prop-filter>')
    assert hrefs(reply) == []


def test_names(bench):
    rest = bench.ada.rest
    name = "The name of a book, label, device or contact's URL"
    bench.holds(name, lambda n: rest("POST", "/books", {"name": "x" * n}), 400)
    bench.holds(name, lambda n: rest("POST", "/device-passwords", {"name": "x" * n}), 400)
    rest("POST", "/cards", {"iccid": ICCID}).expect(201)
    bench.holds(name, lambda n: rest("PATCH", f"/cards/{ICCID}", {"label": "x" * n}), 400)
    bench.refuses(name, lambda n: bench.put(vcard("a"), "x" * n), 403)
    bench.holds("A book's description", lambda n: rest("PATCH", bench.api, {"description": "x" * n}), 400)
    bench.holds("A user's name",
                lambda n: rest("POST", "/users", {"name": "x" * n, "password": "p" * 8}), 400)
    bench.holds("A password", lambda n: rest("POST", "/users", {"name": f"u{n}", "password": "p" * n}), 400)


def test_xml(bench):
    bench.holds("Nested elements", lambda n: bench.propfind("<a>" * (n - 1) + "</a>" * (n - 1)), 413)
    bench.holds("Elements and attributes", lambda n: bench.propfind("<a/>" * (n - 2)), 413)
    bench.holds("Namespaces in scope", lambda n: bench.propfind(
        "", attributes="".join(f' xmlns:p{i}="u"' for i in range(n - 1))), 413)
    bench.holds("The name of an element or a namespace", lambda n: bench.propfind(f"<{'a' * n}/>"), 413)


def test_entities_are_neither_expanded_nor_fetched(bench, tmp_path):
    (tmp_path / "private").write_text("not for clients")
    laughs = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(9))
    outside = f'SYSTEM "file://{tmp_path}/private"'
    for doctype in '[<!ENTITY e9 "a">]', f'[<!ENTITY e0 "ha">{laughs}]', f"[<!ENTITY e9 {outside}>]", outside:
        with bench.capped(doctype):
            replies = [bench.propfind("<a>&e9;</a>", before=f"<!DOCTYPE propfind {doctype}>"),
                       bench.syncml(f"<!DOCTYPE SyncML {doctype}><SyncML>&e9;</SyncML>")]
        for reply in replies:
            assert re.search("DOCTYPE|entity", reply.expect(400).text) and "not for" not in reply.text


def test_carddav(bench):
    bench.holds("Properties in one request",
                lambda n: bench.ada.propfind(bench.url, "".join(f"<D:p{i}/>" for i in range(n))), 413)
    bench.holds("Tests in a filter", lambda n: bench.query(tests='<C:prop-filter name="FN"/>' * n), 403)
    bench.holds("vCard properties in `address-data`", lambda n: bench.query(
        "<C:address-data>%s</C:address-data>" % ('<C:prop name="FN"/>' * n)), 413)


def test_a_clients_own_properties(bench):
    def store(properties):
        body = f'<propertyupdate xmlns="DAV:"><set><prop>{properties}</prop></set></propertyupdate>'
        with bench.capped("PROPPATCH"):
            return set(statuses(bench.ada.request("PROPPATCH", bench.url, body)).values())
    size, count = stated("One such property"), stated("A client's own properties in one place")
    assert store(f'<p0 xmlns="x">{"a" * (size + 1)}</p0>') == {507}
    assert store(f'<p0 xmlns="x">{"a" * (size - 100)}</p0>') == {200}
    assert store("".join(f'<p{n} xmlns="x"/>' for n in range(count))) == {200}
    assert store('<more xmlns="x"/>') == {507}


def syncml_message(body=""):
    return ("<SyncML><SyncHdr><VerDTD>1.2</VerDTD><VerProto>SyncML/1.2</VerProto><MsgID>1</MsgID><Source>"
            f"<LocURI>a</LocURI></Source></SyncHdr><SyncBody>{body}</SyncBody></SyncML>")


def test_syncml_from_a_stranger(bench):
    bench.holds("A SyncML message", lambda n: bench.syncml(syncml_message().ljust(n)), 413)
    bench.holds("Commands and items in a message",
                lambda n: bench.syncml(syncml_message("<Add><CmdID>1</CmdID></Add>" * n)), 413)
    bench.holds("Parts of the header or of one command",
                lambda n: bench.syncml(syncml_message("<Add><Item/>" + "<Meta/>" * (n - 1) + "</Add>")), 413)
    header = b"\x02\xa4\x01\x6a"  # WBXML 1.2, SyncML 1.2, UTF-8; the string table follows
    bench.refuses("Nested elements", lambda n: bench.syncml(header + b"\0" + b"\x6d" * n + b"\x01" * n), 413)
    bench.refuses("Elements and attributes",
                  lambda n: bench.syncml(header + b"\0\x6d" + b"\x12" * (n - 1) + b"\x01"), 413)
    with_table = header + b"\x41" + b"x" * 64 + b"\0"
    bench.refuses("Text from a WBXML string table", lambda n: bench.syncml(
        with_table + b"\x6d" + b"\x83\0" * (n // 64) + b"\x83\x3f" * (n % 64) + b"\x01"), 413)


def test_syncml_from_a_phone(bench):
    phone = Handset(bench.ada.api("POST", bench.api + "/devices", {"name": "phone"}))
    phone.open(SLOW)
    limit = stated("Properties in a phone's vCard")
    with bench.capped("a phone's vCard"):
        answer = phone.send(sync(*(change("Add", n, card(f"N:{n}", f"FN:{n}", *["X-A:1"] * (n - 3)))
                                   for n in (limit, limit + 1))))
    assert answer.codes("Add") == [201, 413]

    phone.open(SLOW)
    size = stated("A phone's vCard, in chunks")
    chunks = [change("Add", n, "BEGIN:VCARD", "<MoreData/>", Size=n) for n in (size + 1, size)]
    assert [phone.send(sync(chunk), final=False).codes("Add") for chunk in chunks] == [[416], [213]]


def test_statuses_that_a_phone_never_fetches(bench):
    phone = Handset(bench.ada.api("POST", bench.api + "/devices", {"name": "phone"}))
    phone.open(SLOW)
    flood = [change("Delete", "x" * 500)] * 1200
    with bench.capped("the backlog"), pytest.raises(AssertionError, match="status 413.*statuses wait"):
        for _ in range(stated("Statuses that wait for the phone to fetch them") // (500 * 1200) + 2):
            phone.send(sync(*flood), final=False)


def test_rest(bench):
    def post(path, text):
        return ada.request("POST", "/api/v1" + path, text, {"Content-Type": "application/json"})
    ada = bench.ada
    bench.holds("A body, unless listed below", lambda n: post("/books", '{"name": "a"}'.ljust(n)), 413)
    login = json.dumps({"user": ada.user, "password": ada.password})
    bench.holds("The body of a login", lambda n: post("/session", login.ljust(n)), 413)
    bench.refuses("Values in a JSON body or contact", lambda n: post("/books", json.dumps([0] * n)), 413)
    bench.holds("Items on a page", lambda n: ada.rest("GET", f"/books?limit={n}"), 400)
    bench.holds("A search", lambda n: ada.rest("GET", "/contacts?q=" + "x" * n), 400)
    bench.holds("An `Idempotency-Key`",
                lambda n: ada.rest("POST", "/books", {"name": "a"}, {"Idempotency-Key": "k" * n}), 400)
    bench.holds("A webhook's URL", lambda n: ada.rest(
        "POST", "/webhooks", {"url": f"{bench.server.url}/".ljust(n, "x"), "paused": True}), 400)
    bench.refuses("Cards in one bulk request", lambda n: ada.rest(
        "POST", "/cards/bulk", {"iccids": [f"8999{i:015d}" for i in range(n)]}), 413)
    bench.refuses("A snapshot from an agent", lambda n: post(f"/agent/cards/{ICCID}/plans", " " * n), 413)
    depth = stated("Nested JSON") + 1
    with bench.capped("nested JSON"):
        assert "deep" in post("/books", "[" * depth + "]" * depth).expect(400).text


def test_files_to_import(bench):
    bench.refuses("A file to import", lambda n: bench.ada.request(
        "POST", f"/api/v1{bench.api}/import", None, {"Content-Length": str(n)}), 413)
    count = "Contacts or rows in it"
    bench.refuses(count, lambda n: bench.upload("BEGIN:VCARD\nFN:a\nEND:VCARD\n" * n), 413)
    bench.refuses(count, lambda n: bench.upload("Name,Phone\n" + "a,1\n" * n), 413)
    bench.refuses(count, lambda n: bench.upload(json.dumps([{}] + [0] * (n - 1))), 413)
    titles = "Name,Phone" + ",x" * 998
    bench.refuses("Cells of a sheet", lambda n: bench.upload(titles + "\na,1" * (n // 1000)), 413)
    bench.refuses("Values in a JSON body or contact",
                  lambda n: bench.upload(json.dumps([{"numbers": [0] * (n - 1)}])), 413)
    bench.holds("Columns of a sheet", lambda n: bench.upload("Name,Phone\na,1" + "," * (n - 2) + "x\n"), 413)


def test_card_images(simbook, tmp_path):
    def refusal(count=1, length=1, size=0):
        files = [{"path": f"3F00/{0x4000 + n:04X}", "structure": "transparent", "record_length": length}
                 for n in range(count)]
        image = {"format": "simbook-card-image", "version": 1, "class": "uicc", "files": files}
        (tmp_path / "card.json").write_text(json.dumps(image).ljust(size))
        return simbook("inspect", "--card", "card.json", env=SANITIZER, status=1).stderr
    size, count = stated("A card image or a dump"), stated("Card files in it")
    content = stated("Their content together")
    assert str(size) in refusal(size=size + 1)
    assert f"at most {count} files" in refusal(count=count + 1)
    assert f"{content} bytes" in refusal(count=content // (32 * KIB) + 1, length=32 * KIB)


def begin_request(server):
    """A connection that the server has asked for a body, or None if it was closed."""
    connection = socket.create_connection(("127.0.0.1", server.port), PATIENCE)
    with contextlib.suppress(ConnectionError):
        connection.sendall(b"POST /syncml HTTP/1.1\r\nHost: a\r\n"
                           b"Content-Length: 9\r\nExpect: 100-continue\r\n\r\n")
        if connection.recv(100).startswith(b"HTTP/1.1 100"):
            return connection
    connection.close()
    return None


def test_busy_connections(bench):
    idle_threads = bench.usage.threads
    with bench.usage.capped("connections", 2 * MEMORY_CAP, CPU_CAP), contextlib.ExitStack() as busy:
        for _ in range(stated("Connections")):
            busy.enter_context(wait_until(lambda: begin_request(bench.server), "a connection"))
        assert begin_request(bench.server) is None
    wait_until(lambda: bench.usage.threads <= idle_threads, "their threads to end")
    bench.server.anonymous.request("GET", "/healthz").expect(200)


def test_clients_that_fall_silent_or_never_read_are_dropped(serve):
    bench = Bench(serve("--timeout", "1", env=SANITIZER))
    idle_threads = bench.usage.threads
    bench.put(vcard("a", "NOTE:" + "x" * MIB)).expect(201)
    login = bench.ada.headers["Authorization"]
    requests = f"GET {bench.url}a.vcf HTTP/1.1\r\nHost: a\r\nAuthorization: {login}\r\n\r\n" * 50
    with bench.capped("slow clients"), contextlib.ExitStack() as slow:
        for _ in range(50):
            slow.enter_context(begin_request(bench.server))
        deaf = slow.enter_context(socket.create_connection(("127.0.0.1", bench.server.port), PATIENCE))
        deaf.sendall(requests.encode())
        assert deaf.recv(12) == b"HTTP/1.1 200"
        wait_until(lambda: bench.usage.threads <= idle_threads, "their threads to end")
