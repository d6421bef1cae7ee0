"""A contact as far as a card can hold it, so that both sides of a sync can be compared."""
import hashlib
import re
from dataclasses import dataclass

import vobject

NAMES = ["Ann", "Søren", "Яна", "Ζωή", "王芳", "Zoë", "[Jo], A"]  # one for each way to code a name


def escape(text):
    return re.sub(r"[\\,;]", r"\\\g<0>", text).replace("\n", r"\n")


@dataclass(frozen=True, order=True)
class Contact:
    name: str
    number: str = ""
    other_numbers: tuple = ()
    emails: tuple = ()
    nicknames: tuple = ()
    groups: tuple = ()

    @classmethod
    def from_vcard(cls, text):
        return cls._from_component(vobject.readOne(text))

    @classmethod
    def all_in(cls, text):
        """Of a file with any number of vCards, sorted."""
        return sorted(cls._from_component(component) for component in vobject.readComponents(text))

    @classmethod
    def _from_component(cls, card):
        def values(name):
            return [line.value for line in card.contents.get(name, [])]
        numbers = values("tel") or [""]
        groups = [group for listed in values("categories") for group in listed]
        return cls(card.fn.value, numbers[0], tuple(sorted(numbers[1:])), tuple(sorted(values("email"))),
                   tuple(sorted(values("nickname"))), tuple(sorted(groups)))

    @property
    def uid(self):
        return hashlib.sha256(self.name.encode()).hexdigest()[:16]

    def vcard(self, *more_lines):
        lines = ["BEGIN:VCARD", "VERSION:3.0", f"UID:{self.uid}", f"FN:{escape(self.name)}",
                 f"N:{escape(self.name)};;;;"]
        if self.number:
            lines.append(f"TEL;TYPE=CELL:{escape(self.number)}")
        lines += [f"TEL;TYPE=HOME:{escape(number)}" for number in self.other_numbers]
        lines += [f"EMAIL:{address}" for address in self.emails]
        lines += [f"NICKNAME:{escape(nickname)}" for nickname in self.nicknames]
        if self.groups:
            lines.append("CATEGORIES:" + ",".join(map(escape, self.groups)))
        return "".join(line + "\r\n" for line in [*lines, *more_lines, "END:VCARD"])


def someone(n):
    """The n-th of a row of distinct contacts that any card can hold."""
    return Contact(f"{NAMES[n % len(NAMES)]} {n}", f"+447700900{n:03d}")


def people(count, first=0):
    return sorted(someone(n) for n in range(first, first + count))
