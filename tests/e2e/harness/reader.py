"""Puts card images into pcscd's readers.

    simbook --PC/SC--> pcscd --vpcd--> Insertion --vpcd--> simbook image emulate

The relay in the middle logs each command, and lets a test step in at any write.
"""
import contextlib
import socket
import threading

from .waiting import PATIENCE, wait_until

WRITE_INSTRUCTIONS = (0xD6, 0xDC)  # UPDATE BINARY, UPDATE RECORD
GET_ATR = b"\x04"  # vpcd's other messages of one byte (off, on, reset) get no reply


def receive_exactly(connection, size):
    data = b""
    while len(data) < size:
        # vpcd sends length and payload apart, and waits 40 ms between them for a delayed ACK.
        connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_QUICKACK, 1)
        piece = connection.recv(size - len(data))
        if not piece:
            raise ConnectionError("closed")
        data += piece
    return data


def receive(connection):
    return receive_exactly(connection, int.from_bytes(receive_exactly(connection, 2), "big"))


def send(connection, message):
    connection.sendall(len(message).to_bytes(2, "big") + message)


class Insertion:
    """A card's stay in a reader; as a context manager it removes the card at the end.

    `after_write(insertion)` runs when the card has done a write and before anybody learns of it.
    """

    def __init__(self, reader, image, after_write):
        self.reader, self.after_write, self.commands = reader, after_write, []
        self.pulled, self.is_removed = threading.Event(), False
        with socket.create_server(("127.0.0.1", 0)) as listener:
            listener.settimeout(PATIENCE)
            port = listener.getsockname()[1]
            self.emulator = reader.simbook.start("image", "emulate", image, "--vpcd", f"127.0.0.1:{port}")
            self.card = listener.accept()[0]
        self.events_before = reader.card_events()
        self.vpcd = reader.pcscd.connect_to_vpcd(reader.name)
        self.relay = threading.Thread(target=self._relay, daemon=True)
        self.relay.start()
        wait_until(lambda: reader.card_events() > self.events_before, "pcscd to see the card")

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.remove()

    @property
    def writes(self):
        return [command for command in self.commands if command[1] in WRITE_INSTRUCTIONS]

    def pull(self):
        """Breaks the contact at once; `after_write` may call it."""
        self.pulled.set()
        with contextlib.suppress(OSError):
            self.vpcd.shutdown(socket.SHUT_RDWR)

    def remove(self):
        """Pulls the card, and waits until the image is final and the reader can take the next card."""
        if self.is_removed:
            return
        self.is_removed = True
        self.pull()
        self.relay.join()
        self.vpcd.close()
        self.card.close()
        assert self.emulator.wait() == 0, self.emulator.log
        wait_until(lambda: self.reader.card_events() != self.events_before + 1, "pcscd to see the card go")

    def _relay(self):
        with contextlib.suppress(OSError):
            while True:
                self._pass_on(receive(self.vpcd))
        self.pull()

    def _pass_on(self, message):
        is_command = len(message) > 1
        send(self.card, message)
        if not is_command and message != GET_ATR:
            return
        reply = receive(self.card)
        if is_command:
            self.commands.append(message)
            if message[1] in WRITE_INSTRUCTIONS and self.after_write:
                self.after_write(self)
        send(self.vpcd, reply)


class Reader:
    def __init__(self, simbook, pcscd, name):
        self.simbook, self.pcscd, self.name, self.insertion = simbook, pcscd, name, None

    def card_events(self):
        return self.pcscd.card_events(self.name)

    def insert(self, card, after_write=None):
        """`card` is a Card or the path of an image."""
        self.remove()
        self.insertion = Insertion(self, card, after_write)
        return self.insertion

    def remove(self):
        if self.insertion:
            self.insertion.remove()

    def reset_by_another_program(self):
        self.pcscd.reset_card(self.name)

    def visit(self, card, client):
        """Inserts the card, waits for a complete sync and removes it again. Its books by kind."""
        with self.insert(card):
            books = client.sync(card.iccid)
        client.wait_for_card(card.iccid, present=False)
        return books
