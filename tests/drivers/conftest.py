from uuid import uuid4

import pytest
from django.test import Client

from drivers import census
from drivers.conversation import Conversation


class Handset:
    """A signed-in phone's end of the socket, without the socket."""

    def __init__(self, driver, language="en"):
        self.client = Client()
        self.client.force_login(driver.user)
        self.conversation = Conversation(self.client.session.session_key, language)
        self.hear(self.conversation.catch_up())

    def hear(self, replies):
        for reply in replies:
            if reply["type"] == "day":
                self.shift = reply["shift"]
        return replies

    def send(self, kind, **fields):
        return self.hear(self.conversation.answer({"type": kind, **fields}))

    def tap(self, kind, **fields):
        """Report on the next stop, and return the receipt."""
        usual = {"uid": str(uuid4()), "shift": self.shift["id"], "briefing": self.shift["briefing"]}
        usual |= {"stop": self.shift["stops"][0]["id"] if self.shift["stops"] else "", "at": 0, "sent_at": 0}
        return self.hear(self.conversation.answer({"type": "report", "kind": kind, **usual, **fields}))[-1]

    @property
    def stops(self):
        return [
            (s["action"], self.shift["sites"][str(s["site"])]["name"], s["kg"]) for s in self.shift["stops"]
        ]


@pytest.fixture(autouse=True)
def census_never_kept(monkeypatch):
    monkeypatch.setattr(census, "FRESH_S", 0)
    monkeypatch.setattr(census, "REREAD_S", 10**12)
    monkeypatch.setattr(census, "_latest", None)


@pytest.fixture
def shift(office):
    shift = office.truck()
    office.stock(office.mill, 8)
    office.demand(30)
    office.plan()
    return shift


@pytest.fixture
def phone(shift):
    return Handset(shift.driver)
