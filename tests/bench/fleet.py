"""A store with many cards of 250 contacts, beside one with a single card. Times are medians in ms."""
import sqlite3
import time
from contextlib import closing

from bench import (Stopwatch, contact, cpu_seconds, forget_peak_memory, import_file, memory_mib, print_table,
                   seconds_of, vcard_file)
from harness.card import make_iccid
from harness.pcscd import Pcscd
from workload import put_contacts, read_book

CONTACTS = 250


# The tables that grow with the cards, each after those that it refers to.
TABLES = ["cards", "books", "contacts", "versions", "links", "book_states", "card_states", "first_snapshots"]


def column_of_copy(store, table, column, iccid):
    """As SQL. Copy number n has an ICCID of its own, and its ids follow those of the copy before."""
    id_of = {"id": table, "book_id": "books", "contact_id": "contacts"}.get(column)
    if id_of:
        return f"{column} + n * {store.execute(f'SELECT MAX(id) FROM {id_of}').fetchone()[0]}"
    holds_iccid = column in ("iccid", "public_id", "segment")
    return f"replace({column}, '{iccid}', new_iccid)" if holds_iccid else column


def copy_statement(store, table, iccid):
    columns = [column_of_copy(store, table, name, iccid)
               for (name,) in store.execute("SELECT name FROM pragma_table_info(?)", [table]).fetchall()]
    return (f"INSERT INTO {table} WITH original AS MATERIALIZED (SELECT * FROM {table}) "
            f"SELECT {', '.join(columns)} FROM copies CROSS JOIN original")


def copy_card(path, iccid, new_iccids):
    """In SQL, because syncing each of them would take most of an hour."""
    with closing(sqlite3.connect(path, isolation_level=None)) as store:
        store.executescript("PRAGMA journal_mode = OFF; PRAGMA secure_delete = OFF; BEGIN;"
                            "CREATE TEMP TABLE copies (n INTEGER PRIMARY KEY, new_iccid TEXT)")
        store.executemany("INSERT INTO copies VALUES (?, ?)", enumerate(new_iccids, 1))
        for statement in [copy_statement(store, table, iccid) for table in TABLES]:
            store.execute(statement)
        store.execute("REPLACE INTO marks SELECT 'versions_announced', MAX(id) FROM versions")
        store.execute("COMMIT")


def stopped_server(bench, count):
    """Its store has `count` cards that were filled and synced, and have left their reader."""
    card = bench.new_card()
    server = bench.serve("--card", card)
    server.admin.sync(card.iccid)
    import_file(server.admin, card.iccid, vcard_file(CONTACTS))
    assert server.admin.sync(card.iccid)["global"]["used"] == CONTACTS
    server.stop()
    server.options = []
    copies = [make_iccid(next(bench.serials)) for _ in range(count - 1)]
    copy_card(server.data / "simbook.db", card.iccid, copies)
    return server, [card.iccid, *copies]


def start_up_seconds(server):
    return seconds_of(lambda: server.start().anonymous.request("GET", "/healthz").expect(200))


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


def idle_server(bench):
    server = bench.serve("--demo")
    [card] = server.process.wait_until(lambda: server.admin.api("GET", "/cards")["items"], "the demo card")
    server.admin.sync(card["iccid"])
    return server.process


def measure_idle(bench):
    alone, seconds = idle_server(bench), bench.size(20, 2)
    with closing(Pcscd()) as pcscd:
        pcscd.start()
        bench.simbook.environment.update(pcscd.environment)
        processes = [alone, idle_server(bench)]
        before = list(map(cpu_seconds, processes))
        time.sleep(seconds)
        shares = [100 * (cpu_seconds(each) - start) / seconds for each, start in zip(processes, before)]
    return [["Idle with one card: memory", *bench.at_most("idle memory", memory_mib(alone), 20, " MiB")],
            ["Idle with one card: share of a core", *bench.at_most("idle CPU", shares[0], 0.1, " %")],
            ["The same beside two empty readers", f"{shares[1]:.2f} %", ""]]


def measure(bench):
    count = bench.size(10_000, 20)
    stores = [stopped_server(bench, 1), stopped_server(bench, count)]
    small, big = (server for server, _ in stores)
    small.start()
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
