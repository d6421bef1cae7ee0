"""Both ends of what the server tells unasked: a reader of event streams, and a receiver of webhooks."""
import http.server
import json
import threading
import time
from dataclasses import dataclass

from . import openapi
from .waiting import PATIENCE, wait_until

EVENT = {"$ref": "#/components/schemas/Event"}


class EventStream:
    def __init__(self, client, last_id=None):
        self.connection = client.connect()
        headers = {} if last_id is None else {"Last-Event-ID": str(last_id)}
        self.connection.request("GET", "/api/v1/events", headers={**client.headers, **headers})
        self.response = self.connection.getresponse()
        assert (self.response.status, self.response.headers.get_content_type()) == (200, "text/event-stream")
        opening = self.message()
        assert opening["event"] == "stream.opened"
        self.start, self.gap = int(opening["id"]), json.loads(opening["data"])["gap"]

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.connection.close()

    def message(self):
        """Its fields, or None at the end of the stream."""
        fields, deadline = {}, time.monotonic() + PATIENCE
        for line in self.response:
            assert time.monotonic() < deadline, "no event came"
            if line == b"\n" and fields:
                return fields
            name, _, value = line.decode().rstrip("\n").partition(": ")
            if value:
                fields[name] = value
        return None

    def next(self):
        message = self.message()
        event = json.loads(message["data"])
        openapi.check_value(event, EVENT)
        assert (message["id"], message["event"]) == (str(event["id"]), event["type"])
        return event

    def until(self, **wanted):
        """The events up to and with the first that has these values."""
        events = [self.next()]
        while not wanted.items() <= events[-1].items():
            events.append(self.next())
        return events


@dataclass
class Delivery:
    path: str
    headers: object
    body: bytes
    time: float

    @property
    def event(self):
        return json.loads(self.body)


class Handler(http.server.BaseHTTPRequestHandler):
    def do_POST(self):
        body = self.rfile.read(int(self.headers["Content-Length"]))
        status = self.server.statuses.pop(0) if self.server.statuses else 204
        self.server.deliveries.append(Delivery(self.path, self.headers, body, time.monotonic()))
        self.send_response(status)
        self.send_header("Location", self.server.url + "/elsewhere")
        self.end_headers()

    do_GET = do_POST

    def log_message(self, *_):
        pass


class Receiver(http.server.ThreadingHTTPServer):
    """Answers with `statuses` in turn, and then with 204. Use it in a `with` statement."""

    def __init__(self, *statuses):
        super().__init__(("127.0.0.1", 0), Handler)
        self.statuses, self.deliveries = list(statuses), []
        self.url = f"http://127.0.0.1:{self.server_port}"
        threading.Thread(target=self.serve_forever, args=[0.05], daemon=True).start()

    def __exit__(self, *_):
        self.shutdown()
        self.server_close()

    def wait_for(self, count):
        wait_until(lambda: len(self.deliveries) >= count, f"{count} deliveries")
        return self.deliveries
