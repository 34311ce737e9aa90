"""When a plan is published, and who hears of it."""

import pytest
from django.utils import timezone

from dispatch import courier
from dispatch.live.day import LiveDay, live_truck
from dispatch.live.truck import Delivery, State
from dispatch.models import Briefing, Change, Plan, Site, Solve
from dispatch.planning.plans import routes_in_force
from dispatch.planning.problem import Remainder
from dispatch.planning.verdict import change_cost_per_truck
from dispatch.services import lease, replanning
from optimizer import evaluate


def during_solves(monkeypatch, *actions):
    """Let something happen while each of the next solves is running."""
    real, waiting = replanning.solve, list(actions)

    def solve(problem, **options):
        if waiting:
            waiting.pop(0)()
        return real(problem, **options)

    monkeypatch.setattr(replanning, "solve", solve)
    monkeypatch.setattr(replanning, "LOOK_EVERY_S", 0)


def test_the_morning_plan_carries_material_on_the_way_out(office):
    t1 = office.truck(cost_per_tonne_km=0.5, wage=300)
    office.stock(office.mill, 10)
    office.demand(10)
    office.order(office.mill, 6)

    assert office.replan() == []
    solve = office.plan()

    assert office.shown(t1) == ["load quarry 6", "unload mill 6", "load mill 10", "unload depot 10"]
    cost = 300 + 80 * 10 + 0.5 * (20 * 6 + 40 * 10)
    assert solve.profit_after == pytest.approx(10 * 1000 + 6 * 500 - cost)
    assert solve.bound <= solve.objective_after + 0.01
    office.finish(t1)
    total = office.figures()
    assert (total.delivered_kg, total.planned_kg, total.km, total.empty_km) == (16_000, 0, 80, 20)
    assert total.profit == pytest.approx(solve.profit_after)


def test_p1_a_load_on_board_stays_there_and_is_not_fetched_again(office):
    t1 = office.truck()
    office.order(office.mill, 6)
    office.plan()
    office.work(t1)
    t2 = office.truck("T2", cost_per_km=1)

    office.replan()

    assert office.shown(t1) == ["unload mill 6", "go depot"]
    assert office.planned(t1) == office.planned(t2) == []


def test_p2_a_better_plan_waits_for_the_arrival(office, t1):
    office.tap(t1, "leave")
    office.order(office.works, 8)

    assert office.replan()[0].outcome == Solve.Outcome.PUBLISHED
    assert "quarry>works 8" in office.planned(t1)
    assert office.shown(t1) == ["load mill 10", "unload depot 10"]
    assert live_truck(t1).delivery == Delivery.HELD

    office.arrive(t1)
    assert "load quarry 8" in office.shown(t1)
    assert live_truck(t1).delivery == Delivery.SENT
    office.acknowledge(t1)
    assert live_truck(t1).delivery == Delivery.ACKNOWLEDGED


def test_p3_a_replan_with_nothing_new_disturbs_nobody(office, t1):
    assert office.plan().outcome == Solve.Outcome.NO_GAIN
    office.stock(office.mill, 12)
    assert office.replan()[0].outcome == Solve.Outcome.NO_GAIN
    assert Plan.objects.count() == Briefing.objects.count() == 1


def test_replan_searches_although_nothing_has_changed(office, t1, monkeypatch):
    office.order(office.mill, 5)
    with monkeypatch.context() as patch:
        patch.setattr(Remainder, "routes_from", lambda self, solved: {})
        assert office.replan()[0].outcome == Solve.Outcome.NO_GAIN

    assert office.plan().outcome == Solve.Outcome.PUBLISHED
    assert office.figures().unserved_kg == 0


def test_a_gain_must_exceed_the_change_cost_of_each_truck(office, t1):
    t2 = office.truck("T2", cost_per_km=8)  # Saves 160, and changes two routes at 100 each.
    office.replan()
    office.plan()
    assert office.planned(t2) == []

    office.edit(t2.truck, cost_per_km=7)
    (solve,) = office.replan()
    assert (office.planned(t1), office.planned(t2)) == ([], ["mill>depot 10"])
    assert (solve.profit_after - solve.profit_before, solve.change_cost) == (pytest.approx(240), 200)
    assert [change.summary for change in solve.changes.all()] == ["Truck T2: cost per km 8 → 7"]


def test_the_change_cost_rises_with_the_reroutes_that_drivers_have_had(office, t1):
    office.truck("T2", cost_per_km=50)
    costs = []
    for tonnes in (9, 8, 7):
        costs.append(change_cost_per_truck(office.live()))
        office.demand(tonnes)
        office.acknowledge(t1)
    assert [*costs, change_cost_per_truck(office.live())] == [100, 850, 3100, 3100]


def test_a_job_that_has_started_is_not_replanned(office, t1):
    office.arrive(t1)
    assert live_truck(t1).state == State.WORKING
    office.demand(10, office.port, value_per_tonne=9000)
    office.replan()
    assert office.planned(t1) == ["mill>depot 10"]


def test_a_truck_that_is_only_waiting_is_replanned_at_once(office, t1):
    office.stock(office.mill, 10, ready_min=9 * 60)
    office.arrive(t1)
    assert live_truck(t1).state == State.STANDING
    office.demand(10, office.port, value_per_tonne=9000)
    office.replan()
    assert office.shown(t1) == ["load mill 10", "unload port 10", "go depot"]


