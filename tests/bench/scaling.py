"""Seconds for a job of the usual size and for one ten times as large; each the best of three new stores."""
import time

from bench import forget_peak_memory, import_file, memory_mib, print_table, seconds_of, vcard_file
from harness.card import make_iccid

MOST_RATIO = 15  # about ten times as long, and far from a hundred


def new_book(client, count=0):
    book = client.api("POST", "/books", {"name": "Staff"})["id"]
    if count:
        import_file(client, book, vcard_file(count))
    return book


# Each job is prepared, and gives back the part that is timed.

def importing_on(client, count):
    book, file = new_book(client), vcard_file(count)
    return lambda: import_file(client, book, file)


def importing(bench, count):
    return importing_on(bench.serve().admin, count)


def importing_again(bench, count):
    client = bench.serve().admin
    book, file = new_book(client, count), vcard_file(count)
    return lambda: import_file(client, book, file)


def attaching_to_many_cards(bench, count):
    client, iccids = bench.serve().admin, [make_iccid(n) for n in range(count)]
    directory = new_book(client, 100)
    client.api("POST", "/cards/bulk", {"iccids": iccids})
    return lambda: client.api("POST", f"/directories/{directory}/attach", {"iccids": iccids})


def writing_a_directory(bench, count):
    card = bench.new_card("--profile", "annex-g")
    client = bench.serve("--card", card).admin
    directory = new_book(client, count)
    client.sync(card.iccid)

    def write():
        client.api("PUT", f"/cards/{card.iccid}/directories/{directory}")
        assert client.sync(card.iccid)["global"]["used"] == count
    return write


JOBS = [
    ("Import {} and {:,} contacts", importing, 500),
    ("Import the same {} and {:,} again", importing_again, 500),
    ("Attach a directory to {} and {:,} cards", attaching_to_many_cards, 500),
    ("Write a directory of {} and {:,} to a card image", writing_a_directory, 50),
]


def best_of(bench, job, count):
    times = []
    for _ in range(bench.size(3, 1)):
        times.append(seconds_of(job(bench, count)))
        bench.simbook.close()
    return min(times)


def measure_large_import(bench):
    server, count = bench.serve(), bench.size(100_000, 100)
    forget_peak_memory(server)
    seconds = seconds_of(importing_on(server.admin, count))
    time.sleep(3)  # the server gives memory back every two seconds
    memory = [memory_mib(server.process, field) for field in ("VmHWM", "VmRSS")]
    print_table(["", "Seconds", "Peak memory, MiB", "Afterwards, MiB"],
                [[f"Import {count:,} contacts", seconds, *memory]])


def measure(bench):
    rows = []
    for title, job, usual in JOBS:
        count = bench.size(usual, 5)
        name = title.format(count, 10 * count)
        small, large = (best_of(bench, job, size) for size in (count, 10 * count))
        ratio = bench.at_most(name, large / small, MOST_RATIO, "x")
        rows.append([name, f"{small:.3f}", f"{large:.3f}", *ratio])
    print_table(["", "Usual", "Ten times", "Ratio", "Target"], rows)
    measure_large_import(bench)
