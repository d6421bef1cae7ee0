"""`simbook serve` on a free loopback port."""
from .client import Client
from .waiting import free_port, is_listening

ADMIN, PASSWORD = "ada", "correct horse battery"


class Server:
    """Keeps its port and its store over restarts. Two with the same `db` URL are nodes of one service."""

    def __init__(self, simbook, options=(), db=None, env=None):
        self.simbook, self.options, self.env = simbook, list(options), env
        self.port, self.process = free_port(), None
        self.url = f"http://127.0.0.1:{self.port}"
        self.data = simbook.folder / f"data-{self.port}"
        self.store_options = ["--data", self.data, *(["--db", db] if db else [])]
        self.admin, self.anonymous = self.client(ADMIN), self.client(None)

    @property
    def log(self):
        return self.process.log

    def client(self, user, password=PASSWORD, token=None):
        return Client(self.url, user, password, token)

    def command(self, *arguments, **keywords):
        """Runs another simbook command on this server's store."""
        return self.simbook(*arguments, *self.store_options, **keywords)

    def add_user(self, name, *flags):
        self.command("user", "add", name, *flags, stdin=PASSWORD + "\n")
        return self.client(name)

    def start(self):
        self.process = self.simbook.start("serve", "--listen", f"127.0.0.1:{self.port}", *self.store_options,
                                          *self.options, env=self.env)
        self.process.wait_until(lambda: is_listening(self.port), "the server listens")
        return self

    def stop(self):
        assert self.process.stop() == 0, f"the server did not end cleanly:\n{self.log}"

    def kill(self):
        self.process.kill()

    def restart(self):
        self.stop()
        self.start()