def test_p10_a_burst_of_edits_ends_in_one_plan_that_has_them_all(office, t1, monkeypatch):
    office.stock(office.mill, 100)

    def edits_and_a_tap(first):
        for tonnes in range(first, first + 5):
            office.demand(tonnes)
        office.tap(t1, "arrived" if live_truck(t1).driving else "leave")

    during_solves(monkeypatch, *(lambda first=first: edits_and_a_tap(first) for first in (11, 16, 21, 26)))
    solves = office.replan()

    assert sum(solve.outcome != Solve.Outcome.CUT_SHORT for solve in solves) <= 3
    assert office.planned(t1) == ["mill>depot 10"] * 3
    assert not Change.objects.awaiting_solve().exists()


def test_an_edit_late_in_a_solve_lets_it_finish_and_gets_the_next(office, t1, monkeypatch):
    monkeypatch.setattr(replanning, "CUT_WITHIN_S", -1)
    office.stock(office.mill, 100)
    office.demand(20)
    during_solves(monkeypatch, lambda: office.demand(30))

    assert [solve.outcome for solve in office.replan()] == [Solve.Outcome.PUBLISHED] * 2
    assert office.planned(t1) == ["mill>depot 10"] * 3


def test_a_truck_that_moves_on_during_a_solve_keeps_its_route_and_the_rest_is_published(
    office, t1, monkeypatch
):
    t2 = office.truck("T2", home=office.port)
    office.stock(office.works, 10)
    office.demand(10, office.port)
    office.order(office.mill, 5)
    during_solves(monkeypatch, lambda: office.tap(t1, "leave"))

    first, follow_up = office.replan()

    assert [route.shift for route in first.plan.routes.all()] == [t2]
    assert follow_up.changes.filter(kind=Change.Kind.FOLLOW_UP).exists()
    assert office.shown(t1) == ["load mill 10", "unload depot 10"]
    assert office.figures().unserved_kg == 0
    assert {route.shift for route in routes_in_force(first.plan)} == {t1, t2}


def test_only_one_solve_runs_at_a_time(office, t1, monkeypatch):
    others = []
    office.demand(12)
    during_solves(monkeypatch, lambda: others.extend(office.replan()))
    assert len(office.replan()) == 1
    assert others == []


def test_a_solver_that_raises_leaves_the_plan_and_is_tried_again(office, t1, monkeypatch):
    office.order(office.mill, 5)
    during_solves(monkeypatch, lambda: 1 / 0)

    (failed,) = office.replan()
    assert (failed.outcome, failed.error) == (Solve.Outcome.FAILED, "ZeroDivisionError: division by zero")
    assert office.planned(t1) == ["mill>depot 10"]

    Solve.objects.update(lease_until=timezone.now())
    assert office.replan()[0].outcome == Solve.Outcome.PUBLISHED


def test_a_planner_that_was_paused_past_its_lease_does_not_take_over_from_itself(office, t1, monkeypatch):
    def wake_up_to_a_waiting_task():
        Solve.objects.update(lease_until=timezone.now())
        assert office.replan() == []

    office.order(office.mill, 5)
    during_solves(monkeypatch, wake_up_to_a_waiting_task)
    assert [solve.outcome for solve in office.replan()] == [Solve.Outcome.PUBLISHED]


def test_a_solve_that_was_taken_over_stops_and_answers_nothing(office, t1, monkeypatch):
    real, stopped = replanning.solve, []

    def solve(problem, **options):
        Solve.objects.filter(outcome=Solve.Outcome.RUNNING).update(outcome=Solve.Outcome.FAILED)
        stopped.append(options["cancelled"]())
        return real(problem, **options)

    monkeypatch.setattr(replanning, "solve", solve)
    monkeypatch.setattr(lease, "RENEW_EVERY_S", 0)
    office.order(office.mill, 5)
    office.replan()

    assert stopped == [True]
    assert Change.objects.awaiting_solve().exists()
    assert office.planned(t1) == ["mill>depot 10"]


def test_routes_that_a_long_pause_has_made_impossible_are_planned_again(office, monkeypatch):
    early = office.truck(ends="08:00", cost_per_km=1)
    late = office.truck("T2", cost_per_km=10)
    office.order(office.mill, 5)
    during_solves(monkeypatch, lambda: office.wait(90))

    office.plan()

    assert (office.planned(early), office.planned(late)) == ([], ["quarry>mill 5"])


def test_only_the_first_plan_gets_more_time_for_many_sites(office, settings):
    settings.BACKHAUL_SOLVE_SECONDS = 1
    office.truck()
    office.order(office.mill, 5)
    many = Site.objects.bulk_create(Site(code=f"S{n}", name=f"S{n}", kind="depot") for n in range(197))

    def seconds(sites):
        return replanning.Effort.usual(LiveDay(office.day, sites=[site.pk for site in sites])).seconds

    assert (seconds([]), seconds(many)) == pytest.approx((3, 10))
    office.plan()
    assert seconds(many) == 1


def test_the_worker_is_woken_only_after_the_commit(office, t1, django_capture_on_commit_callbacks):
    with django_capture_on_commit_callbacks(execute=True):
        office.demand(12)
        assert office.parcels == []
    assert courier.Wake("dispatch.tasks.replan", (office.day.pk,)) in office.parcels


def test_the_days_figures_agree_with_the_optimisers_evaluator(office):
    office.truck(cost_per_tonne_km=0.3, wage=500, efficiency=1.2)
    office.truck("T2", 15, home=office.port, ends="11:00", wage=400)
    office.stock(office.mill, 33)
    office.stock(office.works, 21, ready_min=8 * 60)
    office.demand(40)
    office.demand(30, office.port)
    office.order(office.works, 17)
    office.plan()

    remainder, total = Remainder(office.live()), office.figures()
    priced = evaluate(remainder.problem, remainder.start)
    assert not priced.violations
    assert (priced.objective, priced.profit) == pytest.approx((total.objective, total.profit))
    assert priced.unserved_kg == total.unserved_kg > 0
