"""Keep a day's board in the database, and send each change to it as a numbered event."""

from collections.abc import Collection
from typing import Any

from django.db import transaction

from dispatch import courier
from dispatch.board.items import all_items, truck_items
from dispatch.live.day import LiveDay
from dispatch.live.truck import LiveTruck
from dispatch.models import BoardItem, Day


def show_trucks(day: Day, trucks: list[LiveTruck]) -> None:
    """Update some trucks' items. The caller holds the day's lock."""
    items = truck_items(trucks)
    stored = dict(day.board_items.filter(key__in=items).values_list("key", "data"))
    _emit(day, {key: data for key, data in items.items() if stored.get(key) != data}, ())


def refresh(day_id: int) -> None:
    """Update every item. The slow part runs outside the lock, so that drivers' taps do not wait for it."""
    read = Day.objects.get(pk=day_id)
    items = all_items(LiveDay(read))
    stored = dict(read.board_items.values_list("key", "data"))
    changed = {key: data for key, data in items.items() if stored.get(key) != data}
    with transaction.atomic():
        day = Day.objects.select_for_update().get(pk=day_id)
        if day.board_version > read.version:
            return
        # These were written while we were reading, from newer facts than ours.
        newer = set(day.board_items.filter(number__gt=read.event_number).values_list("key", flat=True))
        newer = newer if day.board_version == read.board_version else set()
        day.board_version = read.version
        day.save(update_fields=["board_version"])
        _emit(
            day, {key: changed[key] for key in changed.keys() - newer}, stored.keys() - items.keys() - newer
        )


def _emit(day: Day, changed: dict[str, Any], removed: Collection[str]) -> None:
    if not changed and not removed:
        return
    day.event_number += 1
    day.save(update_fields=["event_number"])
    day.board_items.filter(key__in=removed).delete()
    BoardItem.objects.bulk_create(
        [BoardItem(day=day, key=key, number=day.event_number, data=data) for key, data in changed.items()],
        update_conflicts=True,
        unique_fields=["day", "key"],
        update_fields=["number", "data"],
    )
    event = {"type": "board.event", "number": day.event_number, "set": changed, "removed": list(removed)}
    courier.broadcast(courier.board_group(day.pk), event)
