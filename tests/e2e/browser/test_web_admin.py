"""Users, tokens, directories, webhooks and the audit log."""
from harness.server import PASSWORD
from harness.vcards import Contact, people


def test_a_user_is_added_changes_their_password_and_shows_in_the_audit_log(server, page):
    page.log_in(server.url + "/#/admin")
    page.click("Add a user")
    page.fill("User name", "ada")
    page.fill("Password", PASSWORD)
    page.click("Add")
    page.sees("already")
    page.was_refused(409)
    page.fill("User name", "bob")
    page.click("Add")
    page.sees("Edit", "bob")
    page.check("users")

    page.click("Audit log")
    page.fill("Subject", "bob")
    page.press("Enter")
    page.misses("command line")
    page.sees("user.add")
    page.check("audit")

    page.click("Account")
    page.tolerate("status of 401")
    page.click("Log out")
    page.sees("User name")
    page.log_in(server.url + "/#/account", "bob")
    page.sees("No tokens yet")
    page.check("account")
    page.click("Change password")
    page.fill("Current password", "a guess")
    page.fill("New password", "another password")
    page.press("Enter")
    page.sees("not your current password")
    page.was_refused(403)
    page.fill("Current password", PASSWORD)
    page.press("Enter")
    page.sees("Log in again")
    assert server.client("bob", "another password").api("GET", "/session")["user"] == "bob"


def test_a_user_is_disabled_and_removed(server, page):
    bob = server.add_user("bob")
    page.log_in(server.url + "/#/admin")
    page.click("Edit", "bob")
    page.click("Disabled")
    page.click("Save")
    page.sees("Disabled", "bob")
    bob.rest("GET", "/session").expect(401)
    page.click("Remove", "bob")
    page.click("Remove")
    page.sees("Add a user")
    page.misses("bob")
    server.admin.rest("GET", "/users/bob").expect(404)


def test_a_token_is_made_and_revoked(server, page):
    page.log_in(server.url + "/#/admin/tokens")
    page.click("Make a token")
    page.fill("Name", "Backups")
    page.fill("Last day", "2099-12-31")
    page.check("new-token")
    page.click("Make token")
    page.sees("shown only now")
    program = server.client(None, token=page.texts("code")[-1])
    program.rest("GET", "/cards").expect(200)
    program.rest("POST", "/books", {"name": "Mine"}).expect(403)
    page.click("Done")
    page.sees("Valid until 31 Dec 2099")
    page.check("tokens")
    page.click("Revoke", "Backups")
    page.click("Revoke")
    page.sees("No tokens yet")
    program.rest("GET", "/cards").expect(401)


def test_a_directory_is_rolled_out(serve, new_card, page):
    roomy, full = new_card("standard"), new_card("tiny", people(2))
    server = serve("--card", roomy, "--card", full)
    server.admin.api("POST", "/cards", {"iccid": "8999000000000000991"})
    server.admin.api("PATCH", "/cards/bulk", {"iccids": [roomy.iccid, full.iccid, "8999000000000000991"],
                                              "label": "Vans"})
    page.log_in(server.url + "/#/admin/directories")
    page.click("New directory")
    page.fill("Name", "Company")
    page.press("Enter")
    page.sees("No contacts yet")
    page.check("empty-book")
    page.drop("depot.vcf", Contact("Depot", "01632960001").vcard())
    page.sees("New", "Depot")
    page.click("Import")
    page.sees("1 contact added")

    page.click("Administration")
    page.click("Directories")
    page.click("Put on cards")
    page.fill("All cards with this label", "Vans")
    page.press("Enter")
    for progress in ["1 up to date", "1 pending", "1 short of room"]:
        page.sees(progress)
    page.check("directories")
    assert roomy.contacts() == [Contact("Depot", "01632960001")]

    page.click("Show cards")
    page.sees("up to date")
    page.check("roll-out")
    page.click("8999", "up to date")
    page.click("Depot")
    page.sees("can be changed only there")
    page.misses("Delete")
    page.check("read-only")

    page.open(server.url + "/#/admin/directories")
    page.click("Take off", "Company")
    page.click("Take off")
    page.sees("0 cards")
    server.admin.sync(roomy.iccid)
    assert roomy.contacts() == []


def test_a_webhook_shows_its_trouble(server, page):
    page.log_in(server.url + "/#/admin/webhooks")
    page.click("Add a webhook")
    page.fill("Address", server.url + "/no-such-receiver")
    page.click("A card is removed")
    page.click("Save")
    page.sees("whsec_")
    page.click("Done")
    [webhook] = server.admin.api("GET", "/webhooks")["items"]
    assert "book.changed" in webhook["types"] and "card.removed" not in webhook["types"]

    server.admin.add(server.admin.make_book("club"), Contact("Ann"))
    page.sees("Failing")
    page.check("webhooks")
    page.click("Pause")
    page.sees("Paused")
    page.click("Remove")
    page.click("Remove")
    page.sees("No webhooks yet")
