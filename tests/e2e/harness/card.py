"""Card images (docs/cards.md), read and edited from outside the program."""
import json

from .coding import tlvs
from .phonebook import Phonebook

TELECOM = "3F00/7F10"
PIN2, PUK, HIDDEN_KEY = "5678", "12345678", "2468"  # as `simbook image new` sets them

# Books that are one file: its identifier and that of its extension file, on a USIM and on a 2G SIM.
FLAT_BOOKS = {
    "fdn": (("6F3B", "6F4B"), ("6F3B", "6F4B")),
    "sdn": (("6F49", "6F4C"), ("6F49", "6F4C")),
    "bdn": (("6F4D", "6F55"), ("6F4D", "6F4E")),
    "msisdn": (("6F40", "6F4E"), ("6F40", "6F4A")),
}


def make_iccid(serial):
    digits = f"8999{serial:014d}"
    weighted = "".join(str(int(digit) * (2 if place % 2 else 1)) for place, digit in enumerate(digits))
    return digits + str(-sum(map(int, weighted)) % 10)  # Luhn


class Image:
    """The file as it was when it was opened. Records are bytearrays, to be changed in place and saved."""

    def __init__(self, path):
        self.path, self.document, self.opened = path, json.loads(path.read_text()), {}
        self.files = {file["path"]: file for file in self.document["files"]}

    def records(self, path):
        """None if the card has no such file. A transparent file is one record."""
        file = self.files.get(path)
        if file and path not in self.opened:
            filler = file.get("filler", "ff" * file["record_length"])
            self.opened[path] = [bytearray.fromhex(file["records"].get(str(number), filler))
                                 for number in range(1, file["record_count"] + 1)]
        return self.opened.get(path)

    def save(self):
        for path, records in self.opened.items():
            self.files[path]["records"] = {str(n): record.hex() for n, record in enumerate(records, 1)}
        self.path.write_text(json.dumps(self.document))

    @property
    def usim(self):
        """The path of the first application in EF_DIR."""
        template = dict(tlvs(self.records("3F00/2F00")[0]))[0x61]
        return "3F00/" + dict(tlvs(template))[0x4F].hex().upper()


class Card:
    """An image file. It can stand for its path in a command."""

    def __init__(self, path, iccid):
        self.path, self.iccid = path, iccid

    def __fspath__(self):
        return str(self.path)

    def image(self):
        return Image(self.path)

    def book(self, kind="global"):
        """As it is now; ask again after a sync."""
        image = self.image()
        is_2g = image.document["class"] == "2g"
        if kind == "local":
            return Phonebook.from_pbr(image, image.usim + "/5F3A")
        if kind == "global" and TELECOM + "/5F3A/4F30" in image.files:
            return Phonebook.from_pbr(image, TELECOM + "/5F3A")
        if kind == "global":
            return Phonebook.from_file(image, TELECOM, "6F3A", "6F4A")
        if kind == "ice":
            return Phonebook.from_file(image, TELECOM, "6FE0")
        return Phonebook.from_file(image, TELECOM if is_2g else image.usim, *FLAT_BOOKS[kind][is_2g],
                                   trailer=1 if kind == "bdn" else 0)

    def contacts(self, kind="global"):
        """Sorted. Also asserts that the book's links and UIDs are sound."""
        book = self.book(kind)
        assert book.audit() == []
        return book.contacts()

    def tries_left(self, pin="pin"):
        return self.image().document[pin]["tries_left"]
