"""Tests wait for a condition, never for a fixed time."""
import socket
import time

PATIENCE = 30  # seconds; far more than is needed, so that a busy machine fails nothing


def wait_until(condition, what, seconds=PATIENCE):
    """The first true result of `condition()`."""
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < deadline, f"waited {seconds} s for {what}"
        time.sleep(0.02)
    return result


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def is_listening(port):
    """Whether a server takes connections there. That the port is open does not yet say so."""
    try:
        with socket.create_connection(("127.0.0.1", port), PATIENCE) as probe:
            probe.shutdown(socket.SHUT_WR)
            probe.recv(1)
        return True
    except OSError:
        return False
