"""The board's content, as plain data by key. Times are minutes of the planning day, and sites are ids.

    day, totals       the day's state and its headline figures
    truck:<shift>     a truck's state, hauls and timeline      plan:<shift>  the times planned for it
    site:<id>         a site with its quantities               lane:<a>-<b>  the tonnes between two sites
    road:<a>-<b>      the shape of a road                      feed:<id>     a replan, or a change of plan
    alert:<id>        something that needs the dispatcher

Every value survives a JSON round trip unchanged, which is how the store tells what has changed.
"""

from typing import Any

from django.utils import translation

from dispatch.board import attention, feed, headline, places
from dispatch.board.history import History
from dispatch.board.trucks import truck_item
from dispatch.live.day import LiveDay
from dispatch.live.truck import LiveTruck

Items = dict[str, Any]


def truck_items(trucks: list[LiveTruck]) -> Items:
    """Makes no query, because every tap calls it under the day's lock."""
    return {f"truck:{truck.id}": truck.once(truck_item) for truck in trucks}


def all_items(live: LiveDay) -> Items:
    history = History(live.day)
    # Everybody shares these items, whatever the language of the request that made them.
    with translation.override("en"):
        return {
            "day": headline.day_item(live, history),
            "totals": headline.totals_item(live, history),
            **truck_items(list(live.trucks.values())),
            **{f"plan:{truck.id}": history.planned_times(truck) for truck in live.trucks.values()},
            **places.place_items(live),
            **feed.feed_items(live, history),
            **attention.alert_items(live, history),
        }


def of_kind(items: Items, kind: str) -> list[Any]:
    return [data for key, data in items.items() if key.startswith(f"{kind}:")]
