"""Event streams, webhooks, the audit log and metrics."""
import socket
from concurrent.futures import ThreadPoolExecutor

import pytest
from prometheus_client.parser import text_string_to_metric_families

from harness.card import make_iccid
from harness.events import EventStream, Receiver
from harness.rest import everything, new_book, refusal, with_token
from harness.server import Server
from harness.vcards import people
from harness.waiting import PATIENCE, wait_until

PIN = "1234"


def touch(client):
    """Changes a new book, and gives its id."""
    return new_book(client, contacts=people(1))


def test_a_card_tells_its_story(server, ada, reader, new_card):
    card = new_card("standard", people(12), "--pin", PIN)

    def types_until(last):
        return [event["type"] for event in stream.until(type=last) if event["type"] != "book.changed"]
    with EventStream(ada) as stream:
        with reader.insert(card):
            inserted, locked = stream.until(type="card.locked")
            got = (inserted["type"], inserted["iccid"], locked["reader"])
            assert got == ("card.inserted", card.iccid, reader.name)
            ada.api("POST", f"/cards/{card.iccid}/pin", {"pin": PIN})
            assert types_until("card.synced") == ["card.synced"]
        assert types_until("card.removed")[-1] == "card.removed"
        card.book().remove(*(contact.name for contact in people(12)))
        with reader.insert(card):
            stream.until(type="card.locked")
            ada.api("POST", f"/cards/{card.iccid}/pin", {"pin": PIN})
            assert stream.until(type="card.held")[-1]["iccid"] == card.iccid


def test_a_card_that_is_pulled_midway_has_failed(ada, reader, new_card):
    card = new_card()
    ada.api("POST", "/cards", {"iccid": card.iccid})
    ada.api("POST", f"/books/{card.iccid}/contacts", {"name": "Ann", "numbers": ["1"]})
    with EventStream(ada) as stream, reader.insert(card, lambda insertion: insertion.pull()):
        *before, failed = stream.until(type="card.failed")
    assert failed["iccid"] == card.iccid and failed["detail"]
    assert "card.synced" not in [event["type"] for event in before]


@pytest.mark.both_engines
def test_a_stream_takes_up_where_it_broke_off(server, ada):
    with EventStream(ada) as stream:
        book = touch(ada)
        seen = stream.next()
        assert (seen["type"], seen["book"], seen["iccid"]) == ("book.changed", book, None)
        missed = [touch(ada), touch(ada)]
        server.restart()  # which an open stream does not hold up
    with EventStream(ada, seen["id"]) as stream:
        assert not stream.gap and [stream.next()["book"], stream.next()["book"]] == missed
    with EventStream(ada, seen["id"] + 1000) as stream:
        assert stream.gap
    assert refusal(ada.rest("GET", "/events", headers={"Last-Event-ID": "x"})) == (400, "Last-Event-ID")


def test_a_stream_shows_only_what_its_user_may_see_and_ends_with_its_token(server, ada):
    bob = server.add_user("bob")
    with EventStream(with_token(server, bob, "read")) as bobs, EventStream(ada) as adas:
        books = [touch(ada), touch(bob)]
        assert [adas.next()["book"], adas.next()["book"]] == books
        assert bobs.next()["book"] == books[1]
        bob.api("DELETE", f"/tokens/{everything(bob, '/tokens')[0]['id']}")
        touch(bob)
        assert bobs.message() is None


@pytest.mark.both_engines
def test_a_webhook_is_retried_in_order_across_a_restart(server, ada):
    with Receiver(500, 307) as receiver:
        webhook = ada.api("POST", "/webhooks", {"url": receiver.url + "/hook", "types": ["book.changed"]})
        ada.api("POST", "/webhooks", {"url": receiver.url + "/cards", "types": ["card.synced"]})
        path, books = f"/webhooks/{webhook['id']}", [touch(ada), touch(ada)]
        wait_until(lambda: "500" in (ada.api("GET", path)["last_error"] or ""), "the first failure")
        server.restart()
        first, second, third, _ = deliveries = receiver.wait_for(4)
        wait_until(lambda: ada.api("GET", path)["waiting"] == 0, "an empty queue")
    assert [(each.path, each.event["book"]) for each in deliveries] == [
        ("/hook", books[0])] * 3 + [("/hook", books[1])]
    assert second.time - first.time > 0.9 and third.time - second.time > 1.9
    assert len({each.headers["webhook-id"] for each in deliveries}) == 2
    assert ada.api("GET", path).items() >= {"secret": None, "last_error": None, "dropped": 0}.items()


def test_a_silent_receiver_holds_up_no_shutdown_and_loses_no_event(server, ada):
    with socket.create_server(("127.0.0.1", 0)) as silent, Receiver() as receiver:
        silent.settimeout(PATIENCE)
        webhook = ada.api("POST", "/webhooks", {"url": f"http://127.0.0.1:{silent.getsockname()[1]}/"})
        book = touch(ada)
        with silent.accept()[0]:
            ada.api("PATCH", f"/webhooks/{webhook['id']}", {"url": receiver.url})
            server.stop()
        assert "Timeout" not in server.log and receiver.deliveries == []
        server.start()
        assert receiver.wait_for(1)[0].event["book"] == book


