"""A server with everything going on at once: address books, scripts, a phone and a browser, while one card
comes and goes in a reader and another as an image. Each actor goes round the same few contacts."""
import concurrent.futures
import fcntl
import itertools
import threading

from .client import VCARD
from .events import EventStream
from .handset import SLOW, Handset, card as old_vcard
from .vcards import Contact

FEW = 8


def version(who, turn):
    return Contact(f"{who} {turn % FEW}", f"+4477009{turn:05d}")


class Load:
    """The server has `image` as a --card. `pause` is the seconds that each actor rests between two turns."""

    def __init__(self, server, image, reader, card, pause):
        self.server, self.ada, self.pause = server, server.admin, pause
        self.image, self.reader, self.card = image, reader, card
        self.books = [self.ada.sync(image.iccid)["global"], reader.visit(card, self.ada)["global"]]
        self.phone = Handset(self.ada.api("POST", f"/books/{image.iccid}/devices", {"name": "phone"}))
        self.stopping = threading.Event()
        self.actors = [self.edit, self.poll, self.report, self.browse, self.sync_phone, self.swap_image,
                       self.swap_card]
        self.turns = {actor.__name__: 0 for actor in self.actors}

    def __enter__(self):
        self.stopping.clear()
        self.pool = concurrent.futures.ThreadPoolExecutor(len(self.actors))
        self.running = [self.pool.submit(self._repeat, actor) for actor in self.actors]
        return self

    def __exit__(self, *_):
        """Every actor has had a turn by then. Raises what went wrong for any of them."""
        self.stopping.set()
        self.pool.shutdown()
        for future in self.running:
            future.result()

    def go_on(self, seconds):
        concurrent.futures.wait(self.running, seconds, concurrent.futures.FIRST_EXCEPTION)

    def _repeat(self, actor):
        for turn in itertools.count(self.turns[actor.__name__]):
            actor(turn)
            self.turns[actor.__name__] = turn + 1
            if self.stopping.wait(self.pause):
                return

    def edit(self, turn):
        for book in self.books:
            contact = version("Client", turn)
            href = f"{book['url']}{contact.uid}.vcf"
            self.ada.request("PUT", href, contact.vcard(), VCARD).expect(201, 204)
            if turn % 5 == 0:
                self.ada.delete(href)

    def poll(self, turn):
        book = self.books[turn % 2]["url"]
        self.ada.changes(book, self.ada.changes(book).token)
        self.ada.request("PROPFIND", book, None, {"Depth": "1", "Accept-Encoding": "gzip"}).expect(207)

    def report(self, turn):
        iccid = self.books[turn % 2]["id"]
        for path in "/cards", "/readers", "/contacts?q=client", f"/books/{iccid}/birthdays.ics":
            self.ada.rest("GET", path).expect(200)
        self.ada.request("GET", "/metrics").expect(200)
        self.ada.rest("GET", f"/cards/{iccid}/inspect").expect(200, 409, 503)  # it may be out, or on its way

    def browse(self, turn):
        """It leaves in the middle of the event stream, as a closed tab does."""
        token = self.ada.api("POST", "/tokens", {"name": f"tab {turn}", "scope": "read"})
        with EventStream(self.server.client(None, token=token["token"])):
            self.ada.api("PATCH", f"/books/{self.image.iccid}", {"description": str(turn)})
        self.ada.api("DELETE", f"/tokens/{token['id']}")

    def sync_phone(self, turn):
        self.phone.run(SLOW, {"own": old_vcard("N:Phone", "TEL:112")})

    def swap_image(self, turn):
        aside = self.image.path.with_suffix(".out")
        with open(self.image.path) as held:
            fcntl.flock(held, fcntl.LOCK_EX)
            self.image.path.rename(aside)
        self.ada.wait_for_card(self.image.iccid, present=False)
        aside.rename(self.image.path)
        self.ada.sync(self.image.iccid)

    def swap_card(self, turn):
        """A phone has it in between."""
        contact, book = version("Holder", turn), self.card.book()
        if turn < FEW:
            book.add(contact)
        else:
            book.change(contact.name, contact)
        with self.reader.insert(self.card):
            self.ada.sync(self.card.iccid)
        self.ada.wait_for_card(self.card.iccid, present=False)

    def assert_settled(self):
        """Once the actors have stopped, each card holds what its book does."""
        self.ada.sync(self.image.iccid)
        self.reader.visit(self.card, self.ada)
        for card, book in zip((self.image, self.card), self.books):
            assert card.contacts() == self.ada.contacts(book["url"])
