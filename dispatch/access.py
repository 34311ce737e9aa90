"""Who may see and change what. Admin, the board, imports and the API all ask here."""

from typing import Any, TypeVar

from django.contrib.auth.base_user import AbstractBaseUser
from django.contrib.auth.models import AnonymousUser
from django.db.models import Model, QuerySet

from dispatch.models import Demand, Driver, Member, Order, Site, Stock

Visitor = AbstractBaseUser | AnonymousUser
Row = TypeVar("Row", bound=Model)

# For each kind of site: the rows that its staff work on, and the field that ties a row to the site.
_OWN_ROWS: dict[str, dict[type[Model], str]] = {
    Site.Kind.PRODUCER: {Stock: "producer", Order: "producer"},
    Site.Kind.SUPPLIER: {Order: "supplier"},
    Site.Kind.DEPOT: {Demand: "depot"},
}
_STAFF_FIELDS: dict[tuple[str, type[Model]], frozenset[str]] = {
    (Site.Kind.PRODUCER, Stock): frozenset({"kg", "ready_min"}),
    (Site.Kind.PRODUCER, Order): frozenset({"kg"}),
    (Site.Kind.SUPPLIER, Order): frozenset({"available_kg", "ready_min"}),
    (Site.Kind.DEPOT, Demand): frozenset({"kg"}),
}


def _related(user: Visitor, name: str) -> Any:
    return getattr(user, name, None) if user.is_active else None


def is_dispatcher(user: Visitor) -> bool:
    if _related(user, "is_superuser"):
        return True
    member = _related(user, "member")
    return member is not None and member.role == Member.Role.DISPATCHER


def staff_site(user: Visitor) -> Site | None:
    member = _related(user, "member")
    return member.site if member else None


def works_in_office(user: Visitor) -> bool:
    return is_dispatcher(user) or staff_site(user) is not None


def driver_of(user: Visitor) -> Driver | None:
    driver = _related(user, "driver")
    return driver if driver and driver.active else None


def owner_field(user: Visitor, model: type[Model]) -> str | None:
    """The field of `model` that must name a member of staff's site, or None if no such row is theirs."""
    site = staff_site(user)
    return _OWN_ROWS[site.kind].get(model) if site else None


def visible(user: Visitor, rows: QuerySet[Row]) -> QuerySet[Row]:
    if is_dispatcher(user):
        return rows
    field = owner_field(user, rows.model)
    return rows.filter(**{field: staff_site(user)}) if field else rows.none()


def owns(user: Visitor, row: Model) -> bool:
    if is_dispatcher(user):
        return True
    field, site = owner_field(user, type(row)), staff_site(user)
    return field is not None and site is not None and getattr(row, f"{field}_id") == site.pk


def may_add_or_delete(user: Visitor, model: type[Model]) -> bool:
    """A supplier answers orders, but only the producer places and withdraws them."""
    return is_dispatcher(user) or owner_field(user, model) not in {None, "supplier"}


def staff_fields(user: Visitor, model: type[Model]) -> frozenset[str]:
    """The fields that a member of staff may set, beside the day and sites that a new row needs."""
    site = staff_site(user)
    return _STAFF_FIELDS.get((site.kind, model), frozenset()) if site else frozenset()