def test_a_silent_receiver_holds_up_no_other(ada):
    with socket.create_server(("127.0.0.1", 0)) as silent, Receiver() as receiver:
        silent.settimeout(PATIENCE)
        webhook = ada.api("POST", "/webhooks", {"url": f"http://127.0.0.1:{silent.getsockname()[1]}/"})
        touch(ada)
        with silent.accept()[0]:
            ada.api("POST", "/webhooks", {"url": receiver.url})
            book = touch(ada)
            assert receiver.wait_for(1)[0].event["book"] == book
            assert ada.api("GET", f"/webhooks/{webhook['id']}")["last_error"] is None


def test_a_book_changes_when_a_directory_comes_or_goes(ada):
    iccid, directory = make_iccid(1), touch(ada)
    ada.api("POST", "/cards", {"iccid": iccid})
    with EventStream(ada) as stream:
        for method in ("PUT", "DELETE"):
            ada.api(method, f"/cards/{iccid}/directories/{directory}")
            assert stream.until(type="book.changed", book=iccid)[-1]["iccid"] == iccid


def test_a_paused_webhook_keeps_its_events(ada):
    with Receiver() as receiver:
        for url in ("", receiver.url.removeprefix("http://"), receiver.url.replace("http", "ftp"),
                    receiver.url + "/a b"):
            assert refusal(ada.rest("POST", "/webhooks", {"url": url})) == (400, "url")
        got = refusal(ada.rest("POST", "/webhooks", {"url": receiver.url, "types": ["card"]}))
        assert got == (400, "types[0]")
        path = f"/webhooks/{ada.api('POST', '/webhooks', {'url': receiver.url, 'paused': True})['id']}"
        book = touch(ada)
        wait_until(lambda: ada.api("GET", path)["waiting"] == 1, "the event")
        assert receiver.deliveries == []
        ada.api("PATCH", path, {"paused": False})
        assert receiver.wait_for(1)[0].event["book"] == book
    ada.api("DELETE", path)
    assert everything(ada, "/webhooks") == []


def test_two_nodes_skip_no_event_and_send_each_webhook_once(simbook, postgres):
    database = postgres.new_database()
    nodes = [Server(simbook, db=database), Server(simbook, db=database)]
    nodes[0].add_user("ada", "--admin")
    one, two = (node.start().admin for node in nodes)
    with Receiver() as receiver, EventStream(one) as first, EventStream(two) as second:
        one.api("POST", "/webhooks", {"url": receiver.url})
        with ThreadPoolExecutor(4) as pool:
            books = list(pool.map(touch, [one, two] * 20))
        events = [first.next() for _ in books]
        assert sorted(event["book"] for event in events) == sorted(books)
        assert [second.next() for _ in books] == events
        wait_until(lambda: everything(two, "/webhooks")[0]["waiting"] == 0, "an empty queue")
        assert [delivery.event for delivery in receiver.deliveries] == events


@pytest.mark.both_engines
def test_the_audit_log_has_the_changes_of_every_protocol_but_no_contact(serve, new_card):
    card = new_card("standard", people(1))
    server = serve("--card", card)
    ada = server.admin
    ada.sync(card.iccid)
    device = ada.api("POST", "/device-passwords", {"name": "iPhone"})
    phone = server.client("ada", device["password"])
    phone.delete(phone.add(phone.make_book("club"), people(1)[0]))
    ada.api("PATCH", f"/cards/{card.iccid}", {"label": "x"})
    assert ada.rest("PATCH", f"/cards/{card.iccid}", {"owner": "nobody"}).status == 400

    log = everything(ada, "/audit?limit=3")
    assert [(entry["who"], entry["action"]) for entry in reversed(log)] == [
        ("command line", "user.add"), ("card", "contact.add"), ("ada", "device_password.add"),
        ("ada (iPhone)", "book.add"), ("ada (iPhone)", "contact.add"), ("ada (iPhone)", "contact.delete"),
        ("ada", "card.change")]
    assert everything(ada, "/audit?who=ada") == log[:5] and everything(ada, "/audit?who=ad") == []
    assert people(1)[0].name not in str(log) and device["password"] not in str(log)


@pytest.mark.both_engines
def test_prometheus_can_read_the_metrics(server, ada):
    ada.api("POST", "/cards", {"iccid": make_iccid(1)})
    ada.rest("GET", '/cards/"x"')
    with EventStream(ada) as stream:
        touch(ada)
        stream.next()
    text = with_token(server, ada, "read").request("GET", "/metrics").expect(200).text
    values = {(sample.name, *sorted(sample.labels.values())): sample.value
              for family in text_string_to_metric_families(text) for sample in family.samples}
    assert values.items() >= {
        ("simbook_cards",): 1, ("simbook_books",): 2, ("simbook_cards_present",): 0,
        ("simbook_events_total", "book.changed"): 1, ("simbook_events_total", "card.failed"): 0,
        ("simbook_http_requests_total", "404", "rest"): 1, ("simbook_http_requests_total", "201",
                                                            "carddav"): 1,
        ("simbook_http_request_duration_seconds_bucket", "+Inf", "carddav"): 1}.items()
    assert values["process_resident_memory_bytes",] > 1_000_000
