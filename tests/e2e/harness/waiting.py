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
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0
