from dispatch.live.day import live_truck
from dispatch.models import Change
from dispatch.services.sweep import sweep


def two_hauls_in_a_tight_shift(office):
    t1 = office.truck(ends="09:30")
    office.stock(office.mill, 20)
    office.demand(20)
    office.plan()
    assert len(office.planned(t1)) == 2
    office.tap(t1, "leave")
    return t1


def test_p4_a_truck_90_minutes_late_is_flagged_and_its_work_shared_out(office):
    t1 = two_hauls_in_a_tight_shift(office)
    t2 = office.truck("T2", cost_per_km=20)
    office.replan()

    office.wait(40 + 90)
    office.tap(t1, "arrived")
    (solve,) = office.replan()

    assert office.planned(t1) == office.planned(t2) == ["mill>depot 10"]
    assert solve.changes.get().summary == "T1 arrived at Mill, 90 min late"


def test_an_overdue_truck_is_noticed_without_a_report_and_only_once(office):
    t1 = two_hauls_in_a_tight_shift(office)
    office.wait(40 + 14)
    sweep()
    assert not Change.objects.awaiting_solve().exists()

    for _ in range(3):
        office.wait(1)
        sweep()
    assert [change.summary for change in Change.objects.awaiting_solve()] == ["T1 is 15 min late"]
    assert live_truck(t1).itinerary().visits[0].arrive_min == 6 * 60 + 57

    office.wait(10)
    sweep()
    assert len(office.planned(t1)) == 1


def test_a_few_minutes_of_overtime_do_not_cost_a_haul(office):
    t1 = two_hauls_in_a_tight_shift(office)
    office.wait(40 + 20)
    office.tap(t1, "arrived")
    office.replan()
    assert len(office.planned(t1)) == 2


def test_an_announced_delay_moves_the_estimate_and_replans(office, t1):
    office.tap(t1, "leave")
    office.tap(t1, "delay", delay_min=30)
    truck = live_truck(t1)
    assert (truck.itinerary().visits[0].arrive_min, truck.late_min) == (7 * 60 + 10, 30)
    assert Change.objects.awaiting_solve().get().summary == "T1 is delayed until 07:10"


def test_a_truck_that_would_only_wait_is_not_late_for_staying_home(office, t1):
    office.stock(office.mill, 10, ready_min=10 * 60)
    office.at("09:20")
    assert live_truck(t1).late_min == 0
    office.at("09:45")
    assert live_truck(t1).late_min == 25
