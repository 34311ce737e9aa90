"""The geometry of the day report's charts. Templates draw them as SVG, which prints and needs no script."""

from collections import Counter
from math import ceil, floor, log10
from typing import Any

from dispatch.board.report import COVERAGE, DayReport

# The plotting area, within a view box of 520 by 220.
LEFT, RIGHT, TOP, BOTTOM = 64, 504, 10, 194
ACTIVITIES = {
    "goods": "Driving with goods",
    "material": "Driving with material",
    "empty": "Driving empty",
    "load": "Loading",
    "unload": "Unloading",
    "wait": "Waiting",
}


class Axes:
    """Hours along the bottom, and round values up the side."""

    def __init__(self, report: DayReport, minutes: list[int], values: list[float]) -> None:
        self._first, self._last = min(minutes) // 60 * 60, max(minutes) // 60 * 60 + 60
        step = _round_step((max(values) - min(values)) / 4 or abs(max(values)) / 4)
        self._low = floor(min(values) / step) * step
        self._high = max(ceil(max(values) / step) * step, self._low + step)
        hours = range(self._first, self._last + 1, 60 * ceil((self._last - self._first) / 60 / 7))
        self.times = [(self.x(minute), report.time(minute)) for minute in hours]
        self.levels = [(self.y(value), f"{value:,}") for value in range(self._low, self._high + 1, step)]

    def x(self, minute: float) -> float:
        return round(LEFT + (RIGHT - LEFT) * (minute - self._first) / (self._last - self._first), 1)

    def y(self, value: float) -> float:
        return round(BOTTOM - (BOTTOM - TOP) * (value - self._low) / (self._high - self._low), 1)

    def staircase(self, points: list[tuple[int, float]]) -> str:
        steps = "".join(f"H{self.x(minute)}V{self.y(value)}" for minute, value in points[1:])
        return f"M{self.x(points[0][0])},{self.y(points[0][1])}{steps}" if points else ""


def _round_step(rough: float) -> int:
    power = 10 ** floor(log10(max(rough, 1)))
    return int(next(power * factor for factor in (1, 2, 5, 10) if power * factor >= rough))


def profit_chart(report: DayReport) -> dict[str, Any] | None:
    """The day's expected profit after each published plan."""
    if not report.plans:
        return None
    # A trim and the replan that repairs it come within a minute, and only the result is of interest.
    points = list({report.day.minute_of(plan.created_at): plan.profit for plan in report.plans}.items())
    axes = Axes(report, [minute for minute, _ in points], [profit for _, profit in points])
    return {"axes": axes, "line": f"{axes.staircase(points)}H{RIGHT}"}


def delivery_chart(report: DayReport) -> dict[str, Any] | None:
    """Tonnes unloaded so far, against the times that were planned for the same hauls."""
    planned: Counter[int] = Counter()
    actual: Counter[int] = Counter()
    for truck in report.trucks:
        for haul in truck["hauls"]:
            if (due := report.planned_times(truck, haul)[1]) is not None:
                planned[due] += haul["kg"]
            if haul["unloaded_kg"]:
                actual[haul["unloaded_min"]] += haul["unloaded_kg"]
    if not planned:
        return None
    axes = Axes(report, [*planned, *actual], [0, planned.total() / 1000, actual.total() / 1000])
    return {"axes": axes, "line": axes.staircase(_running(actual)), "plan": axes.staircase(_running(planned))}


def _running(kg_by_minute: Counter[int]) -> list[tuple[int, float]]:
    points: list[tuple[int, float]] = [(min(kg_by_minute), 0)] if kg_by_minute else []
    for minute in sorted(kg_by_minute):
        points.append((minute, points[-1][1] + kg_by_minute[minute] / 1000))
    return points


def coverage_bars(report: DayReport) -> list[dict[str, Any]]:
    """A stacked bar for each demand and order, in per cent of what it wants."""
    bars = []
    for need in (need for need in report.needs if need["wanted_kg"]):
        parts, start = [], 0.0
        for part in COVERAGE:
            width = 100 * need[f"{part}_kg"] / need["wanted_kg"]
            parts += [{"kind": part, "x": round(start, 2), "width": round(width, 2)}] if width else []
            start += width
        tonnes = {name: need[f"{name}_kg"] / 1000 for name in ("wanted", "delivered")}
        bars.append({"name": need["name"], "parts": parts, **tonnes})
    return bars


def activity_bars(report: DayReport) -> list[dict[str, Any]]:
    """The fleet's hours by activity, reported and expected."""
    minutes: Counter[str] = Counter()
    for truck in report.trucks:
        for start, end, activity, _, cargo, _ in truck["spans"]:
            minutes[cargo if activity == "drive" else activity] += end - start
    longest = max(minutes.values(), default=0)
    return [
        {
            "kind": kind,
            "name": name,
            "hours": minutes[kind] / 60,
            "width": round(100 * minutes[kind] / longest, 2),
        }
        for kind, name in ACTIVITIES.items()
        if longest
    ]
