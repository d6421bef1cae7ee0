"""`simbook agent`, and its routes as another system would use them."""
import contextlib
import json
import os
import pty
import select
import subprocess

import pytest

from harness.card import PIN2
from harness.proxy import Proxy
from harness.vcards import people, someone
from harness.waiting import free_port, wait_until


@pytest.fixture
def server(serve):
    """It cannot reach pcscd, so every card comes through the agent."""
    return serve(env={"PCSCLITE_CSOCK_NAME": "no-pcscd"})


@pytest.fixture
def token(ada):
    return {"SIMBOOK_TOKEN": ada.api("POST", "/tokens", {"name": "desk", "scope": "agent"})["token"]}


def await_contacts(ada, card, contacts):
    """Registers the card, and puts contacts into its book before it is ever seen."""
    book = ada.api("POST", "/cards", {"iccid": card.iccid})["books"][0]["url"]
    for contact in contacts:
        ada.add(book, contact)
    return book


def test_cards_pass_through_a_reader_on_another_machine(simbook, server, ada, token, reader, new_card):
    agent = simbook.start("agent", "--server", server.url, "--name", "desk 1", env=token)
    for card in new_card("standard", people(3)), new_card("2g", people(3)):
        book = await_contacts(ada, card, people(2, first=3))
        with reader.insert(card):
            agent.wait_for_log(f"{card.iccid}: done, next card")
            assert ada.wait_for_card(card.iccid, present=True)["reader"] == f"desk 1: {reader.name}"
            assert card.contacts() == ada.contacts(book) == people(5)

            ada.add(book, someone(5))
            assert ada.sync(card.iccid)["global"]["pending"] == 0
            assert card.contacts() == people(6)
            for route in "inspect", "pin":
                refusal = ada.rest("GET", f"/cards/{card.iccid}/{route}").expect(409)
                assert "at an agent, in desk 1" in refusal.text
        ada.wait_for_card(card.iccid, present=False)
        ada.rest("POST", f"/cards/{card.iccid}/sync").expect(409)


def test_a_sync_takes_a_handful_of_requests(simbook, server, ada, token, new_card):
    card = new_card("standard", people(5))
    await_contacts(ada, card, people(40, first=5))
    with Proxy(server) as proxy:
        done = simbook("agent", "--server", proxy.url, "--card", card, "--once", env=token)
    assert card.contacts() == people(45)
    assert "writing, 40%" in done.stdout
    assert [request.split()[0] for request in proxy.requests if not request.startswith("GET")] == [
        "PUT", "POST", "POST", "DELETE"]


def test_the_network_fails_at_each_step(simbook, server, ada, token, new_card):
    runs = []
    with contextlib.ExitStack() as stack:
        for number in range(1, 5):  # the greeting, the arrival, the plan and the result
            for loss in "lost_request", "lost_answer":
                card = new_card("standard", people(2), "--slots", "8")
                book = await_contacts(ada, card, people(2, first=2))
                proxy = stack.enter_context(Proxy(server, **{loss: number}))
                agent = simbook.start("agent", "--server", proxy.url, "--card", card, env=token)
                runs.append((card, book, agent))
        for card, book, agent in runs:
            agent.wait_for_log("done, next card")
            assert agent.stop() == 0
            assert card.contacts() == ada.contacts(book) == people(4)
            assert ada.books(card.iccid)["global"]["pending"] == 0


def test_a_card_waits_for_a_server_that_is_down(simbook, server, ada, token, new_card):
    card = new_card("standard", people(1))
    server.stop()
    agent = simbook.start("agent", "--server", server.url, "--card", card, env=token)
    agent.wait_for_log(f"{card.iccid}: cannot reach the server")
    server.start()
    agent.wait_for_log("done, next card")
    assert ada.contacts(ada.books(card.iccid)["global"]["url"]) == people(1)


def test_a_plan_that_leaves_the_books_is_refused(simbook, server, ada, token, new_card):
    card = new_card("full")
    await_contacts(ada, card, people(1))
    before = card.path.read_bytes()

    def add_a_step(path, answer):
        if not path.endswith("/plans"):
            return answer
        plan = json.loads(answer)
        hidden_key = card.image().usim + "/6FC3"
        plan["steps"].append({"path": hidden_key, "record": 1, "old": "2468ffff", "new": "0000ffff"})
        return json.dumps(plan).encode()
    with Proxy(server, rewrite=add_a_step) as proxy:
        done = simbook("agent", "--server", proxy.url, "--card", card, "--once", env=token, status=1)
    assert "6FC3 is not part of a book" in done.stdout
    assert card.path.read_bytes() == before
    assert ada.books(card.iccid)["global"]["pending"] == 1


