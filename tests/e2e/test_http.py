"""The HTTP layer: limits, slow clients, TLS, IPv6, proxies, throttling and shutdown."""
import contextlib
import gzip
import http.client
import select
import signal
import socket
import ssl
import subprocess

import pytest

from harness.client import DAV, Client
from harness.server import PASSWORD
from harness.vcards import people, someone
from harness.waiting import PATIENCE, wait_until

MIB = 1024 * 1024


def connect(server):
    return socket.create_connection(("127.0.0.1", server.port), PATIENCE)


def head(server, line, *headers):
    login = server.admin.headers["Authorization"]
    lines = [f"{line} HTTP/1.1", "Host: test", f"Authorization: {login}", *headers, ""]
    return "".join(f"{line}\r\n" for line in lines).encode()


def status_on(connection):
    return int(connection.makefile("rb").readline().split()[1])


def test_unknown_paths_and_methods_get_problem_documents(server):
    assert server.anonymous.request("GET", "/nothing").expect(404).json["status"] == 404
    assert server.anonymous.request("POST", "/healthz").expect(405).headers["Allow"] == "GET, HEAD"
    assert server.anonymous.request("HEAD", "/healthz").expect(200).headers["Content-Length"] == "3"


def test_a_challenge_keeps_the_connection_open(server):
    with contextlib.closing(server.admin.connect()) as connection:
        for headers, status in ({}, 401), (server.admin.headers, 201):
            connection.request("POST", "/api/v1/books", '{"name": "a"}',
                               {"Content-Type": "application/json", **headers})
            response = connection.getresponse()
            assert response.read() and response.status == status and not response.will_close


def test_bodies_and_headers_are_limited(server, ada):
    def post(body):
        return ada.request("POST", "/api/v1/books", body, {"Content-Type": "application/json"})
    document = b'{"name": "a"}'.ljust(MIB)
    post(document).expect(201)
    assert str(MIB) in post(document + b" ").expect(413).json["detail"]
    post(iter([document, b" "])).expect(413)  # in chunks
    for headers in [f"Content-Length: {10 ** 12}"], [f"Content-Length: {MIB + 1}", "Expect: 100-continue"]:
        with connect(server) as connection:
            connection.sendall(head(server, "POST /api/v1/books", *headers))
            assert status_on(connection) == 413
    with connect(server) as connection:
        connection.sendall(head(server, "GET /healthz", "X-Padding: " + "x" * 32 * 1024))
        assert status_on(connection) == 431


def test_a_client_that_trickles_is_cut_off(serve):
    server = serve("--timeout", "1")

    def is_cut_off(connection):
        try:
            connection.send(b" ")
            return select.select([connection], [], [], 0.2)[0] and not connection.recv(1)
        except ConnectionError:
            return True
    in_headers = b"GET /healthz HTTP/1.1\r\nX-Slow: a"
    in_body = head(server, "POST /api/v1/books", "Content-Length: 999")
    for start in in_headers, in_body:
        with connect(server) as connection:
            connection.sendall(start)
            wait_until(lambda: is_cut_off(connection), "the connection to be closed")


def test_idle_connections_make_way_for_a_request(server):
    with contextlib.ExitStack() as idle:
        for _ in range(12):
            for _ in range(50):
                idle.enter_context(connect(server))
            wait_until(lambda: is_healthy(server), "an answer")


def is_healthy(server):
    with contextlib.suppress(ConnectionError):
        return server.anonymous.request("GET", "/healthz").status == 200


def test_large_text_is_compressed_for_those_who_ask(ada):
    book = ada.make_book("friends")
    for contact in people(20):
        ada.add(book, contact)

    def listing(coding):
        return ada.request("PROPFIND", book, None, {"Depth": "1", "Accept-Encoding": coding}).expect(207)
    plain, packed = listing("gzip;q=0.0"), listing("br, GZIP;q=0.5")
    assert "Content-Encoding" not in plain.headers and packed.headers["Content-Encoding"] == "gzip"
    assert gzip.decompress(packed.body) == plain.body


def test_a_request_under_way_is_finished_before_the_server_stops(server, ada):
    book, vcard = ada.make_book("friends"), someone(1).vcard().encode()
    with connect(server) as connection:
        length = f"Content-Length: {len(vcard)}"
        connection.sendall(head(server, f"PUT {book}a.vcf", length, "Expect: 100-continue"))
        assert status_on(connection) == 100
        server.process.popen.send_signal(signal.SIGTERM)
        server.process.wait_for_log("stopping")
        connection.sendall(vcard)
        assert status_on(connection) == 201
    assert server.process.wait() == 0


