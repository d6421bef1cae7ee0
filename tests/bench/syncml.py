"""SyncEvolution as the phone, in WBXML; each time is its whole run. The targets are a quarter of what its own
server once took for 500 contacts: 4.1 s slow, and 2.0 s without changes."""
import statistics

from bench import contact, print_table, seconds_of
from harness.syncevolution import SyncEvolution

RUNS = 3


def time_syncs(bench, client, count, run):
    """The seconds of each kind of sync, on a book and a phone of their own."""
    def new_phone(name):
        login = client.api("POST", f"/books/{book['id']}/devices", {"name": name})
        phone = SyncEvolution(bench.folder / f"{name}-{count}-{run}").use_syncml(login)
        for each in map(contact, range(count)):
            phone.add(each)
        return phone

    book = client.api("POST", "/books", {"name": "Phone"})
    first, second = new_phone("first"), new_phone("second")
    times = [seconds_of(lambda: first.sync("slow")), seconds_of(lambda: second.sync("slow")),
             seconds_of(first.sync)]
    assert len(client.vcards(book["url"])) == len(list(second.folder.iterdir())) == count
    return times


def measure(bench):
    client, usual = bench.serve().admin, bench.size(500, 20)
    runs = [time_syncs(bench, client, usual, run) for run in range(RUNS)]
    kinds = [("Slow sync into an empty book", 1.0), ("Slow sync that matches every contact", 1.0),
             ("No changes", 0.5)]
    rows = []
    for (name, target), times, tenfold in zip(kinds, zip(*runs), time_syncs(bench, client, 10 * usual, 0)):
        median = statistics.median(times)
        rows.append([name, *bench.at_most(name, median, target, " s"),
                     *bench.at_most(f"{name}, tenfold", tenfold / median, 15, "x")])
    print_table(["", f"{usual} contacts", "Target", f"{10 * usual} contacts", "Target"], rows)