def test_trusted_counters_spare_the_snapshot(simbook, server, ada, token, new_card):
    card = new_card("standard", people(3))
    simbook("agent", "--server", server.url, "--card", card, "--once", env=token)
    ada.api("PATCH", f"/cards/{card.iccid}", {"trust_counters": True})
    with Proxy(server) as proxy:
        simbook("agent", "--server", proxy.url, "--card", card, "--once", env=token)
    posted = [request.rpartition("/")[2] for request in proxy.requests if request.startswith("POST")]
    assert posted == ["counters", "results"]


def test_mistakes_are_told_at_the_start(simbook, server, ada, token):
    reading = ada.api("POST", "/tokens", {"name": "reports", "scope": "read"})["token"]
    assert "SIMBOOK_TOKEN" in simbook("agent", "--server", server.url, status=2).stderr
    assert "https://" in simbook("agent", "--server", f"127.0.0.1:{free_port()}", env=token, status=2).stderr
    assert "scope agent" in simbook("agent", "--server", server.url, "--token", reading, status=1).stderr
    assert "404" in simbook("agent", "--server", server.url + "/elsewhere", env=token, status=1).stderr


def test_pins_are_asked_for_at_the_terminal(simbook, server, ada, token, new_card):
    card = new_card("full", people(1), "--pin", "4821")
    ours, theirs = pty.openpty()
    command = [simbook.binary, "agent", "--server", server.url, "--card", card]
    agent = subprocess.Popen(command, env={**simbook.environment, **token},
                             stdin=theirs, stdout=theirs, stderr=theirs)
    screen = bytearray()

    def shows(text, times=1):
        while select.select([ours], [], [], 0)[0]:
            screen.extend(os.read(ours, 4096))
        return screen.count(text.encode()) >= times

    def answer(prompt, times, code):
        wait_until(lambda: shows(f"{prompt} for {card.iccid}", times), f"a prompt for {prompt}")
        os.write(ours, code.encode() + b"\n")
    try:
        ada.wait_for_card(card.iccid, locked=True)
        answer("PIN", 1, "1111")
        answer("PIN", 2, "4821")
        wait_until(lambda: shows("done, next card"), "the first sync")
        ada.add(ada.books(card.iccid)["fdn"]["url"], someone(7))
        answer("PIN2", 1, PIN2)
        wait_until(lambda: card.contacts("fdn") == [someone(7)], "the fixed number")
        assert shows("tries left: 2") and not shows("4821\r")
    finally:
        agent.terminate()
        status = agent.wait()
        os.close(ours)
        os.close(theirs)
    assert status == 0


def test_another_system_can_use_the_routes(server, ada, token, new_card):
    card = new_card("no-ext1")
    await_contacts(ada, card, [someone(0)])
    system, path = server.client(None, token=token["SIMBOOK_TOKEN"]), f"/agent/cards/{card.iccid}"
    snapshot = {"snapshot": card.image().document}
    assert system.api("PUT", path, {"reader": "line 4"}) == {"has_work": True, "trust_counters": False}
    assert system.rest("POST", "/agent/cards/123/plans", snapshot).expect(400).json["field"] == "snapshot"

    replaced = system.api("POST", path + "/plans", snapshot)
    script = system.rest("POST", path + "/plans?format=apdu", snapshot).expect(200).text.splitlines()
    (step,) = replaced["steps"]
    assert [line for line in script if not line.startswith("#")][1:] == [
        "00 A4 08 0C 06 7F 10 5F 3A 4F 02", "00 DC 01 04 1E " + bytes.fromhex(step["new"]).hex(" ").upper()]

    result = {"steps_done": 1, "complete": True}
    system.rest("POST", path + "/results", {**result, "plan": replaced["id"]}).expect(409)
    assert system.api("POST", path + "/results", {**result, "plan": script[1].split()[2]})["held"] is False
    assert ada.books(card.iccid)["global"]["pending"] == 0
    system.api("POST", path + "/failures", {"reader": "line 4", "problem": "jammed"})
    system.api("DELETE", path + "?reader=line+4")
    ada.wait_for_card(card.iccid, present=False)


@pytest.mark.parametrize("host, warns", [("localhost:1", False), ("127.0.0.1:1/a", False), ("[::1]", False),
                                         ("localhost.invalid", True), ("127.invalid", True)])
def test_plain_http_is_warned_of_unless_it_stays_on_this_machine(simbook, host, warns):
    """Without a token the agent stops before it connects to anything."""
    assert ("in clear" in simbook("agent", "--server", f"http://{host}", status=2).stderr) == warns
