"""The board's content, as plain data by key."""

from dataclasses import asdict
from typing import Any

from dispatch.live.day import LiveDay
from dispatch.live.figures import figures
from dispatch.live.truck import LiveTruck


def truck_items(trucks: list[LiveTruck]) -> dict[str, Any]:
    return {
        f"truck:{truck.id}": {
            "code": str(truck),
            "state": truck.state.value,
            "delivery": truck.delivery.value,
        }
        for truck in trucks
    }


def all_items(live: LiveDay) -> dict[str, Any]:
    return {"totals": asdict(figures(live)), **truck_items(list(live.trucks.values()))}
