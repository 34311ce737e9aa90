"""Count broken promises, from a log of its own. It shares no arithmetic with the product."""

from collections import Counter, defaultdict
from typing import Any

from django.db.models import Sum

from dispatch.live.stops import Action, Stop, lane_of
from dispatch.live.truck import LiveTruck
from dispatch.models import Day, Demand, Load, Order, Report, Route, Site, Stock
from dispatch.services.taps import Tap

# ("stock", producer), ("demand", depot) or ("order", supplier, producer)
Account = tuple[Any, ...]


class Auditor:
    def __init__(self, day: Day) -> None:
        self.day = day
        self.violations: list[str] = []
        self._suppliers = set(Site.objects.filter(kind=Site.Kind.SUPPLIER).values_list("pk", flat=True))
        self._capacity = dict(day.shifts.values_list("pk", "truck__capacity_kg"))
        self._routes: dict[int, list[dict[str, Any]]] = {}
        self._last_route = 0
        self.plans_seen = 0
        self._loaded: defaultdict[int, set[str]] = defaultdict(set)
        self._moved: Counter[Account] = Counter()
        self._on_board: Counter[int] = Counter()
        self._unloaded_kg = 0
        self._stated = self._totals()
        self._setting_off: dict[int, tuple[int, int | None]] = {}

    def saw_tap(self, truck: LiveTruck, tap: Tap) -> None:
        if tap.kind == Report.Kind.ARRIVED:
            set_off = self._setting_off.pop(truck.id, None)
            if set_off != (Stop.parse(tap.stop).site, truck.shift.briefing_id):
                self.violations.append(f"{truck} was given another route in mid-leg")
        elif tap.kind in {Report.Kind.LEAVE, Report.Kind.DONE}:
            self._setting_off[truck.id] = Stop.parse(tap.next_stop or tap.stop).site, truck.shift.briefing_id
        if tap.kind == Report.Kind.DONE:
            self._weigh(truck, Stop.parse(tap.stop, tap.kg or 0))

    def check_new_plans(self) -> None:
        """Call this after each service, so that plans are checked against the facts they were made on."""
        new = Route.objects.filter(pk__gt=self._last_route, plan__day=self.day, plan__version__isnull=False)
        rows = list(new.order_by("pk").values_list("pk", "plan__version", "shift", "hauls"))
        for index, (pk, version, shift_id, hauls) in enumerate(rows):
            self._last_route, self._routes[shift_id] = pk, hauls
            if any(haul["kg"] > self._capacity[shift_id] for haul in hauls):
                self.violations.append(f"Plan {version} overloads a truck")
            if index + 1 == len(rows) or rows[index + 1][1] != version:
                self.plans_seen += 1
                self._check_assignments(f"Plan {version}")

    def check_edit(self) -> None:
        self._stated = self._totals()
        self.check_new_plans()
        self._check_assignments("After an edit, the plan in force")

    def check_end_of_day(self) -> None:
        if left_kg := sum(self._on_board.values()):
            self.violations.append(f"{left_kg} kg was loaded and never unloaded")
        booked = Load.objects.filter(shift__day=self.day).aggregate(kg=Sum("unloaded_kg", default=0))["kg"]
        if booked != self._unloaded_kg:
            self.violations.append(f"{self._unloaded_kg} kg was unloaded, but the books say {booked} kg")

    def _accounts(self, origin: int, destination: int) -> list[Account]:
        if origin in self._suppliers:
            return [("order", origin, destination)]
        return [("stock", origin), ("demand", destination)]

    def _weigh(self, truck: LiveTruck, stop: Stop) -> None:
        if stop.action == Action.UNLOAD:
            self._on_board[truck.id] -= stop.kg
            self._unloaded_kg += stop.kg
            return
        self._on_board[truck.id] += stop.kg
        self._loaded[truck.id].add(stop.haul)
        if self._on_board[truck.id] > self._capacity[truck.id]:
            self.violations.append(f"{truck} was overloaded")
        totals = self._stated
        for account in self._accounts(*lane_of(stop.haul)):
            self._moved[account] += stop.kg
            if self._moved[account] > totals.get(account, 0):
                self.violations.append(f"{truck} was told to load tonnes of {account} that were taken")

    def _totals(self) -> dict[Account, int]:
        day = self.day
        return {
            **{("stock", row.producer_id): row.total_kg for row in Stock.objects.filter(day=day)},
            **{("demand", row.depot_id): row.total_kg for row in Demand.objects.filter(day=day)},
            **{("order", o.supplier_id, o.producer_id): o.total_kg for o in Order.objects.filter(day=day)},
        }

    def _check_assignments(self, what: str) -> None:
        assigned: Counter[Account] = Counter()
        for shift_id, hauls in self._routes.items():
            for haul in hauls:
                if haul["id"] not in self._loaded[shift_id]:
                    assigned.update(dict.fromkeys(self._accounts(haul["from"], haul["to"]), haul["kg"]))
        totals = self._stated
        for account, kg in assigned.items():
            if kg + self._moved[account] > totals.get(account, 0):
                self.violations.append(f"{what} assigns tonnes of {account} twice")
