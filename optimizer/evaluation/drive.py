"""Follow one truck through its day, timing its stops and adding up the cost."""

from collections.abc import Iterator, Sequence

from optimizer.evaluation.cargo import Stop
from optimizer.evaluation.driver import Driver
from optimizer.evaluation.records import Fault, Rule, Schedule, Visit
from optimizer.model import Problem, Site, Span, Truck


class Drive:
    def __init__(self, problem: Problem, truck: Truck, faults: list[Fault]) -> None:
        self.problem, self.truck, self.faults = problem, truck, faults
        self.is_wide = problem.format == 2
        self.driver = problem.breaks and Driver(problem.breaks, truck.driven_min)
        self.here = problem.site_index[truck.start or truck.home]
        self.clock = truck.available_min
        self.km = self.cost = 0.0

    def follow(self, stops: Sequence[Stop], fees: float) -> Schedule:
        kg, visits = 0, []
        for stop in stops:
            visits.append(self._serve(stop, self._drive(stop.site, kg)))
            kg += stop.gain_kg
        self._go_home()
        leave_min = self._leave_late(visits) if visits else self.truck.available_min
        return Schedule(tuple(visits), self.clock, self.km, self.cost + fees, leave_min)

    def _drive(self, site_id: str, kg: int) -> int:
        """Pay for a leg, and return its minutes."""
        problem, truck = self.problem, self.truck
        leg = self.here, problem.site_index[site_id]
        rate = truck.cost_per_km + truck.cost_per_tonne_km * kg / 1000
        self.cost += problem.charged_km.item(leg) * truck.efficiency * rate
        self.km += problem.km.item(leg)
        self.here = leg[1]
        return int(problem.minutes.item(leg))

    def _serve(self, stop: Stop, leg_min: int) -> Visit:
        site, driver, begin = self.problem.sites[self.here], self.driver, stop.stated_min
        nonstop = self.clock + leg_min
        arrive = nonstop + driver.rest_due_min(leg_min) if driver else nonstop
        earliest = site.opens_min if site.opens_min > stop.earliest_min else stop.earliest_min
        earliest = arrive if arrive > earliest else earliest  # several times quicker than max
        if begin is None:
            begin = _after_pauses(earliest, site.pauses) if site.pauses else earliest
        elif begin < earliest or site.pauses or begin % 1:
            self._note(stop, self._stated_time_faults(stop, site, begin, nonstop, arrive))
        if site.closes_min is not None and begin > site.closes_min:
            what = f"is served at {site.id} {begin - site.closes_min} min after it closes"
            self.faults.append((stop.number, Rule.CLOSED, what))
        if self.is_wide:
            self._check_limits(stop, site, begin)
        if driver:
            driver.drive(leg_min, max(begin, arrive) - nonstop)  # so a missed break is reported only once
        self.clock = begin + site.service_min
        return tuple.__new__(Visit, (site.id, arrive, begin, self.clock))  # skips a call in Python

    def _stated_time_faults(
        self, stop: Stop, site: Site, begin: int, nonstop: int, arrive: int
    ) -> Iterator[tuple[Rule, str]]:
        if begin % 1:
            yield Rule.STOPS, f"is served at {site.id} at {begin}, which is not a whole minute"
        if begin < nonstop:
            yield Rule.TRAVEL, f"is served at {site.id} {nonstop - begin} min before it can be there"
        elif begin < arrive:
            yield Rule.BREAK, f"is {arrive - begin} min short of its driver's break on the way to {site.id}"
        if begin < site.opens_min:
            yield Rule.CLOSED, f"is served at {site.id} {site.opens_min - begin} min before it opens"
        if any(first <= begin < until for first, until in site.pauses):
            yield Rule.PAUSE, f"is served at {site.id} at minute {begin}, during a pause"
        for flow in stop.flows if begin < stop.earliest_min else ():
            load = f"{self.problem.need_ids[flow.need]} at {site.id}"
            if stop.gain_hauls > 0 and begin < flow.ready_min:
                yield Rule.NOT_READY, f"loads for {load} {flow.ready_min - begin} min before it is ready"
            if stop.gain_hauls < 0 and begin < flow.from_min:
                yield Rule.WINDOW, f"unloads for {load} {flow.from_min - begin} min before it is wanted"

    def _check_limits(self, stop: Stop, site: Site, begin: int) -> None:
        if site.max_capacity_kg is not None and self.truck.capacity_kg > site.max_capacity_kg:
            what = f"is too large for {site.id}, which takes trucks of up to {site.max_capacity_kg} kg"
            self.faults.append((stop.number, Rule.SITE_SIZE, what))
        if stop.gain_hauls < 0:
            for flow in stop.flows:
                if begin > flow.due_min:
                    load = f"{self.problem.need_ids[flow.need]} at {site.id}"
                    what = f"unloads for {load} {begin - flow.due_min} min after it is due"
                    self.faults.append((stop.number, Rule.WINDOW, what))

    def _note(self, stop: Stop, faults: Iterator[tuple[Rule, str]]) -> None:
        self.faults += [(stop.number, rule, what) for rule, what in faults]

    def _go_home(self) -> None:
        leg_min = self._drive(self.truck.home, kg=0)
        self.clock += leg_min
        if self.driver and leg_min:
            rest_min = self.driver.rest_due_min(leg_min)
            self.driver.drive(leg_min, rest_min)
            self.clock += rest_min

    def _leave_late(self, visits: list[Visit]) -> int:
        """Move the wait for the first stop to before the truck leaves, and return when that is."""
        truck, (site, arrive, begin, end) = self.truck, visits[0]
        if arrive == begin and not self.driver:
            return truck.available_min
        index = self.problem.site_index
        leg_min = int(self.problem.minutes.item(index[truck.start or truck.home], index[site]))
        rest_min = self.driver.first_leg_rest_min() if self.driver else 0
        leave_min = max(begin - rest_min - leg_min, truck.available_min)
        if self.is_wide:  # format 1 promises the earliest arrival
            visits[0] = Visit(site, self._first_arrival(leave_min, leg_min), begin, end)
        return leave_min

    def _first_arrival(self, leave_min: int, leg_min: int) -> int:
        if self.problem.breaks is None:
            return leave_min + leg_min
        driver = Driver(self.problem.breaks, self.truck.driven_min)
        driver.drive(0, leave_min - self.truck.available_min)
        return leave_min + leg_min + driver.rest_due_min(leg_min)


def _after_pauses(minute: int, pauses: Sequence[Span]) -> int:
    for first, until in sorted(pauses):
        if first <= minute < until:
            minute = until
    return minute
