import pytest

from dispatch.board import store
from dispatch.board.items import of_kind
from dispatch.models import Day


class Desk:
    """The dispatcher's side of the board, without a browser."""

    def __init__(self, office, client):
        self.office, self.client = office, client
        self.url = f"/board/{office.day}/"
        client.force_login(office.dispatcher())

    def items(self):
        """As they are once the worker has caught up."""
        store.refresh(self.office.day.pk)
        return store.snapshot(Day.objects.get(pk=self.office.day.pk))[1]

    def truck(self, shift):
        return self.items()[f"truck:{shift.pk}"]

    def feed(self):
        return sorted(of_kind(self.items(), "feed"), key=lambda entry: entry["order"])

    def alerts(self, kind):
        items = self.items()
        of_trucks = [alert for truck in of_kind(items, "truck") for alert in truck["alerts"]]
        return [alert for alert in (*of_kind(items, "alert"), *of_trucks) if alert["kind"] == kind]

    def titles(self, kind):
        return [alert["title"] for alert in self.alerts(kind)]

    def get(self, path=""):
        return self.client.get(self.url + path)

    def post(self, step, control, **values):
        values = {name: getattr(value, "pk", value) for name, value in values.items()}
        return self.client.post(f"{self.url}{step}/{control}/", values)

    def remedy(self, alert, label):
        (remedy,) = (remedy for remedy in alert["remedies"] if remedy["label"] == label)
        if "href" in remedy:
            return self.client.get(remedy["href"], follow=True)
        return self.post("do", remedy["control"], **remedy["given"])


@pytest.fixture
def desk(office, client):
    return Desk(office, client)
