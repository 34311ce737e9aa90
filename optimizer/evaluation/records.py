"""What the evaluator reports."""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple


class Rule(StrEnum):
    UNKNOWN_TRUCK = "unknown_truck"
    UNKNOWN_LANE = "unknown_lane"
    CAPACITY = "capacity"
    CLOSED = "closed"
    SHIFT = "shift"
    ONE_TRIP = "one_trip"
    STOCK = "stock"
    DEMAND = "demand"
    ORDER = "order"
    # The rest take a problem or a plan of format 2 to break.
    UNKNOWN_NEED = "unknown_need"
    SOURCE = "source"
    STOPS = "stops"
    MIXED_STOP = "mixed_stop"
    MIN_HAUL = "min_haul"
    WHOLE = "whole"
    PRODUCT = "product"
    MAX_LOADS = "max_loads"
    SITE_SIZE = "site_size"
    TRAVEL = "travel"
    NOT_READY = "not_ready"
    WINDOW = "window"
    PAUSE = "pause"
    BAYS = "bays"
    BREAK = "break"


@dataclass(frozen=True, slots=True)
class Violation:
    truck: str | None  # None when the fleet as a whole moves too much, or crowds a site
    rule: Rule
    message: str


class Visit(NamedTuple):
    """One stop, at the minute that the plan states or else the earliest that the rules allow."""

    site: str
    arrive_min: int
    begin_min: int
    leave_min: int


@dataclass(frozen=True, slots=True)
class Schedule:
    """One truck's day, with a visit for each stop. `stop_numbers` says which are a haul's."""

    visits: tuple[Visit, ...]
    home_min: int
    km: float
    cost: float
    leave_min: int = 0  # the latest it can leave its start and keep these times


@dataclass(frozen=True, slots=True)
class Evaluation:
    objective: float
    cost: float
    revenue: float
    unserved_kg: int
    violations: tuple[Violation, ...]
    schedules: Mapping[str, Schedule]  # by truck id, idle trucks included

    @property
    def profit(self) -> float:
        return self.revenue - self.cost


Fault = tuple[int, Rule, str]
"""A rule that one truck breaks: the number of the stop, the rule, and what the truck does."""
