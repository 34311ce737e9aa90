"""When a truck will be where, from now on, and what the driving costs."""

from dataclasses import dataclass
from typing import NamedTuple

from dispatch.live.network import Network
from dispatch.live.stops import Action, Stop, lane_of
from dispatch.models import Truck
from dispatch.roads.table import Road


class Visit(NamedTuple):
    stop: Stop
    # The site that the truck comes from, and when it must leave there.
    origin: int
    leave_min: int
    arrive_min: int
    opens_min: int
    start_min: int
    end_min: int
    on_board_kg: int
    closed: bool

    @property
    def travel_min(self) -> int:
        return self.arrive_min - self.leave_min


class Outset(NamedTuple):
    """Where an itinerary begins."""

    site: int
    arrived_min: int
    # Nothing new starts before this: now, or later for a truck that is still driving or not yet on shift.
    free_min: int
    on_board_kg: int
    # The stop that the truck has been waiting or working at, if any. Its clock started before now.
    current_stop: str


@dataclass(frozen=True)
class Itinerary:
    # The last visit is always the way home, even when the truck is already there.
    visits: list[Visit]

    @property
    def jobs(self) -> list[Visit]:
        return self.visits[:-1]

    @property
    def home_min(self) -> int:
        return self.visits[-1].arrive_min


def schedule(network: Network, outset: Outset, stops: list[Stop], home: int) -> Itinerary:
    visits: list[Visit] = []
    here, clock, on_board = outset.site, outset.free_min, outset.on_board_kg
    for stop in stops:
        travel = network.roads.between(here, stop.site).minutes
        opens, closes = network.hours[stop.site]
        if stop.action == Action.LOAD:
            opens = max(opens, network.ready_min(*lane_of(stop.haul)))
        begun = not visits and stop.site == here and stop.id == outset.current_stop
        arrive = outset.arrived_min if begun else clock + travel
        start = max(arrive, opens)
        end = max(start + network.sites[stop.site].service_min, clock)
        visits.append(Visit(stop, here, arrive - travel, arrive, opens, start, end, on_board, start > closes))
        here, clock = stop.site, end
        on_board += stop.kg if stop.action == Action.LOAD else -stop.kg
    back = clock + network.roads.between(here, home).minutes
    visits.append(Visit(Stop.going_to(home), here, clock, back, 0, back, back, on_board, False))
    return Itinerary(visits)


def leg_cost(truck: Truck, road: Road, kg: int) -> float:
    return (
        road.km * road.factor * truck.efficiency * (truck.cost_per_km + truck.cost_per_tonne_km * kg / 1000)
    )