def make_certificate(folder, name):
    subprocess.run(["openssl", "req", "-x509", "-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:P-256",
                    "-nodes", "-subj", f"/CN={name}", "-addext", "subjectAltName=IP:127.0.0.1",
                    "-keyout", "key.pem", "-out", "cert.pem"], cwd=folder, check=True, capture_output=True)
    return ssl.create_default_context(cafile=folder / "cert.pem")


def health_over_tls(server, context):
    connection = http.client.HTTPSConnection("127.0.0.1", server.port, context=context)
    with contextlib.closing(connection):
        connection.request("GET", "/healthz")
        return connection.getresponse().status, connection.sock.version()


@pytest.mark.filterwarnings("ignore:ssl.TLSVersion")
def test_tls_is_1_2_or_later(serve, tmp_path):
    context = make_certificate(tmp_path, "only")
    server = serve("--tls-cert", "cert.pem", "--tls-key", "key.pem")
    assert health_over_tls(server, context) == (200, "TLSv1.3")
    context.maximum_version = ssl.TLSVersion.TLSv1_2
    assert health_over_tls(server, context) == (200, "TLSv1.2")
    context.set_ciphers("ALL:@SECLEVEL=0")
    context.minimum_version, context.maximum_version = ssl.TLSVersion.TLSv1, ssl.TLSVersion.TLSv1_1
    with pytest.raises((ssl.SSLError, ConnectionError)):
        health_over_tls(server, context)


def test_sighup_takes_a_renewed_certificate_but_not_half_of_one(serve, tmp_path):
    old = make_certificate(tmp_path, "old")
    old_key = (tmp_path / "key.pem").read_text()
    server = serve("--tls-cert", "cert.pem", "--tls-key", "key.pem")
    server.process.wait_for_log("serving https")
    new = make_certificate(tmp_path, "new")
    new_key = (tmp_path / "key.pem").read_text()
    for key, message, context in (old_key, "keeping the old", old), (new_key, "certificate again", new):
        (tmp_path / "key.pem").write_text(key)
        server.process.popen.send_signal(signal.SIGHUP)
        server.process.wait_for_log(message)
        assert health_over_tls(server, context)[0] == 200


def test_ipv6(simbook):
    url = simbook.start("serve", "--listen", "[::1]:0").wait_for_log(r"serving (http://\[::1\]:\d+)/")[1]
    Client(url).request("GET", "/healthz").expect(200)


def test_paths_carry_the_prefix_whether_or_not_the_proxy_strips_it(serve):
    server = serve("--prefix", "/sim/")
    for path in "/sim/dav/", "/dav/":
        principal = server.admin.propfind(path, "<D:current-user-principal/>").expect(207).xml
        assert principal.findtext(f".//{DAV}current-user-principal/{DAV}href") == "/sim/dav/principals/ada/"
    assert server.anonymous.request("GET", "/sim").expect(308).headers["Location"] == "/sim/"
    assert server.admin.api("POST", "/books", {"name": "a"})["url"].startswith("/sim/dav/books/ada/")


def log_in_from(server, address, password):
    return server.client("ada", password).rest("GET", "/books", headers={"X-Forwarded-For": address})


def guess_until_throttled(server, addresses):
    replies = (log_in_from(server, address, "a guess") for address in addresses)
    return next(reply for reply in replies if reply.status != 401).expect(429)


def test_guessing_is_throttled_and_the_user_still_gets_in(serve):
    server = serve("--trusted-proxy", "127.0.0.1")
    assert guess_until_throttled(server, ["192.0.2.66"] * 20).headers["Retry-After"]
    log_in_from(server, "192.0.2.1", PASSWORD).expect(200)
    assert "failed login from 192.0.2.66" in server.log and "a guess" not in server.log
    assert server.log.count("crossed the network in clear") == 1


def test_forwarded_headers_from_a_stranger_are_ignored(server):
    server.admin.api("GET", "/books")
    guess_until_throttled(server, [f"192.0.2.{n}" for n in range(20)])
    server.admin.api("GET", "/books")
    assert "192.0.2." not in server.log
