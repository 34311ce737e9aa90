"""A small operation whose best plans can be worked out by hand.

Its sites lie on one road, and a km takes a minute:

    depot --20-- quarry --20-- mill --20-- works --40-- port
"""

from datetime import date
from itertools import permutations

from django.contrib.auth.models import User

from dispatch import clock
from dispatch.live.day import LiveDay, live_truck
from dispatch.live.figures import figures
from dispatch.live.stops import Action
from dispatch.models import Day, Demand, Driver, Leg, Member, Order, Shift, Site, Stock, Truck
from dispatch.services import days, edits, reports
from dispatch.services.replanning import Effort, replan
from dispatch.services.taps import Tap
from dispatch.units import parse_minute

ROAD = [
    ("depot", "depot", 0),
    ("quarry", "supplier", 20),
    ("mill", "producer", 40),
    ("works", "producer", 60),
    ("port", "depot", 100),
]
EFFORT = Effort(iterations=20)


class Office:
    def __init__(self, on=None):
        self.parcels = []
        self.day = Day.objects.get_or_create(date=on or clock.today())[0]
        self.sites = {
            code: Site.objects.create(
                code=code,
                name=code.title(),
                kind=kind,
                lat=16.4 + km % 40 / 400,
                lon=102.0 + km / 130,
                service_min=10,
            )
            for code, kind, km in ROAD
        }
        self.depot, self.quarry, self.mill, self.works, self.port = self.sites.values()
        Leg.objects.bulk_create(
            Leg(origin=self.sites[a], destination=self.sites[b], km=abs(x - y), minutes=abs(x - y))
            for (a, _, x), (b, _, y) in permutations(ROAD, 2)
        )

    @classmethod
    def on_own_clock(cls):
        office = cls(date(2026, 3, 2))
        office.at("06:00")
        return office

    # Time

    def at(self, time):
        self.now = self.day.moment_of(parse_minute(time))

    def wait(self, minutes):
        self.now = self.day.moment_of(self.day.minute_of(self.now) + minutes)

    # People and trucks

    def dispatcher(self, name="dispatcher"):
        return self._member(name, role="dispatcher")

    def staff(self, site):
        return self._member(f"{site.code}-staff", role="staff", site=site)

    def _member(self, name, **role):
        user, _ = User.objects.get_or_create(username=name, defaults={"is_staff": True})
        Member.objects.get_or_create(user=user, **role)
        return user

    def truck(self, code="T1", tonnes=10, home=None, starts="06:00", ends="18:00", **costs):
        """Add a truck with a driver who can sign in, and return its shift."""
        user = User.objects.create(username=f"driver-{code}")
        driver = Driver.objects.create(code=code, name=f"Driver {code}", phone="043 000 000", user=user)
        truck = Truck.objects.create(code=code, home=home or self.depot, capacity_kg=tonnes * 1000, **costs)
        hours = {"starts_min": parse_minute(starts), "ends_min": ends and parse_minute(ends)}
        shift = Shift(day=self.day, truck=truck, driver=driver, **hours)
        edits.save(shift, None)
        return shift

    # Quantities, stated as staff would

    def stock(self, producer, tonnes, **more):
        return self._state(Stock, {"producer": producer}, tonnes, more)

    def demand(self, tonnes, depot=None, **more):
        return self._state(Demand, {"depot": depot or self.depot}, tonnes, {"value_per_tonne": 1000} | more)

    def order(self, producer, tonnes, **more):
        sites = {"supplier": self.quarry, "producer": producer}
        return self._state(Order, sites, tonnes, {"value_per_tonne": 500} | more)

    def _state(self, model, sites, tonnes, more):
        row = model.objects.filter(day=self.day, **sites).first() or model(day=self.day, **sites)
        return self.edit(row, kg=round(tonnes * 1000), **more)

    def edit(self, row, **values):
        if row.pk:
            row.refresh_from_db()
        for name, value in values.items():
            setattr(row, name, value)
        edits.save(row, None)
        return row

    # Planning, done here as the worker would do it

    def plan(self):
        days.request_plan(self.day, None)
        return self.replan()[-1]

    def replan(self):
        return replan(self.day.pk, EFFORT)

    # Driving

    def tap(self, shift, kind, **details):
        return reports.submit(shift, Tap(kind, **details), shift.driver.user)

    def acknowledge(self, shift):
        reports.acknowledge(shift, live_truck(shift).shift.briefing.number, shift.driver.user)

    def arrive(self, shift):
        """Leave if need be, let the drive take its time, and tap Arrived."""
        truck = live_truck(shift)
        if not truck.driving:
            self.tap(shift, "leave")
            truck = live_truck(shift)
        self.wait(truck.outset.arrived_min - truck.now_min)
        return self.tap(shift, "arrived")

    def work(self, shift, tonnes=None, **details):
        """Get to the next stop, let the job take its time, and tap Done."""
        truck = live_truck(shift)
        if truck.driving or truck.shown_stops[0].site != truck.site:
            self.arrive(shift)
        truck = live_truck(shift)
        stop = next(iter(truck.shown_stops), None)
        if stop is None or stop.action == Action.GO or stop.site != truck.site:
            return None
        self.wait(truck.itinerary().visits[0].end_min - truck.now_min)
        return self.tap(shift, "done", kg=stop.kg if tonnes is None else round(tonnes * 1000), **details)

    def finish(self, shift):
        while live_truck(shift).shown_stops:
            self.work(shift)

    # Looking

    def live(self):
        return LiveDay(Day.objects.get(pk=self.day.pk))

    def figures(self):
        return figures(self.live())

    def planned(self, shift):
        """The hauls not yet loaded, such as ["mill>depot 10"]."""
        return [
            f"{self._code(h.origin)}>{self._code(h.destination)} {h.kg / 1000:g}"
            for h in live_truck(shift).planned
        ]

    def shown(self, shift):
        """The driver's list, such as ["load mill 10", "unload depot 10"]."""
        return [
            f"{stop.action} {self._code(stop.site)}" + (f" {stop.kg / 1000:g}" if stop.kg else "")
            for stop in live_truck(shift).shown_stops
        ]

    def _code(self, site_id):
        return Site.objects.get(pk=site_id).code
