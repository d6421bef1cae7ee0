"""A newcomer's first run."""
import unicodedata

from harness.server import Server


def test_the_demo_prints_a_login_once_and_keeps_its_card(simbook):
    server = Server(simbook, ["--demo"]).start()
    password = server.process.wait_for_log(r"(?i)password:? +(\S+)\n")[1]
    server.process.wait_for_log(server.url)
    admin = server.client("admin", password)
    [card] = server.process.wait_until(lambda: admin.api("GET", "/cards")["items"], "the demo card")
    book = admin.sync(card["iccid"])["global"]["url"]
    contacts = admin.contacts(book)
    assert {"LATIN", "CYRILLIC", "GREEK", "CJK"} <= {unicodedata.name(c.name[0]).split()[0] for c in contacts}

    admin.delete(admin.href(book, contacts[0].name))
    admin.sync(card["iccid"])
    server.restart()
    admin.sync(card["iccid"])
    assert admin.contacts(book) == contacts[1:]
    assert password not in server.log
