"""What all routes share: problems, cursors, conditions and Idempotency-Key."""
import sqlite3
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest

from harness.card import make_iccid
from harness.rest import everything, names, new_book, refusal, stored_bytes, with_token
from harness.waiting import wait_until

BAD_BODIES = [
    (b"", "name", "required"),
    (b'{"name": 7}', "name", "must be text"),
    (b'{"name": "a\\u001b[2J"}', "name", "control character"),
    (b'{"name": "x", "descripton": ""}', "descripton", "name, description"),
    (b'{"name": "x", "name": "y"}', None, "given twice"),
    (b'{"name": 89990000000000000017}', None, "in quotes"),
    (b'{"name": "\xff"}', None, "UTF-8"),
    (b'{"name": "x"', None, "early end"),
    (b"name=x", None, "line 1"),
    (b"[]", None, "list"),
    (b"[" * 100_000, None, "too deep"),
]


def test_a_bad_body_is_refused_with_its_cause(ada):
    for body, field, cause in BAD_BODIES:
        reply = ada.request("POST", "/api/v1/books", body)
        assert refusal(reply) == (400, field) and cause in reply.json["detail"], body[:40]
    assert everything(ada, "/books") == []


def test_a_bad_parameter_is_named(ada):
    for query in ("limit=0", "limit=1001", "limit=ten", "cursor=zz", "cursor=00", "present=maybe",
                  "owner=nobody"):
        assert refusal(ada.rest("GET", "/cards?" + query)) == (400, query.partition("=")[0])
    assert ada.rest("GET", "/nothing").status == 404
    assert ada.rest("PUT", "/books").status == 405


@pytest.mark.both_engines
def test_a_cursor_survives_changes_between_pages(ada):
    books = [new_book(ada, name) for name in "abcd"]
    first = ada.api("GET", "/books?limit=2")
    ada.api("DELETE", f"/books/{books[0]}")
    ada.api("DELETE", f"/books/{books[1]}")
    second = ada.api("GET", f"/books?limit=2&cursor={first['next']}")
    assert [book["name"] for book in first["items"] + second["items"]] == list("abcd")
    assert second["next"] is None


@pytest.mark.both_engines
def test_of_several_changes_to_one_state_only_one_is_made(ada):
    path = f"/books/{new_book(ada)}"
    etag = ada.rest("GET", path).headers["ETag"]
    assert ada.rest("GET", path, headers={"If-None-Match": etag}).status == 304
    with ThreadPoolExecutor() as pool:
        replies = list(pool.map(lambda name: ada.rest("PATCH", path, {"name": name}, {"If-Match": etag}),
                                "abcd"))
    assert sorted(reply.status for reply in replies) == [200, 412, 412, 412]
    assert ada.rest("DELETE", path, headers={"If-Match": etag}).status == 412
    [winner] = [reply for reply in replies if reply.status == 200]
    assert ada.rest("DELETE", path, headers={"If-Match": winner.headers["ETag"]}).status == 204


def is_writing(server):
    with closing(sqlite3.connect(server.data / "simbook.db", timeout=0)) as store:
        try:
            store.execute("BEGIN IMMEDIATE")
        except sqlite3.OperationalError:
            return True
    return False


@pytest.mark.both_engines
def test_a_repeated_post_takes_effect_once(server, ada):
    def post(name="Staff", client=ada):
        return client.rest("POST", "/books", {"name": name}, {"Idempotency-Key": "k"})
    assert post("").status == 400  # which does not use the key up
    with ThreadPoolExecutor() as pool:
        replies = list(pool.map(post, ["Staff"] * 4))
    assert {reply.status for reply in replies} == {201}
    [first] = [reply for reply in replies if "Idempotent-Replayed" not in reply.headers]
    server.restart()
    again = post().expect(201)
    assert (again.json, again.headers["Location"]) == (first.json, first.headers["Location"])
    assert refusal(post("Other")) == (422, "Idempotency-Key")
    assert names(ada, "/books") == ["Staff"]
    assert post(client=server.add_user("eve")).json["owner"] == "eve"


def test_a_request_that_a_crash_has_cut_short_can_be_repeated(server, ada):
    book, rows = new_book(ada), "".join(f"Member {number},{100000 + number}\n" for number in range(1000))

    def post():
        return ada.request("POST", f"/api/v1/books/{book}/import", rows, {"Idempotency-Key": "k"})
    with ThreadPoolExecutor() as pool:
        first = pool.submit(post)
        wait_until(lambda: first.done() or is_writing(server), "the import")
        server.kill()
    server.start()
    assert post().expect(200).json["added"] == 1000


def test_a_replay_holds_no_secret_and_serves_only_equal_rights(server, ada):
    def post(client, path, document):
        return client.rest("POST", path, document, {"Idempotency-Key": path})
    first, again = (post(ada, "/tokens", {"name": "t", "scope": "read"}).json for _ in range(2))
    assert again == {**first, "token": None}
    post(ada, "/users", {"name": "bob", "password": "bob's own phrase"}).expect(201)
    # Not even a digest of the password is kept, so another one cannot be told from it.
    assert post(ada, "/users", {"name": "bob", "password": "something else"}).headers["Idempotent-Replayed"]
    assert first["token"].encode() not in stored_bytes(server) and b"own phrase" not in stored_bytes(server)

    iccid = make_iccid(1)
    ada.api("POST", "/cards", {"iccid": iccid, "owner": "bob"})
    post(ada, f"/books/{iccid}/contacts", {"name": "Ann"}).expect(201)
    assert post(with_token(server, ada, "write"), f"/books/{iccid}/contacts", {"name": "Ann"}).status == 404


def test_a_repeated_wrong_pin_costs_one_try(serve, new_card):
    card = new_card("standard", [], "--pin", "1234")
    ada = serve("--card", card).admin
    ada.wait_for_card(card.iccid, locked=True)
    for _ in range(2):
        reply = ada.rest("POST", f"/cards/{card.iccid}/pin", {"pin": "9999"}, {"Idempotency-Key": "k"})
        assert (reply.status, reply.json["tries_left"]) == (403, 2)
    assert card.tries_left() == 2
