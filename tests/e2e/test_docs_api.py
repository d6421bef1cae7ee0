"""Runs the commands in docs/api.md and docs/fleet.md as they stand."""
import base64
import hmac
import re
import subprocess
import time

from harness import ROOT
from harness.events import Receiver
from harness.rest import everything
from harness.server import ADMIN, PASSWORD
from harness.vcards import Contact
from harness.waiting import PATIENCE

END_OF_BLOCK = "--- end of block ---"


def blocks_of(page):
    """Each fenced block as (language, text)."""
    return re.findall(r"(?ms)^```(\w+)\n(.*?)^```", (ROOT / "docs" / page).read_text())


def follow(page, simbook, server, **variables):
    """Runs the `sh` blocks in one shell. A `text` block is what the block before it must print."""
    blocks = blocks_of(page)
    script = "".join(f"{text if language == 'sh' else ''}echo {END_OF_BLOCK}\n" for language, text in blocks)
    environment = {**simbook.environment, "SIMBOOK_SERVER": server.url, "LOGIN": f"{ADMIN}:{PASSWORD}",
                   **variables,
                   "PATH": f"{simbook.binary.parent}:{simbook.environment['PATH']}"}
    done = subprocess.run(["bash", "-euo", "pipefail", "-c", script], env=environment, cwd=simbook.folder,
                          capture_output=True, text=True, timeout=2 * PATIENCE)
    assert done.returncode == 0, done.stdout[-1000:] + done.stderr
    for printed, (language, text) in zip(done.stdout.split(END_OF_BLOCK + "\n"), blocks[1:]):
        assert language != "text" or printed == text


def test_the_api_page(simbook, server, ada):
    follow("api.md", simbook, server)
    assert [(contact["name"], contact["note"], len(contact["emails"]))
            for contact in everything(ada, "/contacts")] == [
        ("Ann Lee", "Treasurer", 1), ("Bo Ek", "", 0)]


def test_the_fleet_page(simbook, server, ada):
    with Receiver() as receiver:
        follow("fleet.md", simbook, server, RECEIVER=receiver.url)
        assert {(each.event["type"], each.event["iccid"]) for each in receiver.wait_for(2)} >= {
            ("card.synced", "8999000000000000021")}

    def names(image):
        return {contact.name for contact in Contact.all_in(simbook("export", "--card", image).stdout)}
    assert names("first.json") - names("second.json") == {"Switchboard", "Help desk"}
    assert len(names("second.json")) == 3


def test_the_sample_receiver_tells_a_genuine_webhook(ada):
    sample = {"base64": base64, "hmac": hmac, "time": time}
    exec(dict(blocks_of("api.md"))["python"], sample)
    with Receiver() as receiver:
        secret = ada.api("POST", "/webhooks", {"url": receiver.url})["secret"]
        ada.add(ada.make_book("club"), Contact("Ann"))
        [delivery] = receiver.wait_for(1)
    assert sample["is_genuine"](secret, delivery.headers, delivery.body)
    assert not sample["is_genuine"](secret, delivery.headers, delivery.body + b" ")
