"""What is left of a day, as a problem for the optimiser."""

from collections.abc import Mapping, Sequence

import optimizer
from dispatch.live.day import LiveDay
from dispatch.live.ledger import Pool, key_of
from dispatch.live.network import END_OF_TIME
from dispatch.live.stops import Haul, Hauls
from dispatch.live.truck import LiveTruck


class Remainder:
    """The problem that is left once every truck has done what it is committed to. Ids are codes."""

    def __init__(self, live: LiveDay) -> None:
        self.live = live
        self._code = {pk: site.code for pk, site in live.network.sites.items()}
        self.site_id = {code: pk for pk, code in self._code.items()}
        self._trucks = [truck for truck in live.trucks.values() if truck.plannable]
        self.pool = live.ledger.pool()
        for truck in live.trucks.values():
            for haul in truck.committed:
                self.pool.take(haul)
        self.problem = self._problem(self.pool)
        self.start = {str(truck): self._open_hauls(truck) for truck in self._trucks}

    def routes_from(self, solved: Mapping[str, Sequence[optimizer.Haul]]) -> dict[int, Hauls]:
        """The optimiser's routes, each behind what its truck was already committed to."""
        site = self.site_id
        return {
            truck.id: (
                *truck.committed,
                *(Haul(site[h.origin], site[h.destination], int(h.kg)) for h in solved.get(str(truck), ())),
            )
            for truck in self._trucks
        }

    def _open_hauls(self, truck: LiveTruck) -> tuple[optimizer.Haul, ...]:
        hauls = truck.planned[len(truck.committed) :]
        return tuple(optimizer.Haul(self._code[h.origin], self._code[h.destination], h.kg) for h in hauls)

    def _problem(self, pool: Pool) -> optimizer.Problem:
        network, day, code = self.live.network, self.live.day, self._code
        roads = network.roads.among(code)
        return optimizer.Problem(
            name=str(day),
            shortfall_per_tonne=day.shortfall_per_tonne,
            sites=tuple(self._site(pk) for pk in code),
            km=roads.km,
            minutes=roads.minutes,
            road_factor=roads.factor,
            trucks=tuple(self._truck(truck) for truck in self._trucks),
            stocks=tuple(
                optimizer.Stock(code[pk], max(0, pool.sources[key_of(row)]), day.elapsed(row.ready_min or 0))
                for pk, row in network.stocks.items()
            ),
            demands=tuple(
                optimizer.Demand(code[pk], max(0, pool.needs[key_of(row)]), row.value_per_tonne)
                for pk, row in network.demands.items()
            ),
            orders=tuple(
                optimizer.Order(
                    supplier=code[lane[0]],
                    producer=code[lane[1]],
                    kg=pool.room_kg(*lane),
                    value_per_tonne=row.value_per_tonne,
                    ready_min=network.ready_min(*lane),
                )
                for lane, row in network.orders.items()
            ),
        )

    def _site(self, pk: int) -> optimizer.Site:
        site = self.live.network.sites[pk]
        opens, closes = self.live.network.hours[pk]
        return optimizer.Site(
            id=site.code,
            kind=site.kind,
            name=site.name,
            lat=site.lat,
            lon=site.lon,
            service_min=site.service_min,
            opens_min=opens,
            closes_min=None if closes == END_OF_TIME else closes,
        )

    def _truck(self, truck: LiveTruck) -> optimizer.Truck:
        vehicle = truck.shift.truck
        freed = truck.itinerary(truck.committed).visits[-1]
        # A route that has slipped into allowed overtime stays valid, but no new one is planned later.
        overtime_min = truck.itinerary().home_min if truck.planned != truck.committed else 0
        return optimizer.Truck(
            id=vehicle.code,
            home=self._code[truck.home],
            capacity_kg=vehicle.capacity_kg,
            cost_per_km=vehicle.cost_per_km,
            cost_per_tonne_km=vehicle.cost_per_tonne_km,
            efficiency=vehicle.efficiency,
            wage=0.0 if truck.has_worked or truck.committed else vehicle.wage,
            start=self._code[freed.origin],
            available_min=max(0, freed.leave_min),
            shift_end_min=max(truck.ends_min, overtime_min),
        )
