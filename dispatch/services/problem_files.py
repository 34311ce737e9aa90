"""Load a problem file as a day. `planning.export` is the way back."""

from collections.abc import Iterable, Iterator
from datetime import date
from typing import Any, TypeVar

from django.contrib.auth.models import User
from django.core.exceptions import PermissionDenied, ValidationError

import optimizer
from dispatch import access
from dispatch.errors import Refused
from dispatch.models import (
    Change,
    Day,
    Demand,
    Driver,
    Editable,
    Order,
    Shift,
    Site,
    SiteHours,
    Stock,
    Truck,
)
from dispatch.models.base import Range
from dispatch.services.changing import changing
from dispatch.services.edits import Edits, editing
from dispatch.services.problem_legs import ProblemLegs

Row = TypeVar("Row", bound=Editable)

# Every pair of sites becomes a stored leg, and all other writes wait while they are saved.
MOST_SITES = 600
MOST_FAULTS_SHOWN = 20


def load_problem(problem: optimizer.Problem, on: date, by: User | None) -> Day:
    """Make `on` a draft day with exactly the problem's trucks and quantities.

    Sites and trucks are matched by code, and take the file's values on every day.
    """
    if by and not access.is_dispatcher(by):
        raise PermissionDenied("Only a dispatcher may load a problem file.")
    _refuse(_unsupported(problem))
    with editing(by) as edits:
        _check_blank(on)
        loader = _Loader(problem, Day(date=on), edits)
        loader.save_places()
        trucks = loader.save_fleet()
        day, _ = Day.objects.get_or_create(date=on)
        with changing(day.pk, by) as change:
            _check_blank(on)
            day = loader.day = change.day
            day.shortfall_per_tonne, day.revision = problem.shortfall_per_tonne, day.revision + 1
            day.save(update_fields=["shortfall_per_tonne", "revision"])
            for shift_id in day.shifts.values_list("pk", flat=True):
                change.touch(shift_id)
            day.shifts.all().delete()
            Shift.objects.bulk_create(loader.roster(trucks))
            summary = f"Problem file loaded: {len(problem.sites):,} sites and {len(trucks):,} trucks"
            change.record(Change.Kind.EDIT, summary, about=day)
        loader.save_quantities()
    day.refresh_from_db()
    return day


def _unsupported(problem: optimizer.Problem) -> Iterator[str]:
    if problem.format != 1:
        yield (
            f"A live day holds only format 1, and this problem is in format {problem.format}. "
            "The optimiser's command line solves it: python -m optimizer solve FILE"
        )
        return
    if problem.one_trip:
        yield 'A live day allows several trips. Set "one_trip" to false to load this file.'
    if len(problem.sites) > MOST_SITES:
        yield f"A day is loaded with at most {MOST_SITES} sites, and this has {len(problem.sites):,}."
    for index, site in enumerate(problem.sites):
        if problem.km[index, index] or problem.minutes[index, index]:
            yield f"Site {site.id}: the km and minutes from a site to itself must be 0."
        if (site.lat is None) != (site.lon is None):
            yield f"Site {site.id}: give both lat and lon, or neither."


def _check_blank(on: date) -> None:
    day = Day.objects.filter(date=on).first()
    if day is None:
        return
    if day.status != Day.Status.DRAFT or day.shifts.filter(reports__isnull=False).exists():
        raise Refused(f"{on} has already been planned or begun. Load the file on another date.")
    if any(model.objects.filter(day=day).exists() for model in (Stock, Demand, Order, SiteHours)):
        raise Refused(f"{on} already has quantities or special hours. Load the file on another date.")


