"""What a CardDAV client asks of a book. Each answer is checked, outside the timed part."""
from xml.sax.saxutils import escape

from bench import contact
from harness.client import CARDDAV, DAV, NAMESPACES, VCARD, XML

ETAG, ETAG_AND_DATA = "<D:prop><D:getetag/></D:prop>", "<D:prop><D:getetag/><C:address-data/></D:prop>"


def sync_request(token):
    return (f"<D:sync-collection {NAMESPACES}><D:sync-token>{escape(token)}</D:sync-token>"
            f"<D:sync-level>1</D:sync-level>{ETAG}</D:sync-collection>")


def put_contacts(watch, book, numbers):
    for each in map(contact, numbers):
        watch.request("PUT", "PUT", f"{book}{each.uid}.vcf", each.vcard(), {**VCARD, "If-None-Match": "*"})


def read_book(watch, book, count):
    """One round of every kind of read, on a book that holds contacts 0 to count - 1."""
    def ask(name, method, depth, body, wanted):
        root = watch.request(name, method, book, body, {**XML, "Depth": depth}).expect(207).xml
        hrefs = [href.text for href in root.iterfind(f"{DAV}response/{DAV}href") if href.text != book]
        assert len(hrefs) == wanted, f"{name}: {len(hrefs)} contacts, not {wanted}"
        assert "address-data" not in body or len(root.findall(f".//{CARDDAV}address-data")) == wanted
        return root, hrefs

    _, hrefs = ask("PROPFIND", "PROPFIND", "1", f"<D:propfind {NAMESPACES}>{ETAG}</D:propfind>", count)
    listed = "".join(f"<D:href>{escape(href)}</D:href>" for href in hrefs)
    ask("multiget", "REPORT", "0",
        f"<C:addressbook-multiget {NAMESPACES}>{ETAG_AND_DATA}{listed}</C:addressbook-multiget>", count)
    ask("query", "REPORT", "1",
        f'<C:addressbook-query {NAMESPACES}>{ETAG_AND_DATA}<C:filter><C:prop-filter name="FN">'
        "<C:text-match>leila</C:text-match></C:prop-filter></C:filter></C:addressbook-query>",
        sum(contact(n).name.startswith("Leila") for n in range(count)))
    root, _ = ask("first sync", "REPORT", "0", sync_request(""), count)
    for _ in range(3):
        ask("sync, no change", "REPORT", "0", sync_request(root.findtext(DAV + "sync-token")), 0)
    for href in hrefs[::max(1, count // 20)]:
        assert "END:VCARD" in watch.request("GET", "GET", href).text
