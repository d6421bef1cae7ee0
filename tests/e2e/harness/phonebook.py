"""A phone of the tests' own: reads, edits and audits a phonebook (TS 31.102 4.4.2) in a card image."""
import itertools
from collections import Counter
from dataclasses import dataclass

from .coding import (INTERNATIONAL, UNKNOWN, decode_alpha, decode_digits, encode_alpha, encode_digits,
                     is_blank, pad, tlvs)
from .vcards import Contact

KINDS = dict(enumerate("ADN IAP EXT1 SNE ANR PBC GRP AAS GAS UID EMAIL CCP1 PURI".split(), 0xC0))
COUNTERS = {"psc": "4F22", "cc": "4F23", "puid": "4F24"}
NUMBER_SIZE, DIGITS_PER_RECORD, BACK_LINK_SIZE, NO_RECORD = 14, 20, 2, 0xFF
MORE_DIGITS = 0x02  # the type of an extension record


@dataclass(eq=False)
class File:
    kind: str
    type: int
    records: list  # the image's own; record n is records[n - 1]
    sfi: int = 0xFF
    trailer: int = 0  # bytes after the number, as in EF_BDN

    def unused(self):
        """The number of the first free record."""
        if self.kind == "EXT1":
            return next(n for n, record in enumerate(self.records, 1) if is_blank(record[1:]))
        return next(n for n, record in enumerate(self.records, 1) if is_blank(record))

    def write(self, number, data, fill=b"\xff"):
        record = self.records[number - 1]
        record[:] = pad(data.ljust(len(record), fill), len(record))


class Slot:
    """One record of EF_ADN, with what is linked to it in the other `files` of its set."""

    def __init__(self, files, number):
        self.files, self.number, self.adn = files, number, files[0]
        self.name_size = len(self.adn.records[0]) - NUMBER_SIZE - self.adn.trailer

    def all(self, kind):
        return [file for file in self.files if file.kind == kind]

    def record(self, kind):
        """Of a type 1 file; None if the set has none of that kind."""
        return next((file.records[self.number - 1] for file in self.all(kind)), None)

    @property
    def is_used(self):
        return not is_blank(self.record("ADN"))

    @property
    def uid(self):
        return int.from_bytes(self.record("UID"), "big")

    def pointers(self):
        """Each type 2 file, with its place in EF_IAP."""
        return {file: place for place, file in enumerate(f for f in self.files if f.type == 2)}

    def linked(self, file):
        """The number of this entry's record in a file of type 1 or 2; None if it has none."""
        number = self.number if file.type == 1 else self.record("IAP")[self.pointers()[file]]
        if number == NO_RECORD or is_blank(file.records[number - 1]):
            return None
        return number if file.type == 1 or file.records[number - 1][-1] == self.number else None

    def values(self, kind):
        """Its records of that kind, without back links."""
        return [bytes(file.records[number - 1][:-BACK_LINK_SIZE if file.type == 2 else None])
                for file in self.all(kind) if (number := self.linked(file))]

    def number_fields(self):
        main = self.record("ADN")[self.name_size:self.name_size + NUMBER_SIZE]
        return [main, *(anr[1:1 + NUMBER_SIZE] for anr in self.values("ANR"))]

    def chain(self, field):
        """The extension records that continue a number."""
        records, number = [], field[-1]
        while number != NO_RECORD:
            records.append(self.all("EXT1")[0].records[number - 1])
            assert len(records) < NO_RECORD, "a loop in EF_EXT1"
            number = records[-1][-1]
        return records

    def read(self):
        def texts(kind):
            return tuple(sorted(decode_alpha(value) for value in self.values(kind)))
        number, *others = map(self._read_number, self.number_fields())
        groups = [decode_alpha(self.all("GAS")[0].records[n - 1]) for n in self.record("GRP") or b"" if n]
        return Contact(decode_alpha(self.record("ADN")[:self.name_size]), number, tuple(sorted(others)),
                       texts("EMAIL"), texts("SNE"), tuple(sorted(groups)))

    def write(self, contact):
        self.erase()
        name = encode_alpha(contact.name, self.name_size)
        self.adn.write(self.number, name + self._make_number(contact.number))
        self._link("ANR", [b"\0" + self._make_number(number) for number in contact.other_numbers])
        self._link("EMAIL", [encode_alpha(address, len(address)) for address in contact.emails])
        self._link("SNE", [encode_alpha(nickname, len(nickname)) for nickname in contact.nicknames])
        if contact.groups:
            self.all("GRP")[0].write(self.number, bytes(map(self._group, contact.groups)), fill=b"\0")

    def erase(self):
        for field in self.number_fields():
            for record in self.chain(field):
                record[:] = pad(b"", len(record))
        for file in self.files[::-1]:  # EF_IAP after the files that it points into
            if file.kind == "GRP":
                file.write(self.number, b"", fill=b"\0")
            elif file.type != 3 and file.kind not in ("PBC", "UID") and (number := self.linked(file)):
                file.write(number, b"")

    def _read_number(self, field):
        if field[0] in (0, 0xFF):
            return ""
        pieces = [field[2:1 + field[0]], *(r[2:2 + r[1]] for r in self.chain(field) if r[0] == MORE_DIGITS)]
        return "+" * (field[1] == INTERNATIONAL) + "".join(map(decode_digits, pieces))

    def _make_number(self, number):
        """The field of a number; what does not fit in it goes to the extension file."""
        digits, link = number.lstrip("+"), NO_RECORD
        if not digits:
            return pad(b"", NUMBER_SIZE)
        first, *rest = [encode_digits(digits[at:at + DIGITS_PER_RECORD])
                        for at in range(0, len(digits), DIGITS_PER_RECORD)]
        for piece in reversed(rest):
            [extension] = self.all("EXT1")
            record = pad(bytes([MORE_DIGITS, len(piece)]) + piece, 12) + bytes([link])
            link = extension.unused()
            extension.write(link, record)
        head = bytes([1 + len(first), INTERNATIONAL if number.startswith("+") else UNKNOWN])
        return pad(head + first, NUMBER_SIZE - 1) + bytes([link])

    def _link(self, kind, values):
        assert len(values) <= len(self.all(kind)), f"this layout has no room for {len(values)} of {kind}"
        for file, value in zip(self.all(kind), values):
            if file.type == 1:
                file.write(self.number, value)
                continue
            number = self.record("IAP")[self.pointers()[file]] = file.unused()
            back_link = bytes([self.adn.sfi, self.number])
            file.write(number, pad(value, len(file.records[0]) - BACK_LINK_SIZE) + back_link)

    def _group(self, name):
        [gas] = self.all("GAS")
        names = [decode_alpha(record) for record in gas.records]
        number = names.index(name) + 1 if name in names else gas.unused()
        gas.write(number, encode_alpha(name, len(gas.records[0])))
        return number


