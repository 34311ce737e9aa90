"""Keep a day's board in the database, and send each change to it as a numbered event."""

import json
from collections.abc import Collection
from typing import Any

from dispatch import courier
from dispatch.board.attention import notice_items
from dispatch.board.items import Items, all_items, truck_items
from dispatch.live.day import LiveDay
from dispatch.live.memory import Memory
from dispatch.live.truck import LiveTruck
from dispatch.locking import exclusively
from dispatch.models import BoardItem, Day

_items_so_far: Memory[tuple[int, Items]] = Memory()


def snapshot(day: Day, fresh: bool = False) -> tuple[int, Items]:
    """An event number, and items that are at least that new. Applying the later events again does no harm.

    The worker keeps a live day's items a moment behind the facts. With `fresh`, they are not behind at all.
    """
    # Edits to sites and trucks mark only live days as changed.
    unwatched = day.status == Day.Status.DRAFT
    is_behind = day.board_version < day.version
    if unwatched or (is_behind and (fresh or not day.board_items.filter(key="day").exists())):
        refresh(day.pk)
        day.refresh_from_db(fields=["event_number"])
    return day.event_number, dict(day.board_items.values_list("key", "data"))


def show_trucks(day: Day, trucks: list[LiveTruck]) -> None:
    """Update some trucks' items. The caller holds the day's lock, and saves its `event_number`."""
    # A board that has never been built is built whole, by `refresh`.
    if day.status == Day.Status.CLOSED or not day.event_number:
        return
    _emit(day, truck_items(trucks), ())


def refresh(day_id: int) -> None:
    """Update every item. The slow part runs outside the lock, so that drivers' taps do not wait for it."""
    read = Day.objects.get(pk=day_id)
    stored = _stored_items(read)
    items = _current_items(read, stored)
    changed = {key: data for key, data in items.items() if stored.get(key) != data}
    with exclusively():
        day = Day.objects.get(pk=day_id)
        if day.board_version > read.version or day.status != read.status:
            return
        # These were written while we were reading, from newer facts than ours.
        newer = set(day.board_items.filter(number__gt=read.event_number).values_list("key", flat=True))
        newer = newer if day.board_version == read.board_version else set()
        _emit(
            day, {key: changed[key] for key in changed.keys() - newer}, stored.keys() - items.keys() - newer
        )
        day.board_version = read.version
        day.save(update_fields=["board_version", "event_number"])


def _stored_items(day: Day) -> Items:
    """Items carry the number of the event that last changed them, so only newer ones are read again."""
    number, known = _items_so_far.of(day) or (-1, {})
    keys = list(day.board_items.values_list("key", flat=True))
    known = known | dict(day.board_items.filter(number__gt=number).values_list("key", "data"))
    stored = {key: known[key] for key in keys if key in known}
    _items_so_far.keep(day, (day.event_number, stored))
    return stored


def _current_items(day: Day, stored: Items) -> Items:
    """A closed day keeps the items it closed with, whatever happens later to sites, trucks and prices."""
    if stored.get("day", {}).get("status") != Day.Status.CLOSED:
        return all_items(LiveDay(day))
    return {key: data for key, data in stored.items() if not key.startswith("alert:")} | notice_items(day)


def _emit(day: Day, changed: dict[str, Any], removed: Collection[str]) -> None:
    if not changed and not removed:
        return
    day.event_number += 1
    if removed:
        day.board_items.filter(key__in=removed).delete()
    BoardItem.objects.bulk_create(
        [BoardItem(day=day, key=key, number=day.event_number, data=data) for key, data in changed.items()],
        update_conflicts=True,
        unique_fields=["day", "key"],
        update_fields=["number", "data"],
    )
    event = {"type": "event", "number": day.event_number, "set": changed, "removed": list(removed)}
    # Encoded here once, and not again for each board.
    courier.broadcast(courier.board_group(day.pk), {"type": "board.event", "text": json.dumps(event)})
