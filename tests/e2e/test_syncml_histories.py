"""Syncs that break off: at random with the scripted phone, and at each message with SyncEvolution."""
import contextlib
import http.server
import random
import re
import threading

import pytest

from harness.client import Client
from harness.dav import vcard
from harness.handset import RESUME, SLOW, Handset, card, change, sync
from harness.syncevolution import SyncEvolution
from harness.vcards import people


def numbers(texts):
    return sorted((re.search(r"P\d+", text)[0], re.search(r"TEL.*:(\d+)", text)[1]) for text in texts)


class History:
    """Like a real phone, this one repeats its changes and maps until the server has confirmed them."""

    def __init__(self, client, seed):
        self.client, self.random = client, random.Random(seed)
        book = client.api("POST", "/books", {"name": str(seed)})
        self.book = book["url"]
        self.phone = Handset(client.api("POST", f"/books/{book['id']}/devices", {"name": "phone"}))
        self.phone.run(SLOW)
        self.changed, self.maps = set(), []

    def edit_phone(self, name, number):
        items, verb = self.phone.items, self.random.choice(["add", "change", "delete"])
        luid = self.random.choice(list(items)) if items and verb != "add" else name
        self.changed.add(luid)
        if luid == name:
            items[luid] = card(f"N:{name}", f"TEL:{number}")
        elif verb == "change":
            items[luid] = re.sub(r"TEL:\d+", f"TEL:{number}", items[luid])
        else:
            return items.pop(luid)

    def edit_book(self, name, number):
        items, verb = self.client.vcards(self.book), self.random.choice(["add", "change", "delete"])
        if verb == "add" or not items:
            self.client.put(self.book + name, vcard(name, f"TEL:{number}"))
            return None
        href = self.random.choice(list(items))
        if verb == "change":
            self.client.put(href, re.sub(r"TEL:\d+", f"TEL:{number}", items[href]))
            return None
        self.client.delete(href)
        return items[href]

    def sync(self, messages):
        """Stops when the server has answered so many; an answer of a half is lost on its way."""
        phone = self.phone
        assert phone.open(RESUME).codes("Alert") == [509]
        changes = [change("Replace", luid, phone.items[luid]) if luid in phone.items else change("Delete",
                                                                                                 luid)
                   for luid in sorted(self.changed)]
        answer = phone.send(*self.maps, sync(*changes))
        if messages > 1.5:
            self.changed = set()
            statuses, self.maps = phone.apply(answer)
        if messages > 2:
            phone.send(*statuses, *self.maps * (messages > 2.5), final=messages > 2.5)
        if messages > 2.5:
            self.maps, phone.anchor = [], str(phone.session)


def test_random_histories_converge(ada):
    for seed in range(12):
        history, added, deleted = History(ada, seed), set(), []
        for step in range(25):
            action = history.random.choice([history.edit_phone, history.edit_book, None])
            if action:
                deleted.append(action(f"P{step}", 1000 + step))
            else:
                history.sync(history.random.choice([1.5, 2, 2.5, 3]))
            added |= {name for name, _ in numbers(history.phone.items.values())}
        history.sync(3)
        held = numbers(history.phone.items.values())
        assert held == numbers(ada.vcards(history.book).values()), f"seed {seed}"
        names = [name for name, _ in held]
        assert len(names) == len(set(names)), f"seed {seed}"
        assert added - {name for name, _ in numbers(filter(None, deleted))} <= set(names), f"seed {seed}"


@contextlib.contextmanager
def relay(server):
    """Passes messages on to the server, but loses the answer to the one that makes `countdown` 0."""
    class Handler(http.server.BaseHTTPRequestHandler):
        def do_POST(self):
            body = self.rfile.read(int(self.headers["Content-Length"]))
            reply = Client(server.url).request("POST", self.path, body, {"Host": self.headers["Host"]})
            listener.countdown -= 1
            if listener.countdown != 0:
                self.send_response_only(reply.status)
                self.send_header("Content-Type", reply.headers["Content-Type"])
                self.end_headers()
                self.wfile.write(reply.body)

    with http.server.HTTPServer(("127.0.0.1", 0), Handler) as listener:
        listener.countdown, listener.url = 0, f"http://127.0.0.1:{listener.server_port}/syncml"
        threading.Thread(target=listener.serve_forever).start()
        try:
            yield listener
        finally:
            listener.shutdown()


@pytest.mark.parametrize("lost_answer", [2, 3, 4])
def test_syncevolution_resumes_without_doubling(server, ada, tmp_path, lost_answer):
    book = ada.api("POST", "/books", {"name": "friends"})
    login = ada.api("POST", f"/books/{book['id']}/devices", {"name": "phone"})
    with relay(server) as line:
        phone = SyncEvolution(tmp_path / "phone").use_syncml({**login, "url": line.url}, "maxMsgSize=10240",
                                                             "enableWBXML=0")
        phone.sync("slow")
        for ours, theirs in zip(people(25), people(25, first=25)):
            ada.add(book["url"], ours)
            phone.add(theirs)
        line.countdown = lost_answer
        with pytest.raises(AssertionError):
            phone.sync()
        phone.sync()
    assert phone.contacts() == ada.contacts(book["url"]) == people(50)
