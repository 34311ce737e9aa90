from collections.abc import Iterator
from copy import copy
from dataclasses import dataclass, field
from datetime import date
from typing import Any, NamedTuple

from django.contrib.auth.models import User
from django.forms import modelform_factory
from django.http import QueryDict
from django.utils.translation import gettext as _

from dispatch import access
from dispatch.admin.daily_forms import QuantityForm
from dispatch.admin.edit_form import form_field
from dispatch.admin.progress import Call, DayProgress, Progress, Row
from dispatch.admin.staff.outcomes import LastEdit, last_edits
from dispatch.admin.warnings import warning
from dispatch.live.stops import Action
from dispatch.models import Day, Demand, Order, Site, Stock
from dispatch.models.changes import subject_of
from dispatch.planning.unserved import Shortfall

NEW_ORDER = "new-order"
_FIELD_ORDER = ("supplier", "kg", "available_kg", "ready_min")


class Part(NamedTuple):
    """One of a card's four figures, and its stretch of the bar in percent."""

    name: str
    label: str
    kg: int
    start: str
    width: str


@dataclass
class Card:
    key: str
    title: str
    # Not yet stored, on a day that the site has said nothing about.
    row: Row
    # The goods leave this site, rather than arrive.
    sends: bool
    form: QuantityForm | None = None
    parts: list[Part] = field(default_factory=list)
    calls: list[Call] = field(default_factory=list)
    reasons: list[Shortfall] = field(default_factory=list)
    warning: str = ""
    last_edit: LastEdit | None = None

    @property
    def anchor(self) -> str:
        """Where its row is on the page, once it is stored."""
        return f"order-{self.row.pk}" if self.key == NEW_ORDER else self.key

    def open_form(self, user: User, on: date, posted: QueryDict | None = None) -> QuantityForm:
        model = type(self.row)
        names = access.staff_fields(user, model) | ({"supplier"} if self.key == NEW_ORDER else set())
        fields = [name for name in _FIELD_ORDER if name in names]
        form: Any = modelform_factory(model, QuantityForm, fields, formfield_callback=form_field)
        form.user = user
        # A form writes on its row, and the card goes on showing what is stored.
        self.form = form(posted, instance=copy(self.row), prefix=self.key, on=on)
        return self.form

    def show_progress(self, progress: DayProgress) -> None:
        row: Any = self.row
        self.parts = list(_parts(progress.sent(row) if self.sends else progress.received(row), self.sends))
        self.calls = progress.calls(row, Action.LOAD if self.sends else Action.UNLOAD)
        self.reasons = [] if isinstance(row, Stock) else progress.reasons(row)
        self.warning = warning(progress.live.ledger, row)


def cards_for(site: Site, day: Day | None) -> list[Card]:
    orders = Order.objects.filter(day=day).select_related("supplier", "producer")
    if site.kind == Site.Kind.DEPOT:
        demand = site.demands.filter(day=day).first() or Demand(depot=site)
        return [Card("demand", _("Goods wanted"), demand, sends=False)]
    if site.kind == Site.Kind.SUPPLIER:
        return [
            Card(f"order-{order.pk}", _("Order from %(site)s") % {"site": order.producer}, order, sends=True)
            for order in orders.filter(supplier=site).order_by("producer__name")
        ]
    stock = site.stocks.filter(day=day).first() or Stock(producer=site)
    placed = (
        Card(f"order-{order.pk}", _("Material from %(site)s") % {"site": order.supplier}, order, sends=False)
        for order in orders.filter(producer=site).order_by("supplier__name")
    )
    new = Card(NEW_ORDER, _("Order material"), Order(producer=site), sends=False)
    return [Card("stock", _("Goods to collect"), stock, sends=True), *placed, new]


def add_figures(cards: list[Card], site: Site, day: Day) -> None:
    stored = [card for card in cards if card.row.pk]
    progress = DayProgress(day) if stored and day.status != Day.Status.DRAFT else None
    edits = last_edits(day, site, [card.row for card in stored])
    for card in stored:
        card.last_edit = edits.get(subject_of(card.row))
        if progress:
            card.show_progress(progress)


def _parts(progress: Progress, sends: bool) -> Iterator[Part]:
    labels = {
        "done": _("Collected") if sends else _("Delivered"),
        "moving": _("Truck on its way") if sends else _("On its way"),
        "planned": _("Planned"),
        "uncovered": _("Not covered"),
    }
    percent, start_kg = 100 / max(1, sum(progress)), 0
    for (name, label), kg in zip(labels.items(), progress, strict=True):
        yield Part(name, label, kg, f"{start_kg * percent:.2f}", f"{kg * percent:.2f}")
        start_kg += kg
