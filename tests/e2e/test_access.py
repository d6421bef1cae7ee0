"""Every route, as nobody, as another user and with each kind of token. The API's routes come from the OpenAPI
document, and routes_test.c sees to it that those and OTHER_ROUTES are the whole route table."""
import contextlib
import re

import pytest

from harness import openapi
from harness.client import NAMESPACES
from harness.rest import everything, new_book, refusal, with_token
from harness.vcards import Contact

SECRET = Contact("Quentin Rare", "+447700900777")
DAV_READS = ["OPTIONS", "GET", "HEAD", "PROPFIND", "REPORT"]
OTHER_ROUTES = [
    "GET /healthz", "GET /metrics", "GET /.well-known/carddav", "OPTIONS /", "PROPFIND /",
    "POST /syncml", "GET /",
    *(method + " /dav/books/{name}/{id}/" for method in DAV_READS + ["DELETE", "PROPPATCH"]),
    *(method + " /dav/books/{name}/{id}/{href}" for method in DAV_READS + ["PUT", "DELETE", "COPY", "MOVE"]),
    "MKCOL /dav/books/{name}/new/",
]

# What each route should need, stated apart from the program. The first match counts.
NEEDS = [
    (r"GET /(|healthz|\.well-known/carddav|api/v1/openapi\.json)$", "nothing"),
    (r"POST /(syncml|api/v1/session)$", "nothing"),  # they have logins of their own
    (r"\w+ /api/v1/agent", "agent"),
    (r"\w+ /api/v1/(webhooks|audit|users$)|DELETE /api/v1/users/|POST /api/v1/cards(/bulk)?$", "admin"),
    (r"\w+ /api/v1/(tokens|device-passwords|.*devices)|PATCH /api/v1/users/", "account"),
    (rf"({'|'.join(DAV_READS)}) |POST .*/preview$|DELETE /api/v1/session$", "read"),
    (r"", "write"),
]
GRANTS = {
    "read": {"read"},
    "write": {"read", "write"},
    "agent": {"agent"},
    "admin": {"read", "write", "account", "admin", "agent"},
}


def routes():
    api = [f"{method.upper()} {openapi.API}{path}"
           for path, operations in openapi.document()["paths"].items() for method in operations]
    return [(route, next(needs for pattern, needs in NEEDS if re.match(pattern, route)))
            for route in api + OTHER_ROUTES]


class Nothing(dict):
    """Path parameters that name nothing, so that a caller who is let in can do no harm."""

    def __missing__(self, name):
        return "404404"


def call(client, route, parameters):
    """The status, and the body unless it is an endless stream."""
    method, template = route.split()
    body = f"<D:propfind {NAMESPACES}><D:allprop/></D:propfind>" if method == "PROPFIND" else None
    path = template.format_map(parameters)
    headers = {**client.headers, "Depth": "1"}
    if method in ("COPY", "MOVE"):
        headers.update(Depth="0", Destination=path + "2")
    with contextlib.closing(client.connect()) as connection:
        connection.request(method, path, body, headers)
        response = connection.getresponse()
        is_stream = response.headers.get_content_type() == "text/event-stream"
        return response.status, b"" if is_stream else response.read()


@pytest.fixture
def owned(serve, new_card):
    """A server, and path parameters that name what its administrator owns."""
    card = new_card("full", [SECRET])
    server = serve("--card", card)
    ada = server.admin
    ada.sync(card.iccid)
    [contact] = everything(ada, f"/books/{card.iccid}/contacts?q=Quentin")
    return server, Nothing(
        name="ada", iccid=card.iccid, id=card.iccid, contact=contact["id"],
        href=contact["url"].rpartition("/")[2],
        version=everything(ada, f"/books/{card.iccid}/history")[0]["id"],
        token=ada.api("POST", "/tokens", {"name": SECRET.name, "scope": "read"})["id"],
        device=ada.api("POST", "/device-passwords", {"name": SECRET.name})["id"],
        webhook=ada.api("POST", "/webhooks", {"url": server.url + "/nothing", "paused": True})["id"])


@contextlib.contextmanager
def nothing_changes(server):
    before = server.admin.api("GET", "/audit?limit=1")
    yield
    assert server.admin.api("GET", "/audit?limit=1") == before


def test_nobody_gets_in(owned):
    server, parameters = owned
    with_cookie = server.client(None)
    with_cookie.headers = {"Cookie": "simbook_session=" + "0" * 48, "Origin": server.url}
    with nothing_changes(server):
        for client in (server.anonymous, server.client(None, token="simbook_" + "0" * 40), with_cookie):
            for route, needs in routes():
                assert (call(client, route, parameters)[0] == 401) == (needs != "nothing"), route


def test_another_user_learns_nothing_and_changes_nothing(owned):
    server, parameters = owned
    eve, plain = server.add_user("eve"), new_book(server.admin, SECRET.name, [SECRET])
    with nothing_changes(server):
        for book in (parameters["id"], plain):
            for route, needs in routes():
                status, body = call(eve, route, Nothing(parameters, id=book))
                if needs in ("admin", "agent") or route == "GET /metrics":
                    assert status == 403, route
                elif "{" in route and not route.startswith("OPTIONS"):
                    assert status in (403, 404), route
                assert b"Quentin" not in body, route
                assert status >= 400 or parameters["iccid"].encode() not in body, route


def test_another_user_cannot_name_it_in_a_body_either(owned):
    server, parameters = owned
    eve, iccid = server.add_user("eve"), parameters["iccid"]
    book = new_book(eve, "Eve's", [Contact("Eve")])
    with nothing_changes(server):
        for method, path, body, field in [
                ("POST", f"/directories/{book}/attach", {"iccids": [iccid]}, "iccids[0]"),
                ("PATCH", "/cards/bulk", {"iccids": [iccid], "owner": "eve"}, "iccids[0]"),
                ("POST", f"/books/{book}/copy", {"to": iccid}, "to"),
                ("POST", "/device-passwords", {"name": "x", "book": iccid}, "book"),
                ("GET", "/contacts?owner=ada", None, "owner")]:
            assert refusal(eve.rest(method, path, body)) == (400, field), path
        assert eve.rest("GET", f"/books/{book}/history/{parameters['version']}").status == 404
        assert eve.rest("POST", f"/books/{book}/history/{parameters['version']}/restore").status == 404
        assert eve.rest("GET", f"/books/{book}/contacts/{parameters['contact']}").status == 404
        assert eve.api("GET", f"/books/{book}/history?contact={parameters['contact']}")["items"] == []


def test_each_token_opens_its_own_routes_alone(owned):
    server, parameters = owned
    for scope, granted in GRANTS.items():
        client = with_token(server, server.admin, scope)
        opened = [route for route, needs in routes() if needs == "nothing" or needs in granted]
        for route in opened:
            assert call(client, route, Nothing(name="ada"))[0] not in (401, 403, 500), (scope, route)
        with nothing_changes(server):
            for route, _ in routes():
                assert route in opened or call(client, route, parameters)[0] == 403, (scope, route)


def test_a_device_password_opens_only_carddav_and_calendar_feeds(owned):
    server, parameters = owned
    phone = server.client("ada", server.admin.api("POST", "/device-passwords", {"name": "phone"})["password"])
    with nothing_changes(server):
        for route, needs in routes():
            if needs != "nothing" and re.search(" /(api|metrics)", route) and not route.endswith(".ics"):
                assert call(phone, route, parameters)[0] in (401, 403), route
