"""Fixed, barred, service, own and emergency numbers are books like any other, within the card's access rules.
"""
import pytest

from harness.card import PIN2
from harness.client import VCARD
from harness.vcards import Contact

DOCTOR, SCHOOL = Contact("Doctor", "+447700900461"), Contact("School", "01134960123")
CONFERENCE = Contact("Conference", "+12025550150,,123456789012345#")  # goes on in an extension file
KINDS = {"full": ["fdn", "bdn", "sdn", "msisdn", "ice"], "2g": ["fdn", "sdn", "msisdn"]}


@pytest.fixture
def serve_card(serve, new_card):
    """Serves a card with only DOCTOR in each further book. Gives the card, a client and its books."""
    def start(profile="full"):
        card = new_card(profile)
        for kind in KINDS[profile]:
            book = card.book(kind)
            book.remove(*(preset.name for preset in book.contacts()))
            book.add(DOCTOR)
        ada = serve("--card", card).admin
        return card, ada, ada.sync(card.iccid)
    return start


def give_pin2(ada, card):
    ada.api("POST", f"/cards/{card.iccid}/pin", {"pin2": PIN2})


@pytest.mark.parametrize("profile", KINDS)
def test_each_file_is_a_book(serve_card, profile):
    card, ada, books = serve_card(profile)
    listing = ada.propfind("/dav/books/ada/", "<D:displayname/>", depth=1).expect(207).text
    for kind in KINDS[profile]:
        assert books[kind]["id"] == f"{card.iccid}-{kind}" and books[kind]["url"] in listing
        assert ada.contacts(books[kind]["url"]) == [DOCTOR]
        assert Contact.all_in(ada.rest("GET", f"/books/{books[kind]['id']}/export").text) == [DOCTOR]
    assert ada.contacts(books["global"]["url"]) == []


@pytest.mark.parametrize("profile, kind", [("full", "fdn"), ("full", "bdn"), ("2g", "fdn")])
def test_what_needs_pin2_waits_without_holding_up_the_rest(serve_card, profile, kind):
    card, ada, books = serve_card(profile)
    ada.add(books[kind]["url"], CONFERENCE)
    ada.add(books["global"]["url"], SCHOOL)
    books = ada.sync(card.iccid)
    assert (books[kind]["pending"], books["global"]["pending"]) == (1, 0)
    assert (card.contacts(kind), card.contacts()) == ([DOCTOR], [SCHOOL])
    assert card.tries_left("pin2") == 3

    give_pin2(ada, card)
    assert ada.sync(card.iccid)[kind]["pending"] == 0
    assert card.contacts(kind) == [CONFERENCE, DOCTOR]


@pytest.mark.parametrize("kind", ["sdn", "ecc"])
def test_what_needs_adm_is_read_only(simbook, serve_card, new_card, tmp_path, kind):
    card, ada, books = serve_card()
    book, before = books[kind], ada.vcards(books[kind]["url"])
    ada.request("PUT", book["url"] + "school.vcf", SCHOOL.vcard(), VCARD).expect(403)
    ada.request("DELETE", next(iter(before))).expect(403)
    ada.request("POST", f"/api/v1/books/{book['id']}/import", SCHOOL.vcard(), VCARD).expect(403)
    assert ada.vcards(book["url"]) == before

    (tmp_path / "school.vcf").write_text(SCHOOL.vcard())
    assert "read-only" in simbook("import", "school.vcf", "--card", new_card("full"), "--book", kind,
                                  status=1).stderr


def test_emergency_call_codes(serve_card):
    _, ada, books = serve_card()
    assert "112" in [contact.number for contact in ada.contacts(books["ecc"]["url"])]


@pytest.mark.parametrize("kind", ["ice", "msisdn"])
def test_editing_through_rest(serve_card, kind):
    card, ada, books = serve_card()
    ada.delete(ada.href(books[kind]["url"], DOCTOR.name))
    ada.request("POST", f"/api/v1/books/{books[kind]['id']}/import", "Name,Phone\nSchool,01134960123\n",
                {"Content-Type": "text/csv"}).expect()
    ada.sync(card.iccid)
    assert card.contacts(kind) == [SCHOOL]


@pytest.mark.parametrize("kind", ["fdn", "ice"])
def test_a_directory_can_feed_a_further_book(serve_card, kind):
    card, ada, _ = serve_card()
    directory = ada.api("POST", "/books", {"name": "Allowed numbers"})
    ada.add(directory["url"], SCHOOL)
    attachment = f"/cards/{card.iccid}/directories/{directory['id']}?kind={kind}"
    give_pin2(ada, card)

    ada.api("PUT", attachment)
    ada.sync(card.iccid)
    assert (card.contacts(kind), card.contacts()) == ([DOCTOR, SCHOOL], [])
    ada.api("DELETE", attachment)
    ada.sync(card.iccid)
    assert card.contacts(kind) == [DOCTOR]


@pytest.mark.parametrize("profile", KINDS)
def test_import_and_export_of_fixed_numbers(simbook, new_card, tmp_path, profile):
    card = new_card(profile)
    (tmp_path / "allowed.vcf").write_text(CONFERENCE.vcard() + DOCTOR.vcard())
    fixed_numbers = ["--card", card, "--book", "fdn"]
    assert "PIN2" in simbook("import", "allowed.vcf", *fixed_numbers, status=1).stderr
    assert card.contacts("fdn") == []

    simbook("import", "allowed.vcf", *fixed_numbers, env={"SIMBOOK_PIN2": PIN2})
    assert card.contacts("fdn") == [CONFERENCE, DOCTOR]
    assert Contact.all_in(simbook("export", *fixed_numbers).stdout) == [CONFERENCE, DOCTOR]
