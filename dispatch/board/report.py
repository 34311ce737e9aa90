"""The day report's tables. They are made from the board's items, which stop changing when the day closes."""

import re
from collections.abc import Iterator
from typing import Any, NamedTuple

from django.conf import settings

from dispatch.board import store
from dispatch.board.items import of_kind
from dispatch.models import Day
from dispatch.units import format_minute

Row = list[Any]

COVERAGE = {
    "delivered": "Delivered",
    "on_board": "On board",
    "planned": "Planned",
    "stranded": "Stranded",
    "unserved": "Unserved",
}


class Table(NamedTuple):
    header: list[str]
    rows: list[Row]

    def written(self) -> list[list[tuple[str, bool]]]:
        """For a page: the header and the rows as text, each cell with whether its column holds numbers."""
        columns = [[row[index] for row in self.rows] for index in range(len(self.header))]
        places = [_decimal_places(column) for column in columns]
        return [
            [
                (cell if isinstance(cell, str) else f"{cell:,.{digits}f}", digits is not None)
                for cell, digits in zip(row, places, strict=True)
            ]
            for row in (self.header, *self.rows)
        ]


def _decimal_places(column: list[Any]) -> int | None:
    if any(isinstance(cell, str) for cell in column):
        return None
    return int(any(cell % 1 for cell in column) and max(column) < 10_000)


class DayReport:
    def __init__(self, day: Day) -> None:
        self.day = day
        _, self.items = store.snapshot(day, fresh=True)
        self.totals = self.items["totals"]
        self.sites = {site["id"]: site for site in of_kind(self.items, "site")}
        self.trucks = sorted(of_kind(self.items, "truck"), key=lambda truck: _naturally(truck["code"]))
        self.plans = list(day.plans.exclude(version=None).order_by("version"))
        self.needs = sorted(
            (
                need | {"name": self.lane(need["from"], pk) if need["from"] else site["name"]}
                for pk, site in self.sites.items()
                for need in site["needs"]
            ),
            key=lambda need: (need["from"] is not None, -need["wanted_kg"], need["name"]),
        )

    def time(self, minute: int | None) -> str:
        return "" if minute is None else format_minute(self.day.wall(minute))

    def name(self, site: int) -> str:
        return str(self.sites[site]["name"])

    def lane(self, origin: int, destination: int) -> str:
        return f"{self.name(origin)} → {self.name(destination)}"

    def tables(self) -> dict[str, Table]:
        cost, profit = (f"{name} ({settings.BACKHAUL_CURRENCY})" for name in ("Cost", "Profit"))
        needs = ["Demand or order", "Wanted (t)", *(f"{label} (t)" for label in COVERAGE.values())]
        trucks = ["Truck", "Driver", "Home", "Hauls", "Unloaded (t)", "km", "Empty km", cost, "Distances"]
        hauls = ["Truck", "Cargo", "From", "To", "Status", "Load (t)", "Unloaded (t)", "km", "Distance"]
        times = ["Loaded, plan", "Loaded", "Unloaded, plan", "Unloaded"]
        return {
            "summary": Table(["Figure", "Value", "Unit"], list(self._summary())),
            "needs": Table(needs, [self._need(need) for need in self.needs]),
            "trucks": Table(trucks, [self._truck(truck) for truck in self.trucks]),
            "hauls": Table(hauls + times, [self._haul(t, haul) for t in self.trucks for haul in t["hauls"]]),
            "plans": Table(["Plan", "Time", "Kind", profit, "Unserved (t)"], list(self._plans())),
        }

    def planned_times(self, truck: dict[str, Any], haul: dict[str, Any]) -> list[int | None]:
        """When the haul's loading and its unloading were planned to end."""
        return list(self.items.get(f"plan:{truck['id']}", {}).get(haul["id"], [None] * 3)[1:])

    def _summary(self) -> Iterator[Row]:
        totals = self.totals
        money = {"profit": "Profit", "revenue": "Revenue", "cost": "Cost", "gain": "Gained by replanning"}
        yield from ([label, totals[name], settings.BACKHAUL_CURRENCY] for name, label in money.items())
        masses = {"wanted": "Wanted", **COVERAGE, "excess": "More than wanted"}
        yield from ([label, totals[f"{name}_kg"] / 1000, "t"] for name, label in masses.items())
        yield ["Driven", totals["km"], "km"]
        yield ["Driven empty", totals["empty_km"], "km"]
        yield ["Trucks in use", totals["trucks_in_use"], "trucks"]

    def _need(self, need: dict[str, Any]) -> Row:
        return [need["name"], *(need[f"{part}_kg"] / 1000 for part in ("wanted", *COVERAGE))]

    def _truck(self, truck: dict[str, Any]) -> Row:
        return [
            truck["code"],
            truck["driver"]["name"],
            self.name(truck["home"]),
            len(truck["hauls"]),
            sum(haul["unloaded_kg"] or 0 for haul in truck["hauls"]) / 1000,
            *(float(truck[name]) for name in ("km", "empty_km", "cost")),
            "estimated" if truck["estimated"] else "by road",
        ]

    def _haul(self, truck: dict[str, Any], haul: dict[str, Any]) -> Row:
        load_plan, unload_plan = self.planned_times(truck, haul)
        loaded = None if haul["status"] == "planned" else haul["loaded_min"]
        unloaded = haul["unloaded_min"] if haul["status"] == "unloaded" else None
        return [
            truck["code"],
            haul["cargo"],
            self.name(haul["from"]),
            self.name(haul["to"]),
            haul["status"].replace("_", " "),
            haul["kg"] / 1000,
            None if haul["unloaded_kg"] is None else haul["unloaded_kg"] / 1000,
            haul["km"],
            "estimated" if haul["estimated"] else "by road",
            *map(self.time, (load_plan, loaded, unload_plan, unloaded)),
        ]

    def _plans(self) -> Iterator[Row]:
        for plan in self.plans:
            at = self.time(self.day.minute_of(plan.created_at))
            yield [plan.version, at, plan.kind, round(plan.profit, 2), plan.unserved_kg / 1000]


def _naturally(code: str) -> list[Any]:
    """Sorts T2 before T10."""
    return [int(part) if index % 2 else part for index, part in enumerate(re.split(r"([0-9]+)", code))]
