"""Median milliseconds for one client on one connection. Every write is durable before it is answered."""
import contextlib

import peers
from bench import Stopwatch, print_table
from workload import put_contacts, read_book

TIMES_FASTER_THAN_CYRUS = {"PUT": 3, "GET": 4, "PROPFIND": 5, "multiget": 8, "query": 4, "first sync": 5,
                           "sync, no change": 4}
RADICALE_LIMIT = 500  # its PUT reads the whole book, so loading 5,000 contacts would take most of an hour


def time_book(client, home, count):
    watch, book = Stopwatch(client), client.make_book(f"book-of-{count}", home)
    put_contacts(watch, book, range(count))
    for _ in range(7):
        read_book(watch, book, count)
    return watch.medians_ms()


def compare(bench, servers, count):
    medians = {name: time_book(client, home, count) for name, (client, home) in servers.items()
               if name != "Radicale" or count <= RADICALE_LIMIT}
    header, rows = [f"{count:,} contacts", *medians], []
    for request, target in TIMES_FASTER_THAN_CYRUS.items():
        rows.append([request, *(times[request] for times in medians.values())])
        if "Cyrus" in medians:
            ratio = medians["Cyrus"][request] / medians["simbook"][request]
            rows[-1] += bench.at_least(f"{request} at {count}", ratio, target, "x")
    print_table(header + ["Faster than Cyrus", "Target"] * ("Cyrus" in medians), rows)


def measure(bench):
    with contextlib.ExitStack() as stack:
        servers = {"simbook": (bench.serve().admin, None)}
        for name, start in peers.installed().items():
            (bench.folder / name).mkdir()
            servers[name] = stack.enter_context(start(bench.folder / name))
        for count in bench.size([500, 5000], [30]):
            compare(bench, servers, count)
