"""Days that overlap and follow each other."""

from datetime import date, time, timedelta

import pytest

from dispatch import courier
from dispatch.errors import Refused
from dispatch.live.calendar import current_shift
from dispatch.live.day import live_truck
from dispatch.models import Day, Demand, Order, Stock
from dispatch.services import days, edits
from dispatch.services.replanning import replan
from dispatch.services.sweep import sweep
from tests.support.office import EFFORT


@pytest.fixture
def night(office):
    """A shift from 22:00 to 06:00 with three hauls, the first done."""
    shift = office.truck(starts="22:00", ends="06:00")
    office.edit(shift.truck, driver=shift.driver, starts_min=0)
    office.stock(office.mill, 30)
    office.demand(30)
    office.plan()
    office.at("22:00")
    office.work(shift)
    office.work(shift)
    office.at("00:10+1")
    return shift


def tomorrow_of(office):
    return days.open_day(office.day.date + timedelta(days=1))


def test_p9_a_night_route_survives_a_replan_after_midnight(office, night):
    sweep()
    office.stock(office.mill, 35)
    office.replan()
    assert office.planned(night) == ["mill>depot 10"] * 2
    assert current_shift(night.driver) == night


def test_tomorrow_is_planned_while_today_runs_and_waits_for_tonights_route(office, night):
    tomorrow = tomorrow_of(office)
    edits.save(Order(day=tomorrow, supplier=office.quarry, producer=office.works, kg=5000), None)
    days.request_plan(tomorrow, None)
    replan(tomorrow.pk, EFFORT)

    next_shift = tomorrow.shifts.get()
    tonight_ends = live_truck(night).itinerary().home_min - 1440
    assert live_truck(next_shift).itinerary().visits[0].leave_min == tonight_ends > 120
    assert office.planned(next_shift) == ["quarry>works 5"]
    assert office.planned(night) == ["mill>depot 10"] * 2

    office.finish(night)
    office.tap(night, "sign_off")
    assert current_shift(night.driver) == next_shift


def test_closing_carries_what_is_left_forward_exactly_once(office, t1):
    office.finish(t1)
    office.stock(office.mill, 17)
    office.demand(14)
    office.order(office.mill, 6)
    office.replan()
    tomorrow = tomorrow_of(office)
    edits.save(Demand(day=tomorrow, depot=office.depot, kg=20_000), None)

    assert days.close_day(office.day, None) == tomorrow
    with pytest.raises(Refused, match="is closed"):
        days.close_day(office.day, None)

    carried = [
        model.objects.values_list("kg", "carried_kg").get(day=tomorrow) for model in (Stock, Demand, Order)
    ]
    assert carried == [(0, 7000), (20_000, 4000), (0, 6000)]
    assert Order.objects.get(day=tomorrow).value_per_tonne == 500
    final = Day.objects.get(pk=office.day.pk).final_figures
    assert (final["delivered_kg"], final["unserved_kg"]) == (10_000, 10_000)
    with pytest.raises(Refused, match="is closed"):
        office.demand(99)


def test_fridays_leftovers_can_go_to_monday(office, t1):
    later = days.close_day(office.day, None, into=office.day.date + timedelta(days=3))
    assert (Day.objects.count(), later.demands.get().total_kg) == (2, 10_000)


def test_the_morning_plan_is_made_at_its_time_once_there_is_work(office, settings):
    settings.BACKHAUL_MORNING_PLAN_AT = time(6, 30)
    t1 = office.truck()
    office.order(office.mill, 5)
    sweep()
    assert office.replan() == []

    office.at("06:30")
    sweep()
    sweep()
    assert [change.summary for change in office.replan()[0].changes.all()] == ["Morning plan"]
    assert office.planned(t1) == ["quarry>mill 5"]


def test_a_day_with_no_truck_says_so(office):
    with pytest.raises(Refused, match="No truck is on the roster"):
        office.plan()


def test_the_sweeper_wakes_a_replan_that_the_broker_lost(office, t1, django_capture_on_commit_callbacks):
    office.demand(12)
    with django_capture_on_commit_callbacks(execute=True):
        sweep()
    assert courier.Wake("dispatch.tasks.replan", (office.day.pk,)) in office.parcels


def test_typed_times_follow_the_wall_clock_when_the_clocks_change(settings):
    settings.TIME_ZONE = "Europe/Berlin"
    spring = Day(date=date(2026, 3, 29))
    assert spring.elapsed(8 * 60) == 7 * 60
    assert spring.wall(7 * 60) == 8 * 60
