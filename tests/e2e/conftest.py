"""The fixtures of the end-to-end tests. SIMBOOK in the environment names the binary (build/simbook).

Each process that a test starts gets SIGTERM after it, and a sanitizer report or a leak fails the test.
"""
import contextlib
import itertools

import pytest

pytest.register_assert_rewrite("harness")

from harness.card import Card, make_iccid  # noqa: E402
from harness.pcscd import READERS, Pcscd  # noqa: E402
from harness.postgres import Postgres  # noqa: E402
from harness.program import BINARY, Program  # noqa: E402
from harness.reader import Reader  # noqa: E402
from harness.server import ADMIN, Server  # noqa: E402


def pytest_sessionstart():
    if not BINARY.is_file():
        raise pytest.UsageError(f"{BINARY} is missing: build it, or name another binary in SIMBOOK")


def pytest_generate_tests(metafunc):
    if metafunc.definition.get_closest_marker("both_engines"):
        metafunc.parametrize("db", ["sqlite", "postgresql"], indirect=True)


@pytest.hookimpl(hookwrapper=True)
def pytest_runtest_makereport(item):
    """Shows the end of each process's log beside a failure."""
    report = (yield).get_result()
    if report.failed and "simbook" in item.funcargs:
        for process in item.funcargs["simbook"].processes[-6:]:
            if process.log:
                report.sections.append((process.log_path.name, process.log[-3000:]))


@pytest.fixture(scope="session")
def postgres():
    with contextlib.closing(Postgres()) as server:
        yield server


@pytest.fixture(scope="session")
def shared_pcscd():
    with contextlib.closing(Pcscd()) as daemon:
        yield daemon


@pytest.fixture
def simbook(request, tmp_path):
    """The program. It finds no pcscd unless the test also uses `pcscd` or a reader."""
    with contextlib.closing(Program(tmp_path)) as program:
        if "pcscd" in request.fixturenames:
            program.environment.update(request.getfixturevalue("shared_pcscd").environment)
        yield program


@pytest.fixture
def db(request):
    """The value for --db: None for SQLite; an empty database in the second run of a `both_engines` test."""
    if getattr(request, "param", "sqlite") == "postgresql":
        return request.getfixturevalue("postgres").new_database()
    return None


@pytest.fixture
def serve(simbook, db):
    """`serve(*options, env=...)` starts a server with a new store and the administrator "ada"."""
    servers = []

    def start(*options, env=None):
        servers.append(Server(simbook, options, db, env))
        servers[-1].add_user(ADMIN, "--admin")
        return servers[-1].start()
    yield start
    for server in servers:
        if server.process and not server.process.was_killed:
            server.stop()


@pytest.fixture
def server(serve):
    return serve()


@pytest.fixture
def ada(server):
    """A client that is logged in to `server` as its administrator, who owns each new card."""
    return server.admin


@pytest.fixture
def new_card(simbook):
    """`new_card(profile, contacts, *options)` runs `simbook image new`, and has the tests' phone fill it."""
    serials = itertools.count(1)

    def make(profile="standard", contacts=(), *options):
        iccid = make_iccid(next(serials))
        card = Card(simbook.folder / f"{iccid}.json", iccid)
        simbook("image", "new", card, "--profile", profile, "--iccid", iccid, *options)
        if contacts:
            card.book().add(*contacts)
        return card
    return make


@pytest.fixture
def pcscd(shared_pcscd):
    shared_pcscd.start()
    return shared_pcscd


@pytest.fixture
def readers(simbook, pcscd):
    both = [Reader(simbook, pcscd, name) for name in READERS]
    yield both
    for reader in both:
        reader.remove()


@pytest.fixture
def reader(readers):
    return readers[0]
