"""A PostgreSQL server of the tests' own, from Debian's package, on a free loopback port."""
import itertools
import os
import shutil
import subprocess
import tempfile
from pathlib import Path

from .waiting import free_port


def find_programs():
    installed = sorted(Path("/usr/lib/postgresql").glob("*/bin/initdb"))
    assert installed, "PostgreSQL is not installed: run scripts/setup test"
    return installed[-1].parent


class Postgres:
    def __init__(self, parent=None, durable=False):
        self.programs, self.port, self.serials = find_programs(), free_port(), itertools.count(1)
        self.folder, self.durable = Path(tempfile.mkdtemp(prefix="simbook-postgres-", dir=parent)), durable
        self.account = "postgres" if os.geteuid() == 0 else None  # PostgreSQL refuses to run as root
        if self.account:
            shutil.chown(self.folder, self.account)
        self._run("initdb", "--no-sync", "--auth=trust", "--username=simbook", "--encoding=UTF8",
                  "--locale=C.UTF-8", "data")
        self.start()

    def url(self, database):
        return f"postgresql://simbook@127.0.0.1:{self.port}/{database}"

    def new_database(self):
        """The URL of an empty database."""
        name = f"test{next(self.serials)}"
        self.query(self.url("postgres"), f"CREATE DATABASE {name}")
        return self.url(name)

    def query(self, url, sql):
        return self._run("psql", "--no-psqlrc", "--tuples-only", "--no-align", "--command", sql, url).strip()

    def start(self):
        settings = f"-h 127.0.0.1 -p {self.port} -k {self.folder} -c fsync={'on' if self.durable else 'off'}"
        self._run("pg_ctl", "start", "--pgdata=data", "--log=log", "--options", settings)

    def stop(self, mode="fast"):
        """Mode "immediate" is a crash."""
        self._run("pg_ctl", "stop", "--pgdata=data", f"--mode={mode}")

    def close(self):
        if (self.folder / "data/postmaster.pid").exists():
            self.stop("immediate")
        shutil.rmtree(self.folder)

    def _run(self, program, *arguments):
        done = subprocess.run([self.programs / program, *arguments], cwd=self.folder, user=self.account,
                              stdin=subprocess.DEVNULL, capture_output=True, text=True)
        assert done.returncode == 0, f"{program}: {done.stdout}{done.stderr}"
        return done.stdout
