"""Authenticated sync reports without changes, from wrk on 32 connections, beside a libmicrohttpd server that
only returns fixed bytes. Medians of runs in turn."""
import re
import statistics
import subprocess
from pathlib import Path

from bench import import_file, print_table, vcard_file
from harness.waiting import free_port
from peers import running
from workload import sync_request


def write_script(path, client, body):
    headers = {**client.headers, "Content-Type": "application/xml", "Depth": "0"}
    path.write_text(f'wrk.method = "REPORT"\nwrk.body = [[{body}]]\n'
                    + "".join(f'wrk.headers["{name}"] = "{value}"\n' for name, value in headers.items()))
    return path


def requests_a_second(bench, url, script):
    output = subprocess.run(["wrk", "--threads=1", "--connections=32", f"--duration={bench.size(5, 1)}",
                             "--script", script, url], capture_output=True, text=True, check=True).stdout
    assert "Non-2xx" not in output and "errors" not in output, output
    return float(re.search(r"Requests/sec:\s*(\S+)", output)[1])


def poll_script(bench, client):
    """The path of a new book of 250 contacts, and a wrk script that polls it."""
    book = client.api("POST", "/books", {"name": "Polled"})
    import_file(client, book["id"], vcard_file(250))
    body = sync_request(client.changes(book["url"]).token)
    return book["url"], write_script(bench.folder / "poll.lua", client, body)


def measure(bench):
    yardstick, port = bench.folder / "fixed_bytes", free_port()
    subprocess.run(["cc", "-O2", "-o", yardstick, Path(__file__).with_name("fixed_bytes.c"), "-lmicrohttpd"],
                   check=True)
    client = bench.serve().admin
    book, script = poll_script(bench, client)
    with running([yardstick, str(port)], port) as fixed:
        runs = [[requests_a_second(bench, each.url + book, script) for each in (client, fixed)]
                for _ in range(bench.size(3, 1))]
    ours, theirs = map(statistics.median, zip(*runs))
    print_table(["simbook, a second", "Fixed bytes, a second", "Share", "Target"],
                [[ours, theirs, *bench.at_least("polls", 100 * ours / theirs, 25, " %")]])
