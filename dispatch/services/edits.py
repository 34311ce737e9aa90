"""Save what people type. Forms, imports and the API all come through here, so each edit replans alike."""

from collections.abc import Iterable, Iterator, Sequence, Set
from contextlib import ExitStack, contextmanager
from typing import Any

from django.conf import settings
from django.contrib.auth.models import User
from django.core.exceptions import PermissionDenied
from django.db.models import ProtectedError
from django.utils.translation import gettext as _

from dispatch import access, clock, courier
from dispatch.errors import Refused, StaleEdit
from dispatch.locking import exclusively
from dispatch.models import (
    Briefing,
    Change,
    Day,
    Demand,
    Editable,
    Leg,
    Order,
    Quantity,
    Shift,
    Site,
    Stock,
    Truck,
)
from dispatch.models.changes import subject_of
from dispatch.planning.foresight import foresee
from dispatch.services import audit, bulk, roster
from dispatch.services.changing import DayChange, changing, tell_driver
from dispatch.services.differences import describe, differences, typed_values

# Changing only these cannot make any plan better or worse.
_COSMETIC = frozenset({"code", "name", "phone", "notes", "needs_approval"})
_IDENTITY = frozenset({"day", "producer", "supplier", "depot"})
# Up to this many rows, `save_all` tells each day about each row.
_FEW = 20


@contextmanager
def editing(by: User | None, expecting: Sequence[Editable] = ()) -> Iterator["Edits"]:
    """A batch of edits: all are saved or none, and each day they touch is trimmed and replanned once.

    `expecting` names the rows that will be saved, so that the slow part can be done ahead of the lock.
    """
    foreseen = foresee(expecting)
    with exclusively(), ExitStack() as locks:
        foreseen = foreseen if foreseen and foreseen.still_holds() else None
        batch = Edits(by, locks)
        yield batch
        if foreseen and (change := batch.changes.get(foreseen.live.day.pk)):
            change.trim_as_foreseen(foreseen)


def save(row: Editable, by: User | None) -> bool:
    with editing(by, expecting=[row]) as edits:
        return edits.save(row)


def delete(row: Editable, by: User | None) -> None:
    with editing(by) as edits:
        edits.delete(row)


