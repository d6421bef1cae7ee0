"""SQLite beside a PostgreSQL on the same machine and disk, both durable. Times are medians in ms."""
from concurrent.futures import ProcessPoolExecutor
from contextlib import closing

from bench import Stopwatch, print_table, seconds_of
from harness.postgres import Postgres
from polls import poll_script, requests_a_second
from scaling import importing_on
from workload import put_contacts, read_book

WRITERS = 8


def write_book(client, book, count):
    put_contacts(Stopwatch(client), book, range(count))


def writes_a_second(client, count):
    books = [client.make_book(f"writer-{n}") for n in range(WRITERS)]
    with ProcessPoolExecutor(WRITERS) as pool:
        seconds = seconds_of(lambda: list(pool.map(write_book, [client] * WRITERS, books, [count] * WRITERS)))
    return WRITERS * count / seconds


def figures_of(bench, db):
    server, count = bench.serve(db=db), bench.size(500, 30)
    watch, book = Stopwatch(server.admin), server.admin.make_book("timed")
    put_contacts(watch, book, range(count))
    for _ in range(7):
        read_book(watch, book, count)
    polled, script = poll_script(bench, server.admin)
    figures = {**watch.medians_ms(),
               f"PUTs a second from {WRITERS} clients": writes_a_second(server.admin, count),
               "Polls a second on 32 connections": requests_a_second(bench, server.url + polled, script)}
    for size in count, 10 * count:
        figures[f"Import {size:,} contacts"] = 1000 * seconds_of(importing_on(server.admin, size))
    server.stop()
    return figures


def measure(bench):
    sqlite = figures_of(bench, None)
    with closing(Postgres(bench.folder.parent, durable=True)) as postgres:
        postgresql = figures_of(bench, postgres.new_database())
    print_table([f"{bench.size(500, 30)} contacts", "SQLite", "PostgreSQL"],
                [[name, sqlite[name], postgresql[name]] for name in sqlite])
