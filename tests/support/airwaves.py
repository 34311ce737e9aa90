"""The mobile network between a phone and the server: a relay on loopback that a test can cut."""

import socket
import threading
from contextlib import suppress


class Airwaves:
    def __init__(self, server_port):
        self.server_port, self.bytes_down = server_port, 0
        self._is_up, self._connections, self._deaf = True, [], set()
        self._last_words = None
        self._listener = socket.create_server(("127.0.0.1", 0))
        self.url = f"http://127.0.0.1:{self._listener.getsockname()[1]}"
        threading.Thread(target=self._accept, daemon=True).start()

    def cut(self):
        """No coverage: what is open breaks, and nothing new gets through."""
        self._is_up = False
        while self._connections:
            _hang_up(self._connections.pop())

    def restore(self):
        self._is_up = True

    def lose_replies(self, after=None):
        """Connections stay open, but the phone hears nothing more: on all, or the next to carry `after`."""
        self._last_words = after
        if after is None:
            self._deaf.update(self._connections)

    def close(self):
        self.cut()
        _hang_up(self._listener)

    def _accept(self):
        with suppress(OSError):
            while True:
                self._relay(self._listener.accept()[0])

    def _relay(self, phone):
        if not self._is_up:
            return _hang_up(phone)
        server = socket.create_connection(("127.0.0.1", self.server_port))
        self._connections += [phone, server]
        for source, target in [(phone, server), (server, phone)]:
            target.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            threading.Thread(target=self._pump, args=(source, target, target is phone), daemon=True).start()
        return None

    def _pump(self, source, target, is_down):
        with suppress(OSError):
            while data := source.recv(65536):
                if not is_down or self._reaches(target, data):
                    target.sendall(data)
        _hang_up(target)

    def _reaches(self, phone, data):
        if phone in self._deaf:
            return False
        if self._last_words and self._last_words in data:
            self._last_words = None
            self._deaf.add(phone)
        self.bytes_down += len(data)
        return True


def _hang_up(connection):
    with suppress(OSError):
        connection.shutdown(socket.SHUT_RDWR)
    connection.close()
