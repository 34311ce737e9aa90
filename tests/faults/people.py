"""A driver, a member of staff and a dispatcher, who reach Backhaul only over the network."""

import json
import time
from contextlib import suppress
from uuid import uuid4

from django.conf import settings
from django.test import Client
from websockets.exceptions import WebSocketException
from websockets.sync.client import connect

from benchmarks.live.browser import Browser
from tests.support.stack import eventually

WAIT_S = 60


def browser_of(user, port):
    client, name = Client(), settings.SESSION_COOKIE_NAME
    client.force_login(user)
    return Browser(port, f"{name}={client.cookies[name].value}")


class Socket:
    """Reconnects when it has to, as the pages do."""

    def __init__(self, browser, path):
        self.browser, self._path, self._open = browser, path, None

    def wait_for(self, is_wanted, after_sending=None):
        deadline = time.monotonic() + WAIT_S

        def attempt():
            try:
                self._open = self._open or connect(**self.browser.socket(self._path)).__enter__()
                if after_sending:
                    self._open.send(json.dumps(after_sending))
                while not is_wanted(message := json.loads(self._open.recv(deadline - time.monotonic()))):
                    pass
                return message
            except (WebSocketException, OSError):
                self.close()

        return eventually(attempt, WAIT_S)

    def close(self):
        if self._open:
            with suppress(WebSocketException, OSError):
                self._open.close()
        self._open = None


class Phone(Socket):
    def __init__(self, shift, port):
        super().__init__(browser_of(shift.driver.user, port), "/ws/driver/")
        self._shift, self.acknowledged = shift, []

    def report(self, kind):
        now = round(time.time() * 1000)
        return {
            "type": "report",
            "uid": str(uuid4()),
            "shift": self._shift.pk,
            "kind": kind,
            "at": now,
            "sent_at": now,
        }

    def deliver(self, report):
        receipt = self.wait_for(lambda message: message.get("uid") == report["uid"], report)
        assert receipt["ok"], receipt
        self.acknowledged.append(report)

    def tap(self, kind):
        self.deliver(self.report(kind))


class Board(Socket):
    def __init__(self, dispatcher, day, port):
        super().__init__(browser_of(dispatcher, port), f"/ws/board/{day}/")
        self._day = day

    def wait_until_down(self, *parts):
        self.wait_for(lambda message: message.get("down") == list(parts))

    def items(self):
        return json.loads(self.browser.ask(f"/board/{self._day}/snapshot/")[1])["items"]


class Clerk:
    def __init__(self, user, demand, port):
        self.browser, self._path = browser_of(user, port), f"/admin/dispatch/demand/{demand.pk}/change/"
        self.acknowledged = []

    def fill_in(self, tonnes):
        return self.browser.open_form(self._path) | {"kg": str(tonnes)}

    def save(self, form):
        if saved := self.browser.save(self._path, form):
            self.acknowledged.append(int(form["kg"]) * 1000)
        return saved

    def want(self, tonnes):
        """Returns the seconds that saving took."""
        form, began = self.fill_in(tonnes), time.monotonic()
        assert self.save(form)
        return time.monotonic() - began
