"""SyncEvolution as a client whose contacts are the files of one folder."""
import os
import re
import subprocess
from pathlib import Path

from .vcards import Contact
from .waiting import PATIENCE

PRELOAD_SOURCE = Path(__file__).with_name("syncevolution_preload.c")
EMPTY_PROPERTY = re.compile(r"^[A-Z][^:\n]*:;*\n", re.MULTILINE)  # it writes one for each field that it knows
QUIET = ["--template", "none", "printChanges=0", "dumpData=0"]  # the stock templates name public servers


class SyncEvolution:
    """Keeps all its files in `home`. Set it up with one of the two `use_` methods."""

    def __init__(self, home):
        self.home, self.folder, self.peer = home, home / "contacts", None
        self.folder.mkdir(parents=True)
        self.environment = {"PATH": os.environ["PATH"], "HOME": str(home)}
        self.files = ["backend=file", f"database=file://{self.folder}", "databaseFormat=text/vcard",
                      "sync=two-way", "preventSlowSync=0"]

    def run(self, *arguments):
        done = subprocess.run(["syncevolution", "--daemon=no", *arguments], env=self.environment, text=True,
                              timeout=4 * PATIENCE, stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
        assert done.returncode == 0, done.stdout[-3000:]

    def use_syncml(self, login, *options):
        """`login` is the answer to POST /books/{id}/devices."""
        preload = self.home / "preload.so"
        subprocess.run(["cc", "-D_GNU_SOURCE", "-shared", "-fPIC", "-o", preload, PRELOAD_SOURCE], check=True)
        self.environment["LD_PRELOAD"], self.peer = str(preload), "server"
        self.run("--configure", *QUIET, *self.files, "keyring=no", f"syncURL={login['url']}",
                 f"username={login['username']}", f"password={login['password']}", f"uri={login['store']}",
                 f"deviceId={self.home.name}", "enableRefreshSync=1", "RetryInterval=0", *options, self.peer,
                 "contacts")
        return self

    def use_carddav(self, client):
        """It finds the first book by itself."""
        self.peer = "server@files"
        self.run("--configure", *QUIET, "keyring=no", f"syncURL={client.url}", f"username={client.user}",
                 f"password={client.password}", "backend=carddav", "target-config@server", "contacts")
        self.run("--configure", *QUIET, *self.files, "syncURL=local://@server", "peerIsClient=1",
                 "uri=contacts",
                 self.peer, "contacts")
        return self

    def sync(self, mode="two-way"):
        self.run("--sync", mode, self.peer, "contacts")

    def contacts(self):
        texts = (EMPTY_PROPERTY.sub("", path.read_text()) for path in self.folder.iterdir())
        return sorted(map(Contact.from_vcard, texts))

    def path(self, name):
        [path] = [path for path in self.folder.iterdir() if Contact.from_vcard(path.read_text()).name == name]
        return path

    def add(self, contact, *more_lines):
        (self.folder / contact.uid).write_text(contact.vcard(*more_lines))

    def edit(self, name, old, new):
        """It tells a change by the file's time alone, so that is moved on."""
        path = self.path(name)
        text, modified = path.read_text(), path.stat().st_mtime
        assert old in text, text
        path.write_text(text.replace(old, new))
        os.utime(path, (modified + 1, modified + 1))

    def remove(self, name):
        self.path(name).unlink()
