"""Reports that are read from a card and not stored: inspect, calls and messages. And the calendars."""
import csv
import datetime
import io
import json

import vobject

from harness.card import TELECOM
from harness.vcards import Contact, people

PIN = "9081"
PHONEBOOK = TELECOM + "/5F3A"
IMSI = "001010123456789"  # of the profile "full", as is all else that these tests do not write
CALLER = "+447700900000"


def inspect(simbook, card, *options, **keywords):
    return json.loads(simbook("inspect", "--card", card, "--json", *options, **keywords).stdout)


def table(text):
    return list(csv.DictReader(io.StringIO(text.removeprefix("\ufeff"))))


def test_the_report_decodes_the_card(simbook, new_card):
    card = new_card("full", people(3))
    report = inspect(simbook, card)
    assert (report["iccid"], report["provider"], report["identity"]) == (card.iccid, "Example", None)
    assert [application["kind"] for application in report["applications"]] == ["usim"]
    assert report["pin2"] == {"enabled": True, "tries_left": 3, "puk_tries_left": 10}
    assert report["administrative_data"]["mnc_digits"] == 2
    assert report["cell_broadcast"] == {"data_download": [0x1000],
                                        "ranges": [{"first": 0x1112, "last": 0x111B}]}
    assert report["sms_centres"] == ["sip:smsc@example.org"]
    assert report["other_files"][0] == {"name": "EF_SUME", "record": 1, "hex": "85044d656e75" + "ff" * 10}
    assert ("pin", "pin2") in [(rule["read"], rule["update"]) for rule in report["access_rules"]]

    book = report["books"][0]
    assert " ".join(book["kind"] for book in report["books"]) == "global ice msisdn fdn bdn sdn ecc"
    assert book["pbid"] == card.image().records("3F00/2FE2")[0].hex() + "00000000"
    assert (book["cc"], book["used"], book["slots"], book["faults"]) == (3, 3, "###" + "." * 247, [])
    used = {file["name"]: file["used"] for file in book["files"] if file["used"]}
    assert used == {"EF_ADN": 3, "EF_UID": 3}
    assert [[file["name"] for file in book["files"]][:2] for book in report["books"][2:6]] == [
        ["EF_MSISDN", "EF_EXT5"], ["EF_FDN", "EF_EXT2"], ["EF_BDN", "EF_EXT4"], ["EF_SDN", "EF_EXT3"]]


def test_identity_shows_only_when_asked_for(simbook, new_card):
    card = new_card("full", [Contact("Ann", "123456")])
    plain = simbook("inspect", "--card", card).stdout
    assert f"ICCID: {card.iccid}" in plain and "EF_ADN" in plain
    assert not any(secret in plain for secret in [IMSI, "MCC", "Ann", "123456"])

    image = card.image()
    image.records(image.usim + "/6F7E")[0][:] = bytes.fromhex("9d18d3ee 130062 2037 ff 02")
    image.save()
    identity = inspect(simbook, card, "--identity")["identity"]
    assert identity["imsi"] == IMSI
    assert identity["location"] == {"status": "network not allowed", "tmsi": "9d18d3ee", "mcc": "310",
                                    "mnc": "260", "lac": 0x2037}
    assert [identity["packet_location"][key] for key in ["mcc", "mnc", "lac", "rac"]] == ["001", "01", 1, 2]


def test_faults_in_links_are_found(simbook, new_card):
    card = new_card("standard", [Contact("Ann", "123", emails=("a@example.org",))])
    image = card.image()
    image.records(PHONEBOOK + "/4F50")[0][-1] = 9
    image.records(PHONEBOOK + "/4F4A")[2][:3] = bytes.fromhex("020121")
    image.save()
    assert sorted(inspect(simbook, card)["books"][0]["faults"]) == [
        "EF_EMAIL 4F50 record 1: EF_IAP record 1 points to it, but it links back to another entry",
        "EF_EMAIL 4F50 record 1: it is filled, but belongs to no entry",
        "EF_EXT1 4F4A record 3: it is filled, but belongs to no entry",
    ]