class _Loader:
    def __init__(self, problem: optimizer.Problem, day: Day, edits: Edits) -> None:
        self.problem, self.day, self.edits = problem, day, edits
        self.sites: dict[str, Site] = {}

    def save_places(self) -> None:
        known = Site.objects.in_bulk([site.id for site in self.problem.sites], field_name="code")
        self.sites = {s.id: self._site(s, known.get(s.id) or Site(code=s.id)) for s in self.problem.sites}
        self.edits.save_all(_checked(self.sites.values()))
        legs = ProblemLegs(self.problem, list(self.sites.values()))
        _refuse(fault for leg in legs.out_of_range() for fault in _faults(leg))
        self.edits.save_all(legs.changed())
        self.edits.add_legs(legs.FIELDS, legs.new())

    def save_fleet(self) -> list[Truck]:
        known = Truck.objects.select_related("driver").in_bulk(
            [truck.id for truck in self.problem.trucks], field_name="code"
        )
        rows = _checked(self._truck(truck, known.get(truck.id)) for truck in self.problem.trucks)
        driverless = [row for row in rows if not (row.driver and row.driver.active)]
        drivers = list(_new_drivers(driverless))
        self.edits.save_all(drivers)
        for row, driver in zip(driverless, drivers, strict=True):
            row.driver = driver
        self.edits.save_all(rows)
        return rows

    def roster(self, rows: list[Truck]) -> list[Shift]:
        return _checked(
            Shift(
                day=self.day,
                truck=row,
                driver_id=row.driver_id or 0,
                start_site=self.sites[truck.start] if truck.start else None,
                **self._shift_hours(truck),
            )
            for truck, row in zip(self.problem.trucks, rows, strict=True)
        )

    def save_quantities(self) -> None:
        day, site, problem = self.day, self.sites, self.problem
        stocks = (
            Stock(day=day, producer=site[s.producer], kg=s.kg, ready_min=self._wall(s.ready_min or None))
            for s in problem.stocks
        )
        demands = (
            Demand(day=day, depot=site[d.depot], kg=d.kg, value_per_tonne=d.value_per_tonne)
            for d in problem.demands
        )
        orders = (
            Order(
                day=day,
                supplier=site[o.supplier],
                producer=site[o.producer],
                kg=o.kg,
                value_per_tonne=o.value_per_tonne,
                ready_min=self._wall(o.ready_min or None),
            )
            for o in problem.orders
        )
        closed = (SiteHours(day=day, site=site[s.id], closed=True) for s in problem.sites if _never_opens(s))
        for rows in (stocks, demands, orders, closed):
            self.edits.save_all(_checked(rows))

    def _site(self, site: optimizer.Site, row: Site) -> Site:
        _set(row, kind=site.kind, name=site.name or row.name or site.id, service_min=site.service_min)
        if site.lat is not None:
            _set(row, lat=site.lat, lon=site.lon)
        if not _never_opens(site):
            _set(row, opens_min=self._wall(site.opens_min or None), closes_min=self._wall(site.closes_min))
        return row

    def _truck(self, truck: optimizer.Truck, known: Truck | None) -> Truck:
        row = known or Truck(code=truck.id, **self._shift_hours(truck))
        alike = ("capacity_kg", "cost_per_km", "cost_per_tonne_km", "efficiency", "wage")
        _set(row, home=self.sites[truck.home], active=True, **{name: getattr(truck, name) for name in alike})
        return row

    def _shift_hours(self, truck: optimizer.Truck) -> dict[str, Any]:
        # A shift that ends before it starts has no time in it. Typed like that, it would mean a night shift.
        end = None if truck.shift_end_min is None else max(truck.shift_end_min, truck.available_min)
        return {"starts_min": self._wall(truck.available_min), "ends_min": self._wall(end)}

    def _wall(self, minute: int | None) -> int | None:
        return None if minute is None else self.day.wall(minute)


def _never_opens(site: optimizer.Site) -> bool:
    return site.closes_min is not None and site.closes_min < site.opens_min


def _new_drivers(trucks: list[Truck]) -> Iterator[Driver]:
    taken = set(Driver.objects.values_list("code", flat=True))
    for truck in trucks:
        code, number = truck.code, 1
        while code in taken:
            number += 1
            code = f"{truck.code[:56]}-{number}"
        taken.add(code)
        yield Driver(code=code, name=f"Driver {truck.code}")


def _set(row: Editable, **values: Any) -> None:
    for name, value in values.items():
        setattr(row, name, value)


def _checked(rows: Iterable[Row]) -> list[Row]:
    """`full_clean` without its queries: the file's parser has already checked keys and references."""
    rows = list(rows)
    _refuse(fault for row in rows for fault in _faults(row))
    return rows


def _faults(row: Editable) -> Iterator[str]:
    try:
        for constraint in row._meta.constraints:
            if isinstance(constraint, Range):
                constraint.validate(type(row), row)
        if isinstance(row, Site | Truck):
            row.clean_fields(exclude=["home", "driver"])
            row.clean()
    except ValidationError as error:
        for field, messages in error.message_dict.items():
            yield f"{type(row).__name__} {getattr(row, 'code', row)}, {field}: {' '.join(messages)}"


def _refuse(faults: Iterable[str]) -> None:
    if faults := list(faults):
        hidden = len(faults) - MOST_FAULTS_SHOWN
        raise Refused(*faults[:MOST_FAULTS_SHOWN], *[f"And {hidden:,} more."] * (hidden > 0))