class Edits:
    """Each method raises PermissionDenied, ValidationError, Refused or StaleEdit before it writes.

    An edit is stale when `row.revision` is not the stored one. Set it to the revision that the person saw.
    """

    def __init__(self, by: User | None, locks: ExitStack) -> None:
        self.by, self._locks = by, locks
        self.changes: dict[int, DayChange] = {}

    def save(self, row: Editable) -> bool:
        """Returns whether anything changed."""
        changes = self._lock_days_of(row)
        stored = self._stored(row) if row.pk else None
        row.full_clean()
        before, after = differences(stored or type(row)(), row)
        check_rights(self.by, row, stored, set(after))
        if stored is None:
            self._add(row)
            before, after = {}, typed_values(row)
        elif after:
            self._update(row, stored, set(after))
        else:
            return False
        self._record(changes or self._lock_days_of(row), row, before, after)
        _wake_router(after.keys())
        if {"driver", "active"} & after.keys():
            self._enrol([row])
        return True

    def save_all(self, rows: Sequence[Editable]) -> None:
        """Save sites, trucks, drivers, legs or quantities, all of one model, that the caller has validated.

        Validating a row takes a dozen queries, which is too long to hold the lock for thousands of them.
        """
        if len(rows) <= _FEW:
            for row in rows:
                self.save(row)
            return
        by_day: dict[int | None, list[Editable]] = {}
        for row in rows:
            by_day.setdefault(getattr(row, "day_id", None), []).append(row)
        for group in by_day.values():
            self._save_in_bulk(group)

    def add_legs(self, fields: Sequence[str], rows: Iterable[Sequence[float]]) -> None:
        """Like `save_all`, for new legs as plain values. Hundreds of sites have very many."""
        changes = self._lock_days_of(Leg())
        check_rights(self.by, Leg(), None, set(fields))
        if added := bulk.insert(Leg, fields, rows):
            self._summarise(changes, bulk.summary(Leg, added, 0), matters=True)

    def _save_in_bulk(self, rows: list[Editable]) -> None:
        changes = self._lock_days_of(rows[0])
        edits = bulk.compare(rows)
        for edit in edits:
            check_rights(self.by, edit.row, edit.stored, edit.fields)
            if edit.stored is None:
                self._price(edit.row)
            else:
                edit.fields = _prepare_update(edit.row, edit.stored, edit.fields)
        if edits:
            bulk.write(edits, self.by)
            fields = {name for edit in edits for name in edit.fields}
            added = sum(edit.stored is None for edit in edits)
            summary = bulk.summary(type(rows[0]), added, len(edits) - added)
            self._summarise(changes, summary, matters=bool(fields - _COSMETIC))
            _wake_router(fields)
            self._enrol([edit.row for edit in edits if {"driver", "active"} & edit.fields])

    def _summarise(self, changes: list[DayChange], summary: str, matters: bool) -> None:
        for change in changes:
            change.record(Change.Kind.EDIT, summary, replan=matters)
            change.needs_trim |= matters
        if not changes:
            audit.record(None, self.by, Change.Kind.EDIT, summary)

    def confirm(self, row: Stock | Order) -> None:
        """The site stands by its total, after a driver found no more there."""
        (change,) = self._lock_days_of(row)
        check_rights(self.by, row, row, set())
        if type(row).objects.filter(pk=row.pk, suspended=True).update(suspended=False):
            summary = f"{row._meta.verbose_name} {row}: total confirmed".capitalize()
            states = {"before": {"suspended": True}, "after": {"suspended": False}}
            change.record(Change.Kind.EDIT, summary, about=row, replan=True, **states)
        row.suspended = False

    def delete(self, row: Editable) -> None:
        changes = [] if isinstance(row, Day) else self._lock_days_of(row)
        stored = self._stored(row)
        if self.by and not (access.may_add_or_delete(self.by, type(row)) and access.owns(self.by, stored)):
            raise PermissionDenied(_("You may not delete this."))
        _check_deletable(stored)
        self._record(changes, stored, typed_values(stored), {})
        try:
            stored.delete()
        except ProtectedError as error:
            users = ", ".join(
                sorted({str(other._meta.verbose_name_plural) for other in error.protected_objects})
            )
            raise Refused(_("%(row)s is still used by: %(users)s.") % {"row": row, "users": users}) from None

    def _lock_days_of(self, row: Editable) -> list[DayChange]:
        if isinstance(row, Day):
            ids = [row.pk] if row.pk else []
        elif hasattr(row, "day_id"):
            ids = [row.day_id] if row.day_id else []
        else:
            ids = list(
                Day.objects.filter(status=Day.Status.LIVE).order_by("date").values_list("pk", flat=True)
            )
        return [self._lock(day_id) for day_id in ids]

    def _lock(self, day_id: int) -> DayChange:
        if day_id not in self.changes:
            self.changes[day_id] = self._locks.enter_context(changing(day_id, self.by))
        return self.changes[day_id]

    def _stored(self, row: Editable) -> Any:
        stored = type(row)._default_manager.filter(pk=row.pk).first()
        if stored is None:
            raise StaleEdit(_("Somebody has deleted this in the meantime."))
        if stored.revision != row.revision:
            last = Change.objects.filter(subject=subject_of(row)).last()
            what = (
                f" {last.by_name or 'Backhaul'}: {last.summary}."
                if last and self._may_see(stored, last)
                else ""
            )
            raise StaleEdit(_("This was changed after you opened it, so your edit was not saved.") + what)
        return stored

    def _may_see(self, row: Editable, change: Change) -> bool:
        if self.by is None or access.is_dispatcher(self.by):
            return True
        names_a_price = "value_per_tonne" in change.before
        return access.owns(self.by, row) and not names_a_price

    def _price(self, row: Editable) -> None:
        if isinstance(row, Demand | Order) and self.by and not access.is_dispatcher(self.by):
            row.value_per_tonne = _usual_value(row)

    def _add(self, row: Editable) -> None:
        self._price(row)
        row.save()
        if isinstance(row, Day):
            roster.fill(row)

    def _update(self, row: Editable, stored: Editable, changed: set[str]) -> None:
        changed = _prepare_update(row, stored, changed)
        if isinstance(stored, Shift):
            tell_driver(stored.driver_id)
        row.revision += 1
        row.save(update_fields=[*changed, "revision"])
        if isinstance(row, Day):
            self._lock(row.pk).day.refresh_from_db()

    def _record(
        self, changes: list[DayChange], row: Editable, before: dict[str, Any], after: dict[str, Any]
    ) -> None:
        summary = describe(row, before, after)
        matters = bool((before.keys() | after.keys()) - _COSMETIC)
        for change in changes:
            change.record(Change.Kind.EDIT, summary, about=row, before=before, after=after, replan=matters)
            change.needs_trim |= matters and not _is_only_more(before, after)
            if isinstance(row, Shift):
                change.touch(row.pk)
                tell_driver(row.driver_id)
        if not changes:
            audit.record(None, self.by, Change.Kind.EDIT, summary, about=row, before=before, after=after)

    def _enrol(self, rows: list[Editable]) -> None:
        trucks = [row for row in rows if isinstance(row, Truck) and row.driver_id]
        coming = Day.objects.filter(date__gte=clock.today()).exclude(status=Day.Status.CLOSED)
        for day_id in coming.order_by("date").values_list("pk", flat=True) if trucks else ():
            change = self._lock(day_id)
            shifts = roster.fill(change.day, only=trucks)
            for shift in shifts:
                change.touch(shift.pk)
            if len(shifts) > _FEW:
                self._summarise([change], f"{len(shifts):,} trucks put on the roster", matters=True)
                continue
            for shift in shifts:
                self._record([change], shift, {}, typed_values(shift))


