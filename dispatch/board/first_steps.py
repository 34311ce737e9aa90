"""The way from an empty installation to its first plan."""

from typing import NamedTuple

from django.db.models import Model

from dispatch.board.alerts import admin_list
from dispatch.models import Demand, Driver, Order, Shift, Site, Stock, Truck


class Step(NamedTuple):
    title: str
    why: str
    href: str
    done: bool
    optional: bool = False


def first_steps() -> list[Step]:
    kinds = set(Site.objects.values_list("kind", flat=True))
    has_orders = Order.objects.exists()
    return [
        Step(
            "Add your sites",
            "At least a depot, where trucks are based and goods are wanted, and a producer.",
            _adding(Site),
            kinds >= {Site.Kind.DEPOT, Site.Kind.PRODUCER},
        ),
        Step(
            "Add a driver", "Drivers sign in on their phones with a QR code.", _adding(Driver), _any(Driver)
        ),
        Step(
            "Add a truck",
            "Give it a home depot, a capacity and its usual driver.",
            _adding(Truck),
            Truck.objects.filter(driver__isnull=False).exists() or _any(Shift),
        ),
        Step(
            "Enter today's stock", "What each producer has to ship.", _adding(Stock), _any(Stock), has_orders
        ),
        Step("Enter today's demand", "What each depot wants.", _adding(Demand), _any(Demand), has_orders),
        Step(
            "Order raw material",
            "Trucks bring it from suppliers to producers, instead of driving there empty.",
            _adding(Order),
            has_orders,
            optional=True,
        ),
    ]


def _any(model: type[Model]) -> bool:
    return model._default_manager.exists()


def _adding(model: type[Model]) -> str:
    return f"{admin_list(model)}add/"
