"""Users, tokens, device passwords and the web page's cookie."""
from datetime import datetime, timedelta, timezone
from http.cookies import SimpleCookie

import pytest

from harness.rest import everything, names, new_book, refusal, stored_bytes, with_token
from harness.server import PASSWORD
from harness.waiting import wait_until


def offer(server, password, headers=None):
    return server.anonymous.rest("POST", "/session", {"user": "ada", "password": password}, headers)


def log_in(server, headers=None):
    """A client with the cookie, as the page is; and the cookie."""
    reply = offer(server, PASSWORD, headers).expect(200)
    [cookie] = SimpleCookie(reply.headers["Set-Cookie"]).values()
    page = server.client(None)
    page.headers = {"Cookie": f"{cookie.key}={cookie.value}", "Origin": server.url}
    return page, cookie


@pytest.mark.both_engines
def test_a_user_from_start_to_end(server, ada):
    made = ada.rest("POST", "/users", {"name": "bob+1", "password": PASSWORD}).expect(201)
    assert ada.request("GET", made.headers["Location"]).json == made.json
    assert ada.rest("POST", "/users", {"name": "bob+1", "password": PASSWORD}).status == 409
    assert refusal(ada.rest("POST", "/users", {"name": "cy", "password": "short"})) == (400, "password")
    assert names(ada, "/users?limit=1") == ["ada", "bob+1"]

    bob = server.client("bob+1")
    assert bob.rest("PATCH", "/users/bob+1", {"admin": True}).status == 403
    bob.api("PATCH", "/users/bob+1", {"password": "another long phrase"})
    assert bob.rest("GET", "/session").status == 401
    assert ada.rest("PATCH", "/users/ada", {"admin": False}).status == 409
    ada.api("DELETE", "/users/bob+1")
    assert names(ada, "/users") == ["ada"]


@pytest.mark.both_engines
def test_a_token_works_until_it_is_revoked(server, ada):
    token = ada.api("POST", "/tokens", {"name": "billing", "scope": "write"})
    program = server.client(None, token=token["token"])
    new_book(program)
    assert program.propfind("/dav/books/ada/", "<D:displayname/>").status == 207
    [listed] = everything(ada, "/tokens")
    assert listed["token"] is None and listed["last_used"]
    assert token["token"].encode() not in stored_bytes(server)
    assert everything(ada, "/audit?action=book.add")[0]["who"] == "ada (billing)"
    ada.api("DELETE", f"/tokens/{token['id']}")
    assert program.rest("GET", "/books").status == 401


def test_a_token_expires(server, ada):
    soon = datetime.now(timezone(timedelta(hours=-7))) + timedelta(seconds=2)
    program = with_token(server, ada, "read", expires=soon.isoformat())
    wait_until(lambda: program.rest("GET", "/books").status == 401, "the token's end")
    assert datetime.now(timezone.utc) >= soon - timedelta(milliseconds=1)
    got = refusal(ada.rest("POST", "/tokens", {"name": "t", "scope": "read", "expires": soon.isoformat()}))
    assert got == (400, "expires")


def test_a_token_never_has_more_rights_than_its_user(server, ada):
    bob = server.add_user("bob")
    for scope in ("admin", "agent"):
        assert refusal(bob.rest("POST", "/tokens", {"name": "t", "scope": scope})) == (403, "scope")
    assert refusal(bob.rest("POST", "/tokens", {"name": "t", "scope": "root"})) == (400, "scope")
    got = refusal(bob.rest("POST", "/tokens", {"name": "t", "scope": "read", "user": "ada"}))
    assert got == (400, "user")

    ada.api("PATCH", "/users/bob", {"admin": True})
    program = with_token(server, ada, "admin", user="bob")
    assert program.rest("GET", "/users").status == 200
    ada.api("PATCH", "/users/bob", {"admin": False})
    assert program.rest("GET", "/users").status == 403
    ada.api("PATCH", "/users/bob", {"disabled": True})
    assert program.rest("GET", "/books").status == 401


def test_a_device_password_works_until_it_is_revoked(server, ada):
    device = ada.api("POST", "/device-passwords", {"name": "iPhone", "book": new_book(ada)})
    phone = server.client(device["username"], device["password"])
    assert device["url"] == server.url + "/dav/"
    assert phone.propfind("/dav/", "<D:current-user-principal/>").status == 207
    assert offer(server, device["password"]).status == 401
    assert [(item["name"], item["password"]) for item in everything(ada, "/device-passwords")] == [
        ("iPhone", None)]
    ada.api("DELETE", f"/device-passwords/{device['id']}")
    assert phone.propfind("/dav/", "<D:current-user-principal/>").status == 401


@pytest.mark.both_engines
def test_a_cookie_lasts_until_logout_or_a_new_password(server, ada):
    (page, cookie), (other, _) = log_in(server), log_in(server)
    assert (cookie["httponly"], cookie["samesite"], cookie["secure"]) == (True, "Strict", "")
    assert cookie.value.encode() not in stored_bytes(server)
    server.restart()
    assert page.api("GET", "/session")["user"] == "ada"
    assert page.propfind("/dav/", "<D:displayname/>").status == 401
    page.api("DELETE", "/session")
    assert (page.rest("GET", "/session").status, other.rest("GET", "/session").status) == (401, 200)
    ada.api("PATCH", "/users/ada", {"password": "another long phrase"})
    assert other.rest("GET", "/session").status == 401


def test_a_cookie_alone_cannot_change_its_users_password(server, ada):
    page, _ = log_in(server)
    device = ada.api("POST", "/device-passwords", {"name": "phone"})

    def change(**members):
        return page.rest("PATCH", "/users/ada", {"password": "another long phrase", **members})
    assert refusal(change()) == (400, "current_password")
    assert refusal(change(admin=True)) == (400, "current_password")
    for wrong in ("a guess", device["password"]):
        assert refusal(change(current_password=wrong)) == (403, "current_password")
    assert offer(server, "another long phrase").status == 401
    change(current_password=PASSWORD).expect(200)
    assert offer(server, "another long phrase").status == 200


def test_a_cookie_is_secure_behind_https(serve):
    server = serve("--trusted-proxy", "127.0.0.1")
    assert log_in(server, headers={"X-Forwarded-Proto": "https"})[1]["secure"]


def test_the_page_is_never_asked_for_basic_credentials(server):
    def challenges(reply):
        return [value.split()[0] for value in reply.expect(401).headers.get_all("WWW-Authenticate")]
    assert "Basic" in challenges(server.anonymous.rest("GET", "/session"))
    assert challenges(server.anonymous.rest("GET", "/session", headers={"X-Requested-With": "simbook"})) == [
        "Bearer"]
    assert challenges(offer(server, "wrong")) == ["Bearer"]


def test_another_site_cannot_change_anything(server, ada):
    page, _ = log_in(server)
    del page.headers["Origin"]
    foreign = [{"Origin": "https://example.org"}, {"Origin": "null"}, {"Sec-Fetch-Site": "cross-site"},
               {"Sec-Fetch-Site": "same-site", "Origin": server.url}]
    for headers in foreign:
        for client in (page, ada):  # a browser also remembers Basic credentials
            assert client.rest("POST", "/books", {"name": "x"}, headers).status == 403
        assert offer(server, PASSWORD, headers).status == 403
    assert page.rest("POST", "/books", {"name": "x"}).status == 403
    assert everything(page, "/books") == []
    page.api("POST", "/books", {"name": "x"}, {"Sec-Fetch-Site": "same-origin"})
    page.api("POST", "/books", {"name": "y"}, {"Origin": server.url})
