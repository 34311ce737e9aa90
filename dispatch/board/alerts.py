"""The shape of an entry under "Needs attention". The page ranks and groups entries by their kind."""

from dataclasses import dataclass
from typing import Any

from django.db.models import Model
from django.urls import reverse

from dispatch.models import Day, Driver

Remedy = dict[str, Any]


@dataclass(frozen=True)
class Alert:
    kind: str
    # Tells it from others of its kind, for as long as it is about the same thing.
    about: int | str
    title: str
    detail: str
    remedies: list[Remedy]
    truck: int | None = None
    # Within a kind, the heaviest comes first.
    weight: int = 0
    # It is news rather than a state, so it stays until a dispatcher marks it as seen.
    is_notice: bool = False

    @property
    def id(self) -> str:
        return f"{self.kind}.{self.about}"

    def as_item(self) -> dict[str, Any]:
        seen = [control("Seen", "seen", alert=self.id)] if self.is_notice else []
        shown = {name: getattr(self, name) for name in ("id", "kind", "title", "detail", "truck", "weight")}
        return shown | {"remedies": [*self.remedies, *seen]}


def control(label: str, name: str, **given: int | str) -> Remedy:
    return {"label": label, "control": name, "given": given}


def link(label: str, href: str) -> Remedy:
    return {"label": label, "href": href}


def admin_list(model: type[Model], day: Day | None = None) -> str:
    return reverse(f"admin:dispatch_{model._meta.model_name}_changelist") + (f"?on={day}" if day else "")


def admin_form(row: Model) -> str:
    return f"{admin_list(type(row))}{row.pk}/change/"


def ring(driver: Driver) -> str:
    unbroken = driver.phone.replace(" ", "\N{NO-BREAK SPACE}")
    return f"Ring {driver.name} on {unbroken}." if driver.phone else f"Ring {driver.name}."
