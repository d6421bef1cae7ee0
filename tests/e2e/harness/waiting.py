"""Tests wait for a condition, never for a fixed time."""
import random
import socket
import time

PATIENCE = 30  # seconds; far more than is needed, so that a busy machine fails nothing
MOST_CLAIMS = 100  # far more than one test uses

claims = []


def wait_until(condition, what, seconds=PATIENCE):
    """The first true result of `condition()`."""
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < deadline, f"waited {seconds} s for {what}"
        time.sleep(0.02)
    return result


def free_port():
    """A port that no other test will be given. It is below those that the kernel hands out, and is claimed
    by an abstract socket of its name, because a server may bind it only later, or again after a restart."""
    for port in random.SystemRandom().sample(range(20000, 30000), 100):
        claim = socket.socket(socket.AF_UNIX)
        try:
            claim.bind(f"\0simbook-test-port-{port}")
            with socket.socket() as probe:
                probe.bind(("127.0.0.1", port))
        except OSError:
            claim.close()
            continue
        claims.append(claim)
        if len(claims) > MOST_CLAIMS:
            claims.pop(0).close()
        return port
    raise AssertionError("no free port")


def is_listening(port):
    """Whether a server takes connections there. That the port is open does not yet say so."""
    try:
        with socket.create_connection(("127.0.0.1", port), PATIENCE) as probe:
            probe.shutdown(socket.SHUT_WR)
            probe.recv(1)
        return True
    except OSError:
        return False
