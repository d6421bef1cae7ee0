"""Several nodes on one PostgreSQL."""
import http.client
import itertools
import os
import re
import subprocess
import threading
from urllib.parse import urlsplit

import pytest

from harness import ROOT
from harness.client import VCARD
from harness.events import EventStream
from harness.handset import SLOW, TWO_WAY, Handset
from harness.program import BINARY
from harness.proxy import Proxy
from harness.server import ADMIN, Server
from harness.vcards import people, someone
from harness.waiting import wait_until

STORE_SUITE = ["db", "backup", "contacts", "changes", "history", "login"]


@pytest.fixture
def cluster(simbook, postgres):
    """`cluster(options_of_one, options_of_another)` starts that many nodes on a new database."""
    def start(*options):
        url = postgres.new_database()
        nodes = [Server(simbook, ["--trusted-proxy", "127.0.0.1", *own], url) for own in options]
        nodes[0].add_user(ADMIN, "--admin")
        return [node.start() for node in nodes]
    return start


@pytest.mark.parametrize("name", STORE_SUITE)
def test_the_store_suite_holds_on_postgresql(postgres, name):
    done = subprocess.run([BINARY.parent / f"tests/{name}_test"], cwd=ROOT, capture_output=True, text=True,
                          env={**os.environ, "SIMBOOK_TEST_POSTGRES": postgres.new_database()})
    assert done.returncode == 0, done.stdout + done.stderr


def test_nodes_that_start_together_make_one_schema_and_one_login(simbook, postgres):
    url = postgres.new_database()
    nodes = [simbook.start("serve", "--listen", "127.0.0.1:0", "--db", url) for _ in range(3)]
    for node in nodes:
        node.wait_for_log("serving")
    assert sum("First login" in node.log for node in nodes) == 1


@pytest.mark.parametrize("query", ["", "?no_such_option=1"])
def test_a_database_that_cannot_be_used_is_told_without_its_password(simbook, postgres, query):
    url = postgres.url("missing").replace("simbook@", "simbook:hunter2@") + query
    message = simbook("user", "list", "--db", url, status=1).stderr
    assert re.search("URL" if query else '"missing" does not exist', message) and "hunter2" not in message


def test_a_change_on_one_node_reaches_the_card_and_the_events_of_another(cluster, new_card):
    card = new_card("standard", people(1))
    holder, other = cluster(["--card", card], [])
    book = other.admin.sync(card.iccid)["global"]["url"]
    with EventStream(other.admin) as events:
        other.admin.add(book, someone(1))
        events.until(type="card.synced")
    wait_until(lambda: card.contacts() == people(2), "the contact on the card")


def test_two_nodes_that_see_one_card_take_turns(cluster, new_card):
    card = new_card()
    nodes = cluster(["--card", card], ["--card", card])
    book = nodes[0].admin.sync(card.iccid)["global"]["url"]
    for contact, node in zip(people(12), itertools.cycle(nodes)):
        node.admin.add(book, contact)
    for node in nodes:
        node.admin.sync(card.iccid)
    assert card.contacts() == nodes[1].admin.contacts(book) == people(12)


def test_a_pin_given_to_any_node_reaches_the_card_and_is_not_stored(cluster, new_card, postgres):
    card = new_card("standard", people(2), "--pin", "73914628")
    holder, other = cluster(["--card", card], [])
    other.admin.wait_for_card(card.iccid, locked=True)
    pin = f"/cards/{card.iccid}/pin"
    assert other.admin.rest("POST", pin, {"pin": "0000"}).expect(403).json["tries_left"] == 2
    other.add_user("bob").rest("POST", pin, {"pin": "0000"}).expect(404)
    other.admin.api("POST", pin, {"pin": "73914628"}, {"Idempotency-Key": "once"})
    assert other.admin.contacts(other.admin.sync(card.iccid)["global"]["url"]) == people(2)
    other.command("backup", "everything")
    assert b"73914628" not in (other.simbook.folder / "everything").read_bytes()

    holder.kill()
    assert other.admin.rest("POST", f"/cards/{card.iccid}/sync").expect(503).headers["Retry-After"]


class RoamingHandset(Handset):
    """Sends each message to the next node."""

    def __init__(self, login, nodes, **options):
        super().__init__(login, **options)
        self.nodes = itertools.cycle(nodes)

    def send(self, *commands, **options):
        self.url = urlsplit(self.url)._replace(netloc=f"127.0.0.1:{next(self.nodes).port}").geturl()
        return super().send(*commands, **options)


