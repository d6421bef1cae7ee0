"""A store with many cards of 250 contacts, beside one with a single card. Times are medians in ms."""
import time

from bench import (Stopwatch, contact, cpu_seconds, import_file, memory_mib, print_table, seconds_of,
                   vcard_file)
from harness.card import make_iccid
from workload import put_contacts, read_book

CONTACTS = 250


def serve_cards(bench, count):
    server, file = bench.serve(), vcard_file(CONTACTS)
    iccids = [make_iccid(n) for n in range(count)]
    server.admin.api("POST", "/cards/bulk", {"iccids": iccids})
    for iccid in iccids:
        import_file(server.admin, iccid, file)
    return server, iccids


def start_up_seconds(server):
    server.stop()
    return seconds_of(lambda: server.start().anonymous.request("GET", "/healthz").expect(200))


def forget_peak_memory(server):
    """The first login takes Argon2id's 64 MiB for a moment."""
    server.admin.api("GET", "/cards")
    with open(f"/proc/{server.process.popen.pid}/clear_refs", "w") as control:
        control.write("5")


def time_requests(stores):
    """The stores take turns, so that both meet the same noise."""
    watches = [Stopwatch(server.admin) for server, _ in stores]
    for turn in range(25):
        for watch, (_, iccids) in zip(watches, stores):
            iccid = iccids[turn * 397 % len(iccids)]
            book = watch.request("card document", "GET", f"/api/v1/cards/{iccid}").json["books"][0]["url"]
            watch.request("REST list", "GET", f"/api/v1/books/{iccid}/contacts")
            read_book(watch, book, CONTACTS)
            put_contacts(watch, book, [CONTACTS])
            watch.request("DELETE", "DELETE", f"{book}{contact(CONTACTS).uid}.vcf")
    return [watch.medians_ms() for watch in watches]


def measure_idle(bench):
    server, seconds = bench.serve("--demo"), bench.size(30, 2)
    [card] = server.process.wait_until(lambda: server.admin.api("GET", "/cards")["items"], "the demo card")
    server.admin.sync(card["iccid"])
    before = cpu_seconds(server.process)
    time.sleep(seconds)
    share = 100 * (cpu_seconds(server.process) - before) / seconds
    memory = memory_mib(server.process)
    return [["Idle with one card: memory", *bench.at_most("idle memory", memory, 20, " MiB")],
            ["Idle with one card: share of a core", *bench.at_most("idle CPU", share, 0.1, " %")]]


def measure(bench):
    count = bench.size(10_000, 20)
    stores = [serve_cards(bench, 1), serve_cards(bench, count)]
    big = stores[1][0]
    start_up = start_up_seconds(big)
    forget_peak_memory(big)
    one, many = time_requests(stores)
    print_table(["Request", "1 card", f"{count:,} cards", "Ratio", "Target"],
                [[name, one[name], many[name], *bench.at_most(name, many[name] / one[name], 1.5, "x")]
                 for name in one])
    stored = sum(path.stat().st_size for path in big.data.iterdir())
    print_table(["", "Measured", "Target"], [
        ["Start-up", *bench.at_most("start-up", start_up, 1, " s")],
        ["Peak memory, password hashing aside",
         *bench.at_most("memory", memory_mib(big.process, "VmHWM"), 64, " MiB")],
        ["Store, for each contact", f"{stored // (count * CONTACTS)} bytes", ""],
        *measure_idle(bench)])
