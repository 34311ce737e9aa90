"""The demo's sites, fleet, people and daily quantities."""

import random
from datetime import date
from itertools import cycle

from django.contrib.auth.models import User

from dispatch.models import Day, Demand, Driver, Member, Order, Site, Stock, Truck
from dispatch.services.days import open_day, request_plan
from dispatch.services.edits import editing

HOUR = 60
# Code, name, latitude, longitude
DEPOTS = [("KKC", "Khon Kaen depot", 16.432, 102.824), ("MKM", "Maha Sarakham depot", 16.185, 103.303)]
SUPPLIERS = [
    ("NPG", "Nam Phong pulp", 16.702, 102.856),
    ("MCK", "Mancha Khiri timber", 16.129, 102.542),
    ("YTL", "Yang Talat starch", 16.400, 103.368),
]
PRODUCERS = [
    ("KPW", "Kumphawapi paper mill", 17.109, 103.015),
    ("CPE", "Chum Phae board mill", 16.544, 102.100),
    ("BPI", "Ban Phai packaging", 16.060, 102.731),
    ("KSN", "Kalasin feed mill", 16.431, 103.506),
    ("KNU", "Kranuan fibre", 16.707, 103.079),
]
# A usual day, in tonnes
STOCKS = {"KPW": 130, "CPE": 120, "BPI": 110, "KSN": 100, "KNU": 90}
DEMANDS = {"KKC": 280, "MKM": 190}
ORDERS = {("NPG", "KPW"): 75, ("MCK", "CPE"): 60, ("MCK", "BPI"): 40, ("YTL", "KSN"): 50, ("NPG", "KNU"): 35}
GOODS_VALUE, MATERIAL_VALUE = 900, 400
# Tonnes, cost per km, cost per tonne-km
TRUCK_TYPES = [(15, 11.5, 0.30), (12, 10.0, 0.33), (10, 9.0, 0.36)]
TRUCK_COUNT = 28
NO_SUCH_NUMBER = "000 000 000"

VISITOR_TRUCK = "T01"
# The user that each sign-in link signs in as, and where they land.
VISITORS = {"dispatcher": "/board/", "producer": "/admin/", "supplier": "/admin/", "driver": "/driver/"}


def set_up() -> None:
    sites = _add_sites()
    _add_fleet([sites[code] for code in DEMANDS])
    _add_member("dispatcher", Member.Role.DISPATCHER, None)
    _add_member("producer", Member.Role.STAFF, sites["KPW"])
    _add_member("supplier", Member.Role.STAFF, sites["NPG"])


def begin_day(on: date) -> Day:
    """State the day's quantities, a little different each day, and ask for its morning plan."""
    day, rng = open_day(on), random.Random(on.toordinal())
    site = Site.objects.in_bulk(field_name="code")
    usual: list[tuple[type[Stock | Demand | Order], dict[str, Site], int, dict[str, int]]] = [
        *((Stock, {"producer": site[code]}, t, {}) for code, t in STOCKS.items()),
        *(
            (Demand, {"depot": site[code]}, t, {"value_per_tonne": GOODS_VALUE})
            for code, t in DEMANDS.items()
        ),
        *(
            (Order, {"supplier": site[a], "producer": site[b]}, t, {"value_per_tonne": MATERIAL_VALUE})
            for (a, b), t in ORDERS.items()
        ),
    ]
    with editing(None) as edits:
        for model, sites, tonnes, more in usual:
            row = model.objects.filter(day=day, **sites).first() or model(day=day, **sites, **more)
            if not row.kg:
                row.kg = max(0, round(tonnes * rng.uniform(0.9, 1.1)) * 1000 - row.carried_kg)
                edits.save(row)
    request_plan(day, None)
    return day


def _add_sites() -> dict[str, Site]:
    kinds = [
        (Site.Kind.DEPOT, DEPOTS, None, None),
        (Site.Kind.SUPPLIER, SUPPLIERS, 6 * HOUR, 16 * HOUR),
        (Site.Kind.PRODUCER, PRODUCERS, 6 * HOUR, 17 * HOUR),
    ]
    return {
        code: Site.objects.create(
            code=code,
            name=name,
            kind=kind,
            lat=lat,
            lon=lon,
            opens_min=opens,
            closes_min=closes,
            phone=NO_SUCH_NUMBER,
            notes="Weigh in at the gate before you join the queue." if opens else "",
        )
        for kind, places, opens, closes in kinds
        for code, name, lat, lon in places
    }


def _add_fleet(depots: list[Site]) -> None:
    homes, types = cycle([depots[0], depots[1], depots[0], depots[1], depots[0]]), cycle(TRUCK_TYPES)
    for number in range(1, TRUCK_COUNT + 1):
        code, (tonnes, per_km, per_tonne_km) = f"T{number:02}", next(types)
        is_visitor = code == VISITOR_TRUCK
        user = User.objects.create_user("driver") if is_visitor else None
        starts_min = 6 * HOUR + (number - 1) % 4 * 20
        Truck.objects.create(
            code=code,
            home=next(homes),
            capacity_kg=tonnes * 1000,
            cost_per_km=per_km,
            cost_per_tonne_km=per_tonne_km,
            # The visitor's truck is the cheapest to run, so that it always has work.
            efficiency=0.85 if is_visitor else 1 + number % 5 * 0.04,
            wage=600,
            driver=Driver.objects.create(
                code=f"D{number:02}", name=f"Driver {number:02}", phone=NO_SUCH_NUMBER, user=user
            ),
            starts_min=starts_min,
            ends_min=starts_min + 11 * HOUR,
        )


def _add_member(name: str, role: Member.Role, site: Site | None) -> None:
    user = User.objects.create_user(name, is_staff=True, first_name=f"Demo {name}")
    Member.objects.create(user=user, role=role, site=site)