def test_a_locked_card_shows_what_it_can_and_the_trace_no_pin(simbook, new_card):
    card = new_card("full", people(1), "--pin", PIN)
    report = inspect(simbook, card)
    assert (report["locked"], report["pin"]["tries_left"], report["provider"]) == (True, 3, "Example")
    assert (report["books"][0]["withheld"], report["books"][0]["used"]) == (True, None)

    done = simbook("inspect", "--card", card, "--json", "--trace", env={"SIMBOOK_PIN": PIN})
    assert json.loads(done.stdout)["books"][0]["used"] == 1
    trace = done.stderr.replace(" ", "").lower()
    assert "00200001" in trace and PIN.encode().hex() not in trace


def test_calls_and_messages_of_a_2g_sim(simbook, new_card):
    card = new_card("2g")
    [call] = table(simbook("calls", "--card", card, "--format", "csv").stdout)
    assert (call["kind"], call["number"], call["time"]) == ("dialled", "'" + CALLER, "")
    [message] = json.loads(simbook("messages", "--card", card, "--format", "json").stdout)["messages"]
    assert (message["sender"], message["text"]) == (CALLER, "Hello")
    assert message["time"] == "2024-05-06T07:08:09+00:00"
    assert "Hello" in simbook("messages", "--card", card).stdout


def test_rest_reads_the_card_and_stores_none_of_it(serve, new_card):
    card = new_card("full", [Contact("Ann", CALLER)])
    image = card.image()
    image.records(image.usim + "/6F80")[0][-3:] = bytes([0, 1, 1])
    image.save()
    server = serve("--card", card)
    ada, path = server.admin, f"/cards/{card.iccid}"
    ada.sync(card.iccid)

    calls = ada.api("GET", path + "/calls")["calls"]
    summary = [(call["kind"], call["name"], call["seconds"]) for call in calls]
    assert summary == [("outgoing", "", 125), ("incoming", "Ann", 60)]
    [message] = table(ada.rest("GET", path + "/messages?format=csv").expect(200).text)
    assert message["text"] == "Hello"
    assert ada.api("GET", path + "/inspect")["identity"] is None
    assert ada.api("GET", path + "/inspect?identity=true")["identity"]["imsi"] == IMSI
    event = vobject.readOne(ada.rest("GET", path + "/calls.ics").expect(200).text).vevent_list[1]
    assert (event.summary.value, event.duration.value) == ("Call from Ann", datetime.timedelta(seconds=60))
    assert event.dtstart.value == datetime.datetime(2024, 5, 6, 7, 8, 9, tzinfo=datetime.timezone.utc)

    eve = server.add_user("eve")
    for report in ["inspect", "calls", "calls.ics", "messages"]:
        eve.rest("GET", f"{path}/{report}").expect(404)
    stored = ada.rest("GET", path + "/first-snapshot").expect(200).text
    assert not any(f'/{fid}"' in stored for fid in ["6F07", "6F7E", "6F73", "6F3C", "6F80", "6F81"])
    assert IMSI not in server.log and "Hello" not in server.log


def test_an_absent_card_cannot_be_read(ada):
    ada.api("POST", "/cards", {"iccid": "8999000000000000017"})
    ada.rest("GET", "/cards/8999000000000000017/messages").expect(409)


def test_a_calendar_program_subscribes_to_birthdays(server, ada):
    book, other = (ada.api("POST", "/books", {"name": name}) for name in ["Family", "Work"])
    ada.add(book["url"], Contact("Lee; Ann"), "BDAY:1980-02-29")
    password = ada.api("POST", "/device-passwords", {"name": "Calendar", "book": book["id"]})["password"]
    program = server.client(ada.user, password)
    calendar = program.rest("GET", f"/books/{book['id']}/birthdays.ics").expect(200).text
    [event] = vobject.readOne(calendar).vevent_list
    assert event.summary.value == "Birthday: Lee; Ann (1980)"
    days = event.getrruleset().between(datetime.datetime(2023, 1, 1), datetime.datetime(2025, 1, 1))
    assert [day.date().isoformat() for day in days] == ["2023-02-28", "2024-02-29"]
    program.rest("GET", f"/books/{other['id']}/birthdays.ics").expect(404)
