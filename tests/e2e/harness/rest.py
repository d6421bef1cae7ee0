"""Short ways to set things up and look at them through the API."""


def everything(client, path):
    """The items of all pages."""
    items, cursor = [], ""
    while cursor is not None:
        page = client.api("GET", f"{path}{'&' if '?' in path else '?'}cursor={cursor}")
        items, cursor = items + page["items"], page["next"]
    return items


def names(client, path):
    return [item["name"] for item in everything(client, path)]


def refusal(reply):
    """The status of a problem, and the field that it names."""
    return reply.status, reply.json.get("field")


def new_book(client, name="Book", contacts=()):
    """The id of a plain book."""
    book = client.api("POST", "/books", {"name": name})
    for contact in contacts:
        client.add(book["url"], contact)
    return book["id"]


def with_token(server, client, scope, **more):
    made = client.api("POST", "/tokens", {"name": scope, "scope": scope, **more})
    return server.client(None, token=made["token"])


def stored_bytes(server):
    """Every file of an SQLite store, free pages and log included."""
    return b"".join(path.read_bytes() for path in server.data.rglob("*") if path.is_file())
