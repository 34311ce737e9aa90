"""Totals that are allowed, but probably not what the person meant."""

from collections.abc import Sequence

from django.db.models import Q
from django.utils.translation import gettext as _

from dispatch.admin.progress import Row
from dispatch.forms import local_tonnes
from dispatch.live.ledger import Ledger, key_of
from dispatch.live.network import remembered_network
from dispatch.models import Day, Load, Order, Stock


def warnings(rows: Sequence[Row]) -> list[str]:
    """For rows that were just saved: a warning for each, which is empty if all is well."""
    sites, days = {key_of(row)[1] for row in rows}, Day.objects.filter(pk__in={row.day_id for row in rows})
    ledgers = {day.pk: _ledger_at(day, sites) for day in days}
    return [warning(ledger, row) if (ledger := ledgers.get(row.day_id)) else "" for row in rows]


def _ledger_at(day: Day, sites: set[int]) -> Ledger | None:
    """Right for these sites only, which spares reading the whole fleet."""
    calling = Q(origin__in=sites) | Q(loaded_for__in=sites) | Q(destination__in=sites)
    loads = list(Load.objects.filter(calling, shift__day=day))
    if not loads:
        return None
    return Ledger(remembered_network(day, day.network_stamp, {load.origin_id for load in loads}), loads)


def warning(ledger: Ledger, row: Row) -> str:
    """What to say when a total is below what trucks have already taken."""
    key = key_of(row)
    taken_kg, moved_kg = ledger.taken[key], ledger.delivered[key] + ledger.on_board[key]
    if isinstance(row, Stock):
        return _below_collected(row.total_kg, taken_kg)
    if moved_kg > row.total_kg:
        message = _(
            "%(moved)s is already delivered or on its way, which is more than the total of %(total)s. "
            "What is on a truck will still be delivered."
        )
        return message % {"moved": local_tonnes(moved_kg), "total": local_tonnes(row.total_kg)}
    available_kg = row.available_kg if isinstance(row, Order) else None
    return "" if available_kg is None else _below_collected(available_kg, taken_kg)


def _below_collected(total_kg: int, collected_kg: int) -> str:
    message = _(
        "%(collected)s has already been collected, which is more than %(total)s. "
        "The total is for the whole day, including what has left."
    )
    words = {"collected": local_tonnes(collected_kg), "total": local_tonnes(total_kg)}
    return message % words if collected_kg > total_kg else ""
