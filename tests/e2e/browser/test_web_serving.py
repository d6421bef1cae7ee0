"""How the page is served and guarded, and logging in."""
import re

from harness.server import PASSWORD
from harness.vcards import people


def test_the_page_is_open_to_all_under_a_strict_policy(server):
    reply = server.anonymous.request("GET", "/").expect(200)
    policy = dict(part.split(" ", 1) for part in reply.headers["Content-Security-Policy"].split("; "))
    assert policy["default-src"] == policy["frame-ancestors"] == policy["base-uri"] == "'none'"
    assert set(policy.values()) == {"'none'", "'self'", "'script'"}
    assert reply.headers["Cache-Control"] == "no-cache"
    server.anonymous.propfind("/", "<D:current-user-principal/>").expect(401)
    server.admin.propfind("/", "<D:current-user-principal/>").expect(207)


def test_its_files_may_be_kept_for_good(server):
    links = re.findall(r'(?:href|src)="([^"]+)"', server.anonymous.get("/"))
    replies = [server.anonymous.request("GET", "/" + link).expect(200) for link in links]
    assert {reply.headers.get_content_type() for reply in replies} == {
        "text/css", "text/javascript", "image/svg+xml"}
    assert all("immutable" in reply.headers["Cache-Control"] for reply in replies)

    folder = "/" + links[0].rpartition("/")[0]
    for path in ["/web/", "/web/000000000000/main.js", folder, folder + "/index.html", folder + "/none.js"]:
        assert server.anonymous.request("GET", path).expect(404).headers["Cache-Control"] == "no-store"


def test_logging_in_and_out(server, page):
    page.open(server.url + "/#/admin/tokens")
    page.fill("User name", "ada")
    page.fill("Password", "not the password")
    page.press("Enter")
    page.sees("wrong")
    page.was_refused(401)
    page.check("login")

    page.fill("Password", PASSWORD)
    page.press("Enter")
    page.sees("No tokens yet")
    [cookie] = page.cookies()
    assert cookie["httpOnly"] and cookie["sameSite"] == "Strict"

    page.reload()
    page.click("Cards")
    page.sees("No card reader was found")
    page.check("home-empty")
    page.open(server.url + "/#/nowhere")
    page.sees("Nothing is here")
    page.click("Account")
    page.sees("Your account")
    page.tolerate("status of 401")
    page.click("Log out")
    page.sees("User name")
    assert page.cookies() == []


def test_a_login_that_has_ended_leads_back_to_the_form(server, page):
    server.add_user("bob")
    page.log_in(server.url, "bob")
    page.sees("None of your cards is in a reader")
    page.misses("Administration")
    server.admin.api("PATCH", "/users/bob", {"disabled": True})
    page.sees("Your login has ended")
    page.tolerate("status of 401")


def test_the_page_says_when_the_server_is_away_and_catches_up(server, page):
    page.log_in(server.url)
    page.sees("No card reader was found")
    server.stop()
    page.sees("what you see may be out of date")
    server.start()
    server.admin.api("POST", "/books", {"name": "Choir"})
    page.sees("Choir")
    page.misses("out of date")
    page.tolerate("net::ERR_")


def test_under_a_path_prefix(serve, new_card, page):
    server = serve("--prefix", "/sim/book", "--card", new_card("standard", people(1)))
    page.log_in(server.url + "/sim/book")
    page.click("Contacts")
    page.sees("Ann 0")
    page.click("Connect")
    page.click("Connect a device")
    page.fill("Name of the device", "Tablet")
    page.press("Enter")
    page.sees(server.url + "/sim/book/")
    fetched = page.evaluate("performance.getEntriesByType('resource').map(({ name }) => name)")
    assert fetched and all(url.startswith(server.url + "/sim/book/") for url in fetched)
