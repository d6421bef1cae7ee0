"""Runs pcscd for pcscd.py, which starts this script in network and mount namespaces of its own.

The vpcd driver listens on every address and pcscd's socket has a fixed path; in here neither gets out.
Standard input is a Unix socket. Each byte that arrives asks for a TCP socket of this namespace, through which
the tests reach vpcd. When it closes, even because the tests were killed, pcscd ends.
"""
import socket
import subprocess
import sys


def main(socket_folder, config_folder):
    subprocess.run(["ip", "link", "set", "lo", "up"], check=True)
    subprocess.run(["mount", "-t", "tmpfs", "tmpfs", "/run"], check=True)
    subprocess.run(["mount", "--bind", "--mkdir", socket_folder, "/run/pcscd"], check=True)
    subprocess.run(["mount", "-t", "tmpfs", "tmpfs", "/usr/lib/pcsc/drivers"], check=True)  # no real readers
    pcscd = subprocess.Popen(["pcscd", "--foreground", "--config", config_folder], stdin=subprocess.DEVNULL)
    try:
        tests = socket.socket(fileno=sys.stdin.fileno())
        while tests.recv(1):
            with socket.socket() as inside:
                socket.send_fds(tests, [b"s"], [inside.fileno()])
    finally:
        pcscd.kill()
        pcscd.wait()


if __name__ == "__main__":
    main(*sys.argv[1:])
