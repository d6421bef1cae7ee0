"""Other CardDAV servers, from Debian's packages, with their default durability.
Each is a context manager that gives a logged-in client and the path of its home."""
import contextlib
import imaplib
import os
import shutil
import subprocess
from pathlib import Path

from harness.client import Client
from harness.server import ADMIN as USER, PASSWORD
from harness.waiting import free_port, is_listening, wait_until

CYRUS = Path("/usr/lib/cyrus/bin")


@contextlib.contextmanager
def running(command, port):
    with subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL) as process:
        try:
            wait_until(lambda: is_listening(port), f"{command[0]} to listen")
            yield Client(f"http://127.0.0.1:{port}", USER, PASSWORD)
        finally:
            process.terminate()


@contextlib.contextmanager
def radicale(folder):
    port = free_port()
    (folder / "users").write_text(f"{USER}:{PASSWORD}\n")  # in plain, so that it pays for no hash
    command = ["radicale", "--config", "", "--server-hosts", f"127.0.0.1:{port}", "--logging-level", "error",
               "--storage-filesystem-folder", folder / "collections", "--auth-type", "htpasswd",
               "--auth-htpasswd-filename", folder / "users", "--auth-htpasswd-encryption", "plain"]
    with running(command, port) as client:
        yield client, f"/{USER}/"


def configure_cyrus(folder, http_port, imap_port):
    settings = {
        "configdirectory": folder / "state", "sievedir": folder / "sieve",
        "partition-default": folder / "mail", "defaultpartition": "default",
        "servername": "bench", "admins": "root", "httpmodules": "carddav",
        "allowplaintext": "yes", "sasl_pwcheck_method": "auxprop", "sasl_auxprop_plugin": "sasldb",
        "sasl_sasldb_path": folder / "logins",
    }
    for name in ("state/db", "state/socket", "mail", "sieve"):
        (folder / name).mkdir(parents=True)
    (folder / "imapd.conf").write_text("".join(f"{name}: {value}\n" for name, value in settings.items()))
    configured = f"-C {folder}/imapd.conf"
    (folder / "cyrus.conf").write_text(f"""
START {{
    recover cmd="{CYRUS}/ctl_cyrusdb {configured} -r"
}}
SERVICES {{
    imap cmd="{CYRUS}/imapd {configured}" listen="127.0.0.1:{imap_port}" proto="tcp4"
    http cmd="{CYRUS}/httpd {configured}" listen="127.0.0.1:{http_port}" proto="tcp4" prefork=1
}}
""")
    for name in ("root", USER):
        subprocess.run(["saslpasswd2", "-c", "-p", "-u", "bench", "-f", folder / "logins", name],
                       input=PASSWORD.encode(), check=True)
    folder.parent.chmod(0o711)
    for path in (folder, *folder.rglob("*")):
        shutil.chown(path, "cyrus")


@contextlib.contextmanager
def cyrus(folder):
    http_port, imap_port = free_port(), free_port()
    configure_cyrus(folder, http_port, imap_port)
    command = [CYRUS / "master", "-C", folder / "imapd.conf", "-M", folder / "cyrus.conf",
               "-p", folder / "pid"]
    with running(command, http_port) as client:
        with imaplib.IMAP4("127.0.0.1", imap_port) as imap:  # only a user with a mailbox can have books
            imap.login("root", PASSWORD)
            imap.create(f"user/{USER}")
        yield client, f"/dav/addressbooks/user/{USER}/"


def installed():
    """By name. Says which are left out."""
    found = {}
    if (CYRUS / "httpd").exists() and shutil.which("saslpasswd2") and os.geteuid() == 0:
        found["Cyrus"] = cyrus
    else:
        print("Left out: Cyrus, which needs root and `scripts/setup peers`.")
    if shutil.which("radicale"):
        found["Radicale"] = radicale
    else:
        print("Left out: Radicale, which needs `scripts/setup peers`.")
    return found
