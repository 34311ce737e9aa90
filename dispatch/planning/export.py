"""A day as a problem file, to solve or check elsewhere."""

from dataclasses import replace

import optimizer
from dispatch.live.day import LiveDay
from dispatch.live.network import END_OF_TIME
from dispatch.models import Day, Order, Shift, Stock
from dispatch.planning.problem import Remainder


def export_problem(day: Day, *, whole: bool = False) -> optimizer.Problem:
    """What is left of a live day. Any other day, or a live one with `whole`, as if no truck had moved."""
    live = LiveDay(day)
    if whole or day.status != Day.Status.LIVE:
        _rewind(live)
    problem = Remainder(live).problem
    return replace(problem, trucks=tuple(map(_with_defaults, problem.trucks)))


def _rewind(live: LiveDay) -> None:
    live.now_min = 0
    kept = ("pk", "day", "truck", "driver", "starts_min", "ends_min", "start_site_id", "in_service")
    for truck in list(live.trucks.values()):
        live.replace(Shift(**{name: getattr(truck.shift, name) for name in kept}), [])
    sources: list[Stock | Order] = [*live.network.stocks.values(), *live.network.orders.values()]
    for source in sources:
        source.suspended = False


def _with_defaults(truck: optimizer.Truck) -> optimizer.Truck:
    return replace(
        truck,
        start=None if truck.start == truck.home else truck.start,
        shift_end_min=None if truck.shift_end_min == END_OF_TIME else truck.shift_end_min,
    )
