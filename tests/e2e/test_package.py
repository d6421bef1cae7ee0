"""What `cmake --install` and the Debian package put on a machine. This is also the optimised build's test."""
import contextlib
import os
import subprocess

import pytest

from harness import ROOT
from harness.card import Card, make_iccid
from harness.program import Program
from harness.server import ADMIN, Server
from harness.vcards import someone

pytestmark = pytest.mark.xdist_group("package")  # one worker builds it


def output_of(*command, **keywords):
    done = subprocess.run(command, capture_output=True, text=True, **keywords)
    assert done.returncode == 0, done.stdout[-3000:] + done.stderr[-3000:]
    return done.stdout


@pytest.fixture(scope="module")
def build(tmp_path_factory):
    folder = tmp_path_factory.mktemp("release")
    output_of("cmake", "-S", ROOT, "-B", folder, "-G", "Ninja", "-DSIMBOOK_WERROR=ON")
    output_of("cmake", "--build", folder, "--target", "package")
    return folder


@pytest.fixture(scope="module")
def package(build):
    [path] = build.glob("simbook_*.deb")
    return path


@pytest.fixture(scope="module")
def usr(package, tmp_path_factory):
    """The package's /usr, unpacked elsewhere."""
    folder = tmp_path_factory.mktemp("unpacked")
    output_of("dpkg-deb", "--extract", package, folder)
    return folder / "usr"


def test_the_package_depends_on_run_time_libraries_only(package):
    depends = output_of("dpkg-deb", "--field", package, "Depends")
    for library in ("libmicrohttpd", "libpcsclite", "libpq", "libsodium", "libsqlite3"):
        assert library in depends
    assert "-dev" not in depends and "asan" not in depends


def test_the_packaged_program_does_the_main_job_with_its_web_page(usr, tmp_path):
    card = Card(tmp_path / "card.json", make_iccid(1))
    with contextlib.closing(Program(tmp_path, usr / "bin/simbook")) as simbook:
        simbook("image", "new", card, "--iccid", card.iccid)
        server = Server(simbook, ["--card", card])
        ada = server.add_user(ADMIN, "--admin")
        server.start()
        assert "<html" in server.anonymous.request("GET", "/").expect(200).text
        ada.add(ada.sync(card.iccid)["global"]["url"], someone(1))
        ada.sync(card.iccid)
    assert card.contacts() == [someone(1)]


def test_units_name_the_program_where_it_was_installed(build, usr, tmp_path):
    output_of("cmake", "--install", build, "--prefix", tmp_path)
    for unit, command in [("simbook.service", "serve"), ("simbook-agent.service", "agent")]:
        assert f"ExecStart=/usr/bin/simbook {command}\n" in (usr / "lib/systemd/system" / unit).read_text()
        installed = (tmp_path / "lib/systemd/system" / unit).read_text()
        assert f"ExecStart={tmp_path}/bin/simbook {command}\n" in installed


def test_the_manual_page_covers_commands_and_options(usr):
    shown = subprocess.run(["man", "--warnings", "--local-file", usr / "share/man/man1/simbook.1.gz"],
                           env={**os.environ, "LC_ALL": "C.UTF-8"}, capture_output=True, text=True)
    assert shown.stderr == ""
    for text in ("simbook serve", "--listen HOST:PORT", "simbook image emulate", "SIMBOOK_DB", "EXIT STATUS"):
        assert text in shown.stdout


@pytest.mark.parametrize("typed, offered", [
    ("se", ["serve"]),
    ("image em", ["emulate"]),
    ("serve --tls", ["--tls-cert", "--tls-key"]),
    ("user add ada --adm", ["--admin"]),
    ("export --out", ["--output"]),
    ("import contacts", []),
])
def test_completion(usr, typed, offered):
    script = """source "$1"; COMP_WORDS=("${@:2}"); COMP_CWORD=$(($# - 2))
                _simbook "$2" "${COMP_WORDS[-1]}"; echo "${COMPREPLY[@]}" """
    assert output_of("bash", "-c", script, "bash", usr / "share/bash-completion/completions/simbook",
                     usr / "bin/simbook", *typed.split()).split() == offered


def test_a_build_without_libpq_keeps_sqlite(build, tmp_path):
    output_of("cmake", build, "-DSIMBOOK_POSTGRESQL=OFF")
    output_of("cmake", "--build", build, "--target", "simbook")
    assert "libpq" not in output_of("ldd", build / "simbook")
    simbook = Program(tmp_path, build / "simbook")
    simbook("user", "add", "ada", stdin="long enough\n")
    refusal = simbook("user", "list", "--db", f"postgresql:///simbook?host={tmp_path}", status=1).stderr
    assert "PostgreSQL" in refusal
