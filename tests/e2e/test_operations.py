"""Backups, `simbook check`, and a store that is full, busy or too new."""
import contextlib
import resource
import sqlite3
import threading

import pytest

from harness.client import DAV, NAMESPACES, VCARD
from harness.server import Server
from harness.vcards import people, someone
from harness.waiting import wait_until


def etags(client, book):
    listing = client.propfind(book, "<D:getetag/>", depth=1).expect(207).xml
    return {response.findtext(DAV + "href"): response.findtext(f".//{DAV}getetag")
            for response in listing if response.findtext(DAV + "href") != book}


def filled_book(client, count=3):
    book = client.make_book("friends")
    for contact in people(count):
        client.add(book, contact)
    return book


def try_to_add(client, book, contact):
    return client.request("PUT", f"{book}{contact.uid}.vcf", contact.vcard(), VCARD)


def open_store(server):
    return contextlib.closing(sqlite3.connect(server.data / "simbook.db", isolation_level=None))


@pytest.mark.both_engines
def test_a_backup_under_load_is_whole_and_restores_to_a_full_sync(server, ada):
    book, stop, written = filled_book(ada), threading.Event(), []

    def write():
        while not stop.is_set():
            written.append(ada.add(book, someone(100 + len(written))))
    writer = threading.Thread(target=write)
    writer.start()
    try:
        acknowledged = list(wait_until(lambda: written, "the first write"))
        server.command("backup", "nightly")
    finally:
        stop.set()
        writer.join()
    late = ada.add(book, someone(99))
    token, before = ada.changes(book).token, etags(ada, book)

    assert "--replace" in server.command("restore", "nightly", status=1).stderr
    server.command("restore", "nightly", "--replace")
    server.command("check")
    after = etags(ada, book)
    assert after.items() < before.items() and set(acknowledged) <= set(after) and late not in after
    for n in range(len(before) - len(after)):  # as many changes again, so that only the epoch tells
        ada.add(book, someone(1000 + n))
    refusal = ada.report(book, f"<D:sync-collection {NAMESPACES}><D:sync-token>{token}</D:sync-token>"
                         "<D:prop><D:getetag/></D:prop></D:sync-collection>").expect(403)
    assert "valid-sync-token" in refusal.text

    [replaced] = server.data.glob("before-restore-*")
    server.command("restore", replaced, "--replace")
    assert etags(ada, book) == before


def test_a_card_in_the_reader_brings_a_restored_store_up_to_date(serve, new_card):
    card = new_card("standard", people(2))
    server = serve("--card", card)
    book = server.admin.sync(card.iccid)["global"]["url"]
    server.command("backup", "nightly")
    server.admin.add(book, someone(2))
    server.admin.sync(card.iccid)
    server.command("restore", "nightly", "--replace")
    wait_until(lambda: server.admin.contacts(book) == people(3), "the card's newer contact in the book")
    assert server.admin.api("GET", f"/cards/{card.iccid}")["present"] and card.contacts() == people(3)


def test_a_store_moves_to_postgresql_and_back(simbook, serve, postgres, new_card):
    card = new_card("standard", people(3))
    server = serve("--card", card)
    book = server.admin.sync(card.iccid)["global"]["url"]
    wanted = etags(server.admin, book)
    for step, db in enumerate([postgres.new_database(), None]):
        server.stop()
        server.command("backup", f"move-{step}")
        server = Server(simbook, ["--card", card], db)
        server.command("restore", f"move-{step}")
        server.start().admin.sync(card.iccid)
        assert etags(server.admin, book) == wanted
        server.admin.add(book, someone(3 + step))
        server.admin.sync(card.iccid)
        wanted = etags(server.admin, book)
        server.command("check")
    assert card.contacts() == people(5)


def test_a_bad_backup_changes_nothing(server, ada, tmp_path):
    book = filled_book(ada)
    server.command("backup", "good")
    assert "exists already" in server.command("backup", "good", status=1).stderr
    whole = (tmp_path / "good").read_bytes()
    for name, content in ("cut", whole[:len(whole) // 2]), ("empty", b""), ("text", b"BEGIN:VCARD\r\n" * 99):
        (tmp_path / name).write_bytes(content)
        assert f"cannot restore {name}" in server.command("restore", name, "--replace", status=1).stderr
    assert "text: it is neither a store" in server.command("restore", "text", "--replace", status=1).stderr
    assert ada.contacts(book) == people(3)


def test_nothing_is_made_of_a_store_that_is_not_there(simbook):
    for command in ["backup", "file"], ["check"], ["user", "list"], ["user", "password", "admin"]:
        assert "no store in typo" in simbook(*command, "--data", "typo", status=1).stderr
    assert not list(simbook.folder.iterdir())


def test_check_names_each_fault(server, ada):
    filled_book(ada)
    assert "contacts: 3" in server.command("check").stderr
    with open_store(server) as store:
        store.executescript("UPDATE contacts SET etag = 'other' WHERE id = 1;"
                            "DELETE FROM versions WHERE contact_id = 2;"
                            "UPDATE versions SET contact_id = 99 WHERE contact_id = 3")
    (server.data / "simbook.db").chmod(0o644)
    faults = server.command("check", status=1).stdout
    for fault in "contact 1 does not match", "contact 2 is not in the history", "that is gone", "chmod 600":
        assert fault in faults


def test_a_newer_schema_is_refused(server):
    server.stop()
    with open_store(server) as store:
        store.execute("UPDATE schema_version SET version = 999")
    assert "newer simbook" in server.command("serve", "--listen", "127.0.0.1:0", status=1).stderr


def test_a_forgotten_card_leaves_no_trace_in_the_files(server, ada):
    def files_hold_it():
        return any(b"Unforgettable" in path.read_bytes() for path in server.data.iterdir())
    iccid = ada.api("POST", "/cards", {"iccid": "8999000000000000017"})["iccid"]
    ada.add(ada.books(iccid)["global"]["url"], someone(1), "NOTE:Unforgettable")
    assert files_hold_it()
    ada.api("DELETE", f"/cards/{iccid}")
    assert not files_hold_it()


def test_a_full_disk_refuses_writes_and_loses_nothing(serve, new_card):
    card = new_card("standard", people(2))
    server = serve("--card", card)
    ada, pid = server.admin, server.process.popen.pid
    book = ada.sync(card.iccid)["global"]["url"]
    usual = resource.prlimit(pid, resource.RLIMIT_FSIZE)
    nearly_reached = (server.data / "simbook.db-wal").stat().st_size + 200_000
    resource.prlimit(pid, resource.RLIMIT_FSIZE, (nearly_reached, usual[1]))
    count = next(n for n in range(2, 200) if try_to_add(ada, book, someone(n)).expect(201, 507).status == 507)
    assert ada.contacts(book) == people(count)

    resource.prlimit(pid, resource.RLIMIT_FSIZE, usual)
    ada.add(book, someone(count))
    ada.sync(card.iccid)
    assert card.contacts() == ada.contacts(book) == people(count + 1)
    server.command("check")


def test_a_busy_store_is_still_read_and_asks_writers_to_retry(server, ada):
    book = filled_book(ada)
    with open_store(server) as other_program:
        other_program.execute("BEGIN IMMEDIATE")
        assert ada.contacts(book) == people(3)
        assert try_to_add(ada, book, someone(3)).expect(503).headers["Retry-After"]
    ada.add(book, someone(3))
    assert ada.contacts(book) == people(4)
