"""Today's totals, as staff state them. What is left is derived from the loads: see `live.ledger`."""

from django.db import models
from django.utils.translation import gettext_lazy as _

from dispatch.models.base import MAX_KG, MAX_MINUTE, MAX_MONEY, Editable, MinuteField, within
from dispatch.models.days import Day
from dispatch.models.sites import Site


class Quantity(Editable):
    day = models.ForeignKey(Day, models.CASCADE, related_name="%(class)ss", verbose_name=_("day"))
    kg = models.PositiveIntegerField(_("day's total"), default=0)
    carried_kg = models.PositiveBigIntegerField(_("carried over"), default=0, editable=False)

    class Meta:
        abstract = True

    @property
    def total_kg(self) -> int:
        return self.kg + self.carried_kg


class Stock(Quantity):
    producer = models.ForeignKey(
        Site,
        models.PROTECT,
        related_name="stocks",
        limit_choices_to={"kind": Site.Kind.PRODUCER},
        verbose_name=_("producer"),
    )
    ready_min = MinuteField(_("ready from"), null=True, blank=True)
    # A driver found no more there. Nothing is planned from it until the site confirms its total.
    suspended = models.BooleanField(_("awaiting confirmation"), default=False, editable=False)

    class Meta:
        verbose_name, verbose_name_plural = _("stock"), _("stocks")
        constraints = [
            models.UniqueConstraint(
                name="stock_once",
                fields=["day", "producer"],
                violation_error_message=_("This producer already has a stock for that day. Change that one."),
            ),
            within("stock", "kg", 0, MAX_KG),
            within("stock", "ready_min", 0, MAX_MINUTE),
        ]

    def __str__(self) -> str:
        return str(self.producer)


class Demand(Quantity):
    depot = models.ForeignKey(
        Site,
        models.PROTECT,
        related_name="demands",
        limit_choices_to={"kind": Site.Kind.DEPOT},
        verbose_name=_("depot"),
    )
    value_per_tonne = models.FloatField(_("value per tonne"), default=0)

    class Meta:
        verbose_name, verbose_name_plural = _("demand"), _("demands")
        constraints = [
            models.UniqueConstraint(
                name="demand_once",
                fields=["day", "depot"],
                violation_error_message=_("This depot already has a demand for that day. Change that one."),
            ),
            within("demand", "kg", 0, MAX_KG),
            within("demand", "value_per_tonne", 0, MAX_MONEY),
        ]

    def __str__(self) -> str:
        return str(self.depot)


class Order(Quantity):
    supplier = models.ForeignKey(
        Site,
        models.PROTECT,
        related_name="orders_received",
        limit_choices_to={"kind": Site.Kind.SUPPLIER},
        verbose_name=_("supplier"),
    )
    producer = models.ForeignKey(
        Site,
        models.PROTECT,
        related_name="orders_placed",
        limit_choices_to={"kind": Site.Kind.PRODUCER},
        verbose_name=_("producer"),
    )
    available_kg = models.PositiveIntegerField(
        _("supplier can provide"), null=True, blank=True, help_text=_("Empty means all that is ordered.")
    )
    ready_min = MinuteField(_("ready from"), null=True, blank=True)
    value_per_tonne = models.FloatField(_("value per tonne"), default=0)
    suspended = models.BooleanField(_("awaiting confirmation"), default=False, editable=False)

    class Meta:
        verbose_name, verbose_name_plural = _("material order"), _("material orders")
        constraints = [
            models.UniqueConstraint(
                name="order_once",
                fields=["day", "supplier", "producer"],
                violation_error_message=_(
                    "There is already an order with this supplier for that day. Change that one."
                ),
            ),
            within("order", "kg", 0, MAX_KG),
            within("order", "available_kg", 0, MAX_KG),
            within("order", "ready_min", 0, MAX_MINUTE),
            within("order", "value_per_tonne", 0, MAX_MONEY),
        ]

    def __str__(self) -> str:
        return f"{self.supplier} → {self.producer}"
