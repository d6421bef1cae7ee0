"""Exchanges counted between pcscd and a virtual card, and readers that work side by side."""
from contextlib import closing

from bench import contact, import_file, print_table, seconds_of, vcard_file
from harness.pcscd import READERS, Pcscd
from harness.reader import Reader
from harness.waiting import wait_until


def all_records(card):
    image = card.image()
    return [record for path in image.files if "/5F3A/" in path for record in image.records(path)]


def exchanges_of(bench, reader, card, *command):
    with reader.insert(card) as insertion:
        bench.simbook(*command)
    return len(insertion.commands)


def count_exchanges(bench, reader):
    card, count = bench.new_card(), bench.size(250, 20)
    blank = all_records(card)
    (bench.folder / "contacts.vcf").write_bytes(vcard_file(count))
    blank_read = exchanges_of(bench, reader, card, "export")
    writing = exchanges_of(bench, reader, card, "import", "contacts.vcf")
    assert card.contacts() == sorted(map(contact, range(count)))
    changed = sum(old != new for old, new in zip(blank, all_records(card)))
    full_read = exchanges_of(bench, reader, card, "export")
    print_table(["", "Exchanges", "Records", "Measured", "Target"], [
        ["Read a blank card", blank_read, 0, *bench.at_most("blank read", blank_read, 100, " more")],
        [f"Read {count} contacts", full_read, changed,
         *bench.at_most("full read", full_read - changed, 100, " more")],
        [f"Write {count} contacts to a blank card, less the read", writing - blank_read, changed,
         *bench.at_most("writing", (writing - blank_read) / changed, 1.1, " a record")]])


def seconds_to_fill(bench, readers):
    """From attaching a directory until every card has it."""
    cards = [bench.new_card("--timing") for _ in range(readers)]
    server = bench.serve(*(word for card in cards for word in ("--card", card)))
    directory, count = server.admin.api("POST", "/books", {"name": "Staff"}), bench.size(50, 5)
    import_file(server.admin, directory["id"], vcard_file(count))
    for card in cards:
        server.admin.sync(card.iccid)

    def fill():
        path = f"/directories/{directory['id']}"
        server.admin.api("POST", path + "/attach", {"iccids": [card.iccid for card in cards]})
        wait_until(lambda: server.admin.api("GET", path)["up_to_date"] == readers, "the roll-out")
    seconds = seconds_of(fill)
    server.stop()
    assert all(len(card.contacts()) == count for card in cards)
    return seconds


def measure(bench):
    one, eight = seconds_to_fill(bench, 1), seconds_to_fill(bench, 8)
    print_table(["With real-card timing", "1 reader, s", "8 readers, s", "Ratio", "Target"],
                [["Write a directory", one, eight, *bench.at_most("8 readers", eight / one, 1.3, "x")]])
    with closing(Pcscd()) as pcscd:
        pcscd.start()
        bench.simbook.environment.update(pcscd.environment)
        count_exchanges(bench, Reader(bench.simbook, pcscd, READERS[0]))