def check_rights(by: User | None, row: Editable, stored: Editable | None, changed: set[str]) -> None:
    if by is None or access.is_dispatcher(by):
        return
    allowed = access.staff_fields(by, type(row)) | (frozenset() if stored else _IDENTITY)
    may_write = access.owns(by, stored) if stored else access.may_add_or_delete(by, type(row))
    if not (may_write and access.owns(by, row)):
        raise PermissionDenied(_("You may change only your own site's rows."))
    if changed - allowed:
        raise PermissionDenied(
            _("You may not set: %(fields)s.") % {"fields": ", ".join(sorted(changed - allowed))}
        )


def _prepare_update(row: Editable, stored: Editable, changed: set[str]) -> set[str]:
    """Returns the fields to write."""
    if "day" in changed or (
        "date" in changed and isinstance(stored, Day) and stored.status != Day.Status.DRAFT
    ):
        raise Refused(_("The date cannot change. Add a row for the other day instead."))
    if isinstance(row, Stock | Order) and {"kg", "available_kg"} & changed:
        row.suspended = False
        changed = changed | {"suspended"}
    return changed


def _wake_router(changed: Set[str]) -> None:
    if settings.BACKHAUL_OSRM_URL and changed & {"lat", "lon"}:
        courier.wake("dispatch.tasks.refresh_roads")


def _is_only_more(before: dict[str, Any], after: dict[str, Any]) -> bool:
    """A larger total leaves every route possible, so the day need not be read for a trim."""
    return before.keys() == after.keys() == {"kg"} and after["kg"] > before["kg"]


def _usual_value(need: Demand | Order) -> float:
    """Staff do not set prices, so their new row takes the latest one for the same site, or for any."""
    rows = type(need).objects.order_by("-day__date", "-pk")
    site = {"supplier": need.supplier_id} if isinstance(need, Order) else {"depot": need.depot_id}
    latest = rows.filter(**site).first() or rows.first()
    return latest.value_per_tonne if latest else 0


def _check_deletable(row: Editable) -> None:
    if isinstance(row, Quantity) and row.carried_kg:
        raise Refused(
            _("%(row)s holds tonnes that were carried over. Set its total to 0 instead.") % {"row": row}
        )
    if isinstance(row, Site) and Briefing.objects.filter(stops__icontains=f'.{row.pk}"').exists():
        raise Refused(_("%(row)s has been on a driver's route, so it stays on record.") % {"row": row})
    if isinstance(row, Day):
        carried = any(
            model.objects.filter(day=row, carried_kg__gt=0).exists() for model in (Stock, Demand, Order)
        )
        if row.status != Day.Status.DRAFT or carried:
            raise Refused(
                _("%(row)s has been planned or carried over to, so it stays on record.") % {"row": row}
            )