class Phonebook:
    """Each edit is saved to the image at once, so the card must be out of the reader.
    With `careless=True` it leaves UIDs and counters alone, as Android does."""

    def __init__(self, image, directory, sets):
        self.image, self.directory, self.sets = image, directory, sets
        self.slots = [Slot(files, n) for files in sets for n in range(1, len(files[0].records) + 1)]

    @classmethod
    def from_pbr(cls, image, directory):
        def files_of(record):
            return [File(KINDS[tag], group - 0xA7, image.records(f"{directory}/{value[:2].hex().upper()}"),
                         *value[2:]) for group, members in tlvs(record) for tag, value in tlvs(members)]
        records = image.records(directory + "/4F30")
        return cls(image, directory, [files_of(record) for record in records if not is_blank(record)])

    @classmethod
    def from_file(cls, image, directory, fid, extension_fid=None, trailer=0):
        """One file that is laid out like EF_ADN."""
        files = [File("ADN", 1, image.records(f"{directory}/{fid}"), trailer=trailer)]
        if extension := image.records(f"{directory}/{extension_fid}"):
            files.append(File("EXT1", 3, extension))
        return cls(image, directory, [files])

    def used(self):
        return [slot for slot in self.slots if slot.is_used]

    def contacts(self):
        return sorted(slot.read() for slot in self.used())

    def find(self, name):
        [slot] = [slot for slot in self.used() if slot.read().name == name]
        return slot

    def counter(self, name):
        """None on a card without counters."""
        records = self.image.records(f"{self.directory}/{COUNTERS[name]}")
        return records and int.from_bytes(records[0], "big")

    def set_counter(self, name, value):
        [record] = self.image.records(f"{self.directory}/{COUNTERS[name]}")
        record[:] = value.to_bytes(len(record), "big")
        self.image.save()

    def add(self, *contacts, careless=False):
        for contact in contacts:
            slot = next(slot for slot in self.slots if not slot.is_used)
            slot.write(contact)
            if not careless and slot.record("UID"):
                slot.record("UID")[:] = self._raise("puid").to_bytes(2, "big")
            self._count_change(careless)
        self.image.save()

    def change(self, name, contact, careless=False):
        self.find(name).write(contact)
        self._count_change(careless)
        self.image.save()

    def remove(self, *names, careless=False):
        for name in names:
            self.find(name).erase()
            self._count_change(careless)
        self.image.save()

    def audit(self):
        """Everything that a careful terminal would not have left behind."""
        return [*self._stray_links(), *self._leaked_records(), *self._bad_uids()]

    def _raise(self, name):
        [record] = self.image.records(f"{self.directory}/{COUNTERS[name]}")
        record[:] = (self.counter(name) + 1).to_bytes(len(record), "big")
        return self.counter(name)

    def _count_change(self, careless):
        if not careless and self.counter("cc") is not None:
            self._raise("cc")

    def _stray_links(self):
        for slot in self.slots:
            for file, place in slot.pointers().items():
                if slot.record("IAP")[place] != NO_RECORD and not slot.linked(file):
                    yield f"entry {slot.number} points to a record of EF_{file.kind} that is not its own"
            if not slot.is_used and slot.read() != Contact(""):
                yield f"the empty entry {slot.number} still has {slot.read()}"

    def _leaked_records(self):
        reached = set()
        for slot in self.used():
            reached.update(id(record) for field in slot.number_fields() for record in slot.chain(field))
            reached.update(id(file.records[n - 1]) for file in slot.pointers() if (n := slot.linked(file)))
        for file in itertools.chain(*self.sets):
            if file.type == 2 or file.kind == "EXT1":
                for number, record in enumerate(file.records, 1):
                    if not is_blank(record[1:]) and id(record) not in reached:
                        yield f"nothing points to record {number} of EF_{file.kind}"

    def _bad_uids(self):
        for uid, uses in Counter(slot.uid for slot in self.used() if slot.record("UID")).items():
            if uses > 1 or not 0 < uid <= self.counter("puid"):
                yield f"{uses} entries have UID {uid}, and EF_PUID is {self.counter('puid')}"
