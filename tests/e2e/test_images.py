"""Card images: making, serving, dumping and restoring them."""
import json
import shutil

import pytest

from harness.card import PIN2
from harness.vcards import Contact, people, someone
from harness.waiting import free_port, wait_until


def test_a_new_image_is_private_and_never_replaces_one_unasked(simbook, tmp_path):
    iccid = simbook("image", "new", "card.json", "--contacts", "20").stdout.strip()
    assert len(iccid) == 19 and (tmp_path / "card.json").stat().st_mode & 0o077 == 0
    assert "FN:李明" in simbook("export", "--card", "card.json").stdout
    assert "--force" in simbook("image", "new", "card.json", status=1).stderr
    assert "image profiles" in simbook("image", "new", "other.json", "--profile", "x", status=2).stderr
    assert "annex-g" in simbook("image", "profiles").stdout


@pytest.mark.parametrize("quirk", ["t1", "toolkit"])
def test_a_card_is_dumped_and_restored_through_pcscd(simbook, reader, new_card, tmp_path, quirk):
    lost, spare = new_card("full", people(6)), new_card("full", people(2, first=10), "--quirk", quirk)
    with reader.insert(lost):
        simbook("image", "dump", "saved.json")
    paths = [file["path"] for file in json.loads((tmp_path / "saved.json").read_text())["files"]]
    assert not [path for path in paths if path.endswith(("6F07", "6F7E", "6F3C", "6F80", "6FC3"))]

    with reader.insert(spare) as insertion:
        simbook("image", "restore", "saved.json", "--dry-run")
        assert insertion.writes == []
        copy = simbook("image", "restore", "saved.json").stderr.split("is saved in ")[1].split()[0]
        assert "0 records written" in simbook("image", "restore", "saved.json").stderr
    assert spare.contacts() == people(6) and spare.book().counter("psc") == 1
    assert Contact.all_in(simbook("export", "--card", copy).stdout) == people(2, first=10)


def test_restoring_fixed_numbers_needs_pin2(simbook, new_card):
    saved, card = new_card("2g", people(2)), new_card("2g")
    saved.book("fdn").add(someone(5))
    assert "needs PIN2" in simbook("image", "restore", saved, "--card", card).stderr
    assert (card.contacts(), card.contacts("fdn")) == (people(2), [])
    simbook("image", "restore", saved, "--card", card, env={"SIMBOOK_PIN2": PIN2})
    assert card.contacts("fdn") == [someone(5)]


def test_another_layout_is_not_restored(simbook, new_card):
    card = new_card("no-counters", people(2))
    saved = new_card("standard", people(3))
    assert "export" in simbook("image", "restore", saved, "--card", card, status=1).stderr
    assert card.contacts() == people(2)


def test_a_served_image_comes_and_goes_with_its_file(serve, new_card, tmp_path):
    card = new_card("standard", people(2))
    ada = serve("--card", card).admin
    book = ada.sync(card.iccid)["global"]["url"]
    card.path.rename(tmp_path / "drawer.json")
    ada.wait_for_card(card.iccid, present=False)
    assert [reader["state"] for reader in ada.api("GET", "/readers")["items"]] == ["empty"]
    ada.add(book, someone(2))
    (tmp_path / "drawer.json").rename(card.path)
    wait_until(lambda: card.contacts() == people(3), "the change to reach the card")


def test_a_command_takes_turns_with_the_server_at_an_image(simbook, serve, new_card, tmp_path):
    card = new_card("standard", people(2))
    ada = serve("--card", card).admin
    book = ada.sync(card.iccid)["global"]["url"]
    (tmp_path / "more.vcf").write_text(someone(2).vcard())
    simbook("import", "more.vcf", "--card", card)
    wait_until(lambda: ada.contacts(book) == people(3), "the server to notice")


def test_a_card_that_is_forgotten_and_registered_again_is_still_present(serve, new_card):
    card = new_card("standard", people(2))
    ada = serve("--card", card).admin
    ada.sync(card.iccid)
    ada.api("DELETE", f"/cards/{card.iccid}")
    ada.api("POST", "/cards", {"iccid": card.iccid})
    assert ada.api("POST", f"/cards/{card.iccid}/sync")["present"]


def test_an_image_and_its_copy_are_not_both_served(serve, new_card, tmp_path):
    card = new_card()
    ada = serve("--card", card, "--card", shutil.copy(card, tmp_path / "copy.json")).admin
    ada.sync(card.iccid)
    (problem,) = [reader["problem"] for reader in ada.api("GET", "/readers")["items"] if reader["problem"]]
    assert "same ICCID" in problem


def test_a_pysim_dump_is_served_and_never_written(simbook, serve, tmp_path):
    dump = tmp_path / "card.script"
    dump.write_text("# directory: MF/EF.ICCID (3f00/2fe2)\n"
                    "# RAW FCP Template: 0000000a2fe2040005ff5501020000\n"
                    "update_binary 989900000000000010f3\n"
                    "# directory: MF/DF.TELECOM/EF.ADN (3f00/7f10/6f3a)\n"
                    "# RAW FCP Template: 000000246f3a040011f02201020112\n"
                    "update_record 1 416e6eff038121f3ffffffffffffffffffff\n"
                    "update_record 2 ffffffffffffffffffffffffffffffffffff\n", encoding="utf-16")
    before = dump.read_bytes()
    ada = serve("--card", dump).admin
    book = ada.sync("8999000000000000013")["global"]["url"]
    assert ada.contacts(book) == [Contact("Ann", "123")]
    ada.request("PUT", book + "new.vcf", someone(1).vcard(), {"Content-Type": "text/vcard"}).expect(403)
    assert dump.read_bytes() == before


def test_a_bad_image_stops_the_server_from_starting(simbook, tmp_path):
    (tmp_path / "card.json").write_text('{"format": "simbook-card-image", "version": 9}')
    done = simbook("serve", "--listen", f"127.0.0.1:{free_port()}", "--card", "card.json", status=1)
    assert "card.json: the image has version 9" in done.stderr


def test_an_import_beside_a_server_on_the_same_store_loses_nothing(server, ada, reader, new_card, tmp_path):
    """Without counters, only the reset after the import tells the server that its snapshot is stale."""
    card = new_card("no-counters", people(2))
    (tmp_path / "more.vcf").write_text("".join(contact.vcard() for contact in people(8, first=3)))

    def change_the_book_meanwhile(insertion):
        if len(insertion.writes) == 1:
            ada.add(book, someone(2))
    with reader.insert(card, change_the_book_meanwhile):
        book = ada.sync(card.iccid)["global"]["url"]
        server.command("import", "more.vcf")
        wait_until(lambda: card.contacts() == people(11), "both changes to reach the card")
        assert ada.contacts(book) == people(11)
