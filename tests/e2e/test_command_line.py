"""What every command has in common, `simbook user`, and the first start."""
import json
import re
import stat

import pytest

from harness.client import Client


def commands_in(text):
    return re.findall(r"(?m)^  ([a-z-]+) ", text.partition("Commands:")[2].partition("Options:")[0])


def test_every_command_has_help(simbook):
    paths = [[]]
    for path in paths:
        text = simbook(*path, "--help").stdout
        assert text.startswith(" ".join(["Usage: simbook", *path]))
        paths += [[*path, name] for name in commands_in(text)]
    assert ["user", "add"] in paths


def test_version(simbook):
    assert re.fullmatch(r"simbook \d+\.\d+\.\d+\n", simbook("--version").stdout)


@pytest.mark.parametrize("arguments, cause", [
    ("", "Commands:"),
    ("frobnicate", '"frobnicate"'),
    ("user add", "NAME is missing"),
    ("user add a b", '"b"'),
    ("user add a --admin=yes", "--admin takes no value"),
    ("user list --data", "--data needs a value"),
    ("user list --db mysql://a:secret@host", "postgresql://"),
    ("serve --port 80", "--port"),
    ("serve --listen 8470", "HOST:PORT"),
    ("serve --timeout 0", "from 1 to"),
    ("serve --tls-cert a.pem", "--tls-key"),
    ("serve --prefix simbook", "/simbook"),
    ("serve --trusted-proxy 10.0.0.0/33", "10.0.0.0/33"),
    ("serve --log-format xml", "text, json"),
])
def test_wrong_usage_names_its_cause(simbook, arguments, cause):
    done = simbook(*arguments.split(), status=2)
    assert cause in done.stderr and "secret" not in done.stderr and not done.stdout


def test_an_option_beats_its_variable(simbook):
    simbook("user", "add", "ada", stdin="long enough\n", env={"SIMBOOK_DATA": "one"})
    assert simbook("user", "list", "--data=one", env={"SIMBOOK_DATA": "two"}).stdout == "ada\tuser\n"


@pytest.mark.parametrize("name, stdin, cause", [
    ("ada", "short\n", "at least 8"),
    ("ada", "", "a password is needed"),
    ("a:b", "long enough\n", "user name"),
])
def test_a_bad_account_is_refused(simbook, name, stdin, cause):
    assert cause in simbook("user", "add", name, stdin=stdin, status=1).stderr
    assert simbook("user", "list").stdout == ""


@pytest.mark.both_engines
def test_accounts_change_beside_a_running_server(server):
    def status(client):
        return client.rest("GET", "/books").status
    bob = server.add_user("bob")
    assert status(bob) == 200
    assert "already" in server.command("user", "add", "bob", stdin="long enough\n", status=1).stderr
    server.command("user", "change", "bob", "--disable")
    assert status(bob) == 401
    server.command("user", "remove", "bob")
    assert "last administrator" in server.command("user", "remove", "ada", status=1).stderr

    assert status(server.admin) == 200
    server.command("user", "password", "ada", stdin="a new pässword: yes\r\n")
    assert status(server.admin) == 401
    assert status(server.client("ada", "a new pässword: yes")) == 200


def test_the_first_start_prints_a_login_once_and_keeps_its_files_private(simbook):
    first = simbook.start("serve", env={"SIMBOOK_LISTEN": "127.0.0.1:0"})
    url = first.wait_for_log(r"serving (http://[\d.:]+)/")[1]
    password = first.wait_for_log(r"user admin, password (\S+)")[1]
    Client(url, "admin", password).api("GET", "/users")
    data = simbook.folder / "share/simbook"
    assert {stat.S_IMODE(path.stat().st_mode) for path in [data, *data.iterdir()]} == {0o700, 0o600}
    assert "already in use" in simbook("serve", "--listen", url.removeprefix("http://"), status=1).stderr
    assert first.stop() == 0

    second = simbook.start("serve", "--listen", "127.0.0.1:0")
    second.wait_for_log("serving")
    assert "password" not in second.log


def test_the_log_can_be_json_and_names_no_contact(serve):
    server = serve("--log-format", "json", "--log-level", "debug")
    server.admin.request("GET", "/dav/books/ada/friends/Ann%0AForged.vcf").expect(404)
    server.stop()
    lines = [json.loads(line) for line in server.log.splitlines()]
    assert any("404" in line["message"] for line in lines) and "Forged" not in server.log