def test_each_message_of_a_phone_may_go_to_another_node(cluster):
    nodes = cluster([], [])
    ada = nodes[0].admin
    book = ada.api("POST", "/books", {"name": "friends"})
    for contact in people(20):
        ada.add(book["url"], contact)
    login = ada.api("POST", f"/books/{book['id']}/devices", {"name": "phone"})
    phone = RoamingHandset(login, nodes, max_size=4000)
    assert phone.run(SLOW) == ["Add"] * 20 and phone.message > 3
    assert phone.run(TWO_WAY, deletions=list(phone.items)[:1]) == []
    assert len(ada.contacts(book["url"])) == 19

    nodes[0].command("backup", "nightly")
    nodes[0].command("restore", "nightly", "--replace")
    assert phone.open(TWO_WAY).alerts == [SLOW]


def test_each_step_of_an_agent_may_go_to_another_node(simbook, cluster, new_card):
    nodes, card = cluster([], []), new_card("standard", people(2))
    ada, ports = nodes[0].admin, itertools.cycle(node.port for node in reversed(nodes))
    book = ada.api("POST", "/cards", {"iccid": card.iccid})["books"][0]["url"]
    ada.add(book, someone(2))
    token = ada.api("POST", "/tokens", {"name": "desk", "scope": "agent"})["token"]

    def turn_to_the_next_node(path, answer):
        balancer.upstream_port = next(ports)
        return answer
    with Proxy(nodes[0], rewrite=turn_to_the_next_node) as balancer:
        simbook("agent", "--server", balancer.url, "--card", card, "--once", env={"SIMBOOK_TOKEN": token})
    assert card.contacts() == ada.contacts(book) == people(3)


def test_while_the_database_is_away_clients_are_asked_to_retry(cluster, postgres):
    [node] = cluster([])
    book = node.admin.make_book("friends")
    node.admin.add(book, someone(0))
    postgres.stop()
    try:
        for reply in node.admin.propfind(book, "<D:getetag/>", 1), node.anonymous.request("GET", "/healthz"):
            assert reply.expect(503).headers["Retry-After"] and str(postgres.port) not in reply.text
    finally:
        postgres.start()
    assert node.admin.contacts(book) == people(1)


class Traffic:
    """Two writers for each node, and a client that follows sync tokens through whichever node answers."""

    def __init__(self, nodes, book):
        self.book, self.stopping, self.numbers = book, threading.Event(), itertools.count()
        self.acknowledged, self.seen, self.token, self.surprises = set(), set(), "", []
        self.threads = [threading.Thread(target=self.repeat, args=(self.write, [node])) for node in nodes * 2]
        self.threads.append(threading.Thread(target=self.repeat, args=(self.follow, nodes)))

    def __enter__(self):
        for thread in self.threads:
            thread.start()
        return self

    def __exit__(self, *_):
        self.stopping.set()
        for thread in self.threads:
            thread.join()

    def repeat(self, action, nodes):
        for node in itertools.cycle(nodes):
            try:
                action(node.admin)
            except (OSError, http.client.HTTPException, AssertionError) as failure:
                if isinstance(failure, AssertionError) and "status 503" not in str(failure):
                    self.surprises.append(failure)
                self.stopping.wait(0.05)
            if self.stopping.is_set():
                return

    def write(self, client):
        contact = someone(next(self.numbers))
        href = f"{self.book}{contact.uid}.vcf"
        client.request("PUT", href, contact.vcard(), VCARD).expect(201)
        self.acknowledged.add(href)

    def follow(self, client):
        changes = client.changes(self.book, self.token)
        self.seen.update(changes.vcards)
        self.token = changes.token

    def wait_for_more(self):
        wanted = len(self.acknowledged) + 50
        wait_until(lambda: len(self.acknowledged) >= wanted, "further writes")


def test_no_acknowledged_write_is_lost_when_a_node_and_the_database_crash(cluster, postgres):
    nodes = cluster([], [])
    book = nodes[0].admin.make_book("busy")
    with Traffic(nodes, book) as traffic:
        traffic.wait_for_more()
        nodes[0].kill()
        traffic.wait_for_more()
        nodes[0].start()
        traffic.wait_for_more()
        postgres.stop("immediate")
        postgres.start()
        traffic.wait_for_more()
    traffic.follow(nodes[0].admin)
    assert not traffic.surprises
    assert traffic.acknowledged <= traffic.seen == set(nodes[1].admin.vcards(book))
    nodes[1].command("check")
