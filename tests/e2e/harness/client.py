"""A small HTTP client that speaks CardDAV and the REST API. Paths are sent exactly as given.
Every answer of the API is checked against the OpenAPI document."""
import base64
import http.client
import json
import xml.etree.ElementTree as ElementTree
from dataclasses import dataclass
from urllib.parse import urlsplit
from xml.sax.saxutils import escape

from . import openapi
from .vcards import Contact
from .waiting import PATIENCE, wait_until

DAV, CARDDAV = "{DAV:}", "{urn:ietf:params:xml:ns:carddav}"
NAMESPACES = ('xmlns:D="DAV:" xmlns:C="urn:ietf:params:xml:ns:carddav" '
              'xmlns:CS="http://calendarserver.org/ns/"')
XML = {"Content-Type": "application/xml; charset=utf-8"}
VCARD = {"Content-Type": "text/vcard; charset=utf-8"}


@dataclass
class Reply:
    status: int
    headers: http.client.HTTPMessage
    body: bytes

    @property
    def text(self):
        return self.body.decode()

    @property
    def json(self):
        return json.loads(self.body)

    @property
    def xml(self):
        return ElementTree.fromstring(self.body)

    def expect(self, *statuses):
        """Asserts one of the statuses, or any 2xx if none is given."""
        assert self.status in (statuses or range(200, 300)), f"status {self.status}: {self.body[:500]}"
        return self


@dataclass
class Changes:
    """The answer to a sync-collection report."""
    token: str
    vcards: dict  # by href
    deleted: list


class Client:
    """Logs in with a bearer token if it has one, else as `user`, else not at all."""

    def __init__(self, url, user=None, password=None, token=None):
        self.url, self.user, self.password, self.headers = url, user, password, {}
        if token:
            self.headers["Authorization"] = f"Bearer {token}"
        elif user:
            login = base64.b64encode(f"{user}:{password}".encode()).decode()
            self.headers["Authorization"] = f"Basic {login}"

    def connect(self):
        return http.client.HTTPConnection(urlsplit(self.url).netloc, timeout=PATIENCE)

    def request(self, method, path, body=None, headers=None):
        connection = self.connect()
        try:
            connection.request(method, path, body.encode() if isinstance(body, str) else body,
                               {**self.headers, **(headers or {})})
            response = connection.getresponse()
            reply = Reply(response.status, response.headers, response.read())
        finally:
            connection.close()
        openapi.check(method, path, reply)
        return reply

    # REST. Paths are below /api/v1.

    def rest(self, method, path, document=None, headers=None):
        """The Reply, whatever its status."""
        if document is None:
            return self.request(method, "/api/v1" + path, None, headers)
        return self.request(method, "/api/v1" + path, json.dumps(document),
                            {"Content-Type": "application/json", **(headers or {})})

    def api(self, method, path, document=None, headers=None):
        """The JSON of a reply that must be a success."""
        reply = self.rest(method, path, document, headers).expect()
        return reply.json if reply.body else None

    def wait_for_card(self, iccid, **wanted):
        """The card document, once it has these values."""
        def matching():
            reply = self.rest("GET", f"/cards/{iccid}").expect(200, 404)
            return reply.status == 200 and wanted.items() <= reply.json.items() and reply.json
        return wait_until(matching, f"card {iccid} with {wanted}")

    def books(self, iccid):
        """A card's books by kind."""
        return {book["kind"]: book for book in self.api("GET", f"/cards/{iccid}")["books"]}

    def sync(self, iccid):
        """Waits for the card to show up and for a complete sync. Its books by kind."""
        def synced():
            # A card that looks present may have left and come back before the server noticed.
            self.wait_for_card(iccid, present=True)
            reply = self.rest("POST", f"/cards/{iccid}/sync").expect(200, 409)
            return reply.status == 200 and reply.json
        return {book["kind"]: book for book in wait_until(synced, f"a sync of card {iccid}")["books"]}

    # CardDAV. A book is named by its path, which ends in a slash.

    def propfind(self, path, properties, depth=0):
        body = f"<D:propfind {NAMESPACES}><D:prop>{properties}</D:prop></D:propfind>"
        return self.request("PROPFIND", path, body, {**XML, "Depth": str(depth)})

    def report(self, path, body, depth=0):
        return self.request("REPORT", path, body, {**XML, "Depth": str(depth)})

    def make_book(self, name, home=None):
        path = (home or f"/dav/books/{self.user}/") + name + "/"
        self.request("MKCOL", path, f"<D:mkcol {NAMESPACES}><D:set><D:prop><D:resourcetype><D:collection/>"
                     "<C:addressbook/></D:resourcetype></D:prop></D:set></D:mkcol>", XML).expect(201)
        return path

    def get(self, href):
        return self.request("GET", href).expect(200).text

    def put(self, href, vcard, headers=None):
        return self.request("PUT", href, vcard, {**VCARD, **(headers or {})}).expect()

    def delete(self, href):
        self.request("DELETE", href).expect()

    def changes(self, book, token=""):
        body = (f"<D:sync-collection {NAMESPACES}><D:sync-token>{escape(token)}</D:sync-token>"
                "<D:sync-level>1</D:sync-level><D:prop><D:getetag/><C:address-data/></D:prop>"
                "</D:sync-collection>")
        root = self.report(book, body).expect(207).xml
        changes = Changes(root.findtext(DAV + "sync-token"), {}, [])
        for response in root.iter(DAV + "response"):
            href = response.findtext(DAV + "href")
            if " 404 " in response.findtext(DAV + "status", ""):
                changes.deleted.append(href)
            else:
                changes.vcards[href] = response.findtext(f".//{CARDDAV}address-data")
        return changes

    def vcards(self, book):
        """Each vCard of the book, by href."""
        return self.changes(book).vcards

    def contacts(self, book):
        return sorted(Contact.from_vcard(text) for text in self.vcards(book).values())

    def href(self, book, name):
        """Of the only contact with that name."""
        [href] = [href for href, text in self.vcards(book).items() if Contact.from_vcard(text).name == name]
        return href

    def add(self, book, contact, *more_lines):
        """Stores a Contact under a new href, which it returns."""
        href = f"{book}{contact.uid}.vcf"
        self.put(href, contact.vcard(*more_lines), {"If-None-Match": "*"})
        return href
