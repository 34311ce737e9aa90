"""The dispatcher stays in charge."""

import pytest

from dispatch.errors import Refused
from dispatch.live.day import live_truck
from dispatch.live.stops import Haul
from dispatch.models import Change, Plan, Solve
from dispatch.services import approvals, controls, hauls


def first_haul(shift):
    return live_truck(shift).due_stops[0].haul


def test_replans_leave_a_pinned_route_alone(office, t1):
    controls.set_pinned(t1, True, None)
    t2 = office.truck("T2", cost_per_km=1)
    office.order(office.mill, 5)
    office.replan()
    assert (office.planned(t1), office.planned(t2)) == (["mill>depot 10"], ["quarry>mill 5"])

    controls.set_pinned(t1, False, None)
    office.replan()
    assert office.planned(t1) == []


def test_a_move_is_priced_without_being_made_and_pins_both_routes_once_made(office, t1):
    t2 = office.truck("T2", cost_per_km=15)
    entries = Change.objects.count()

    def move():
        hauls.move_haul(t1, first_haul(t1), t2, office.dispatcher())

    effect = controls.preview(office.day, move)
    assert effect.after.profit - effect.before.profit == pytest.approx(-80 * 5)
    assert (office.planned(t2), Change.objects.count()) == ([], entries)

    move()
    office.replan()
    assert (office.shown(t1), office.shown(t2)) == ([], ["load mill 10", "unload depot 10"])
    assert office.figures().profit == pytest.approx(effect.after.profit)
    assert office.day.shifts.filter(pinned=True).count() == 2


def test_a_removed_haul_goes_to_another_truck(office, t1):
    t2 = office.truck("T2", cost_per_km=15)
    hauls.remove_haul(t1, first_haul(t1), None)
    office.replan()
    assert (office.planned(t1), office.planned(t2)) == ([], ["mill>depot 10"])


def test_every_broken_rule_is_named(office, t1):
    office.edit(t1, ends_min=8 * 60)
    office.edit(office.works, closes_min=7 * 60)
    office.stock(office.works, 3)
    with pytest.raises(Refused) as refusal:
        hauls.add_haul(t1, Haul(office.works.pk, office.depot.pk, 12_000), None)
    assert refusal.value.reasons == (
        "T1 carries from 1 kg to 10 t, not 12 t.",
        "Depot wants only 0 t more from Works, not 12 t.",
        "Works has only 3 t that no other haul takes, not 12 t.",
        "Works is closed at 08:40, when T1 would be served.",
        "T1 would be home at 10:00, after its shift ends at 08:00.",
    )
    assert office.planned(t1) == ["mill>depot 10"]


def test_a_job_in_progress_cannot_be_removed(office, t1):
    office.arrive(t1)
    with pytest.raises(Refused, match="is being loaded at Mill"):
        hauls.remove_haul(t1, first_haul(t1), None)


def test_a_truck_out_of_service_gets_no_work_until_it_is_called_out(office, t1):
    controls.take_out_of_service(t1, None)
    office.replan()
    assert office.shown(t1) == office.planned(t1) == []
    controls.call_out(t1, None)
    office.replan()
    assert office.planned(t1) == ["mill>depot 10"]


@pytest.fixture
def proposal(office, t1):
    approvals.set_needs_approval(office.day, True, None)
    office.order(office.mill, 8)
    (solve,) = office.replan()
    assert solve.outcome == Solve.Outcome.PROPOSED
    assert office.planned(t1) == ["mill>depot 10"]
    return solve.plan


def test_an_approved_plan_is_published_once(office, t1, proposal):
    assert approvals.approve(proposal, None).version == 2
    assert office.planned(t1) == ["quarry>mill 8", "mill>depot 10"]
    with pytest.raises(Refused, match="no longer waiting"):
        approvals.approve(proposal, None)


def test_an_approved_plan_is_trimmed_to_the_facts_since(office, t1, proposal):
    office.order(office.mill, 3)
    approvals.approve(proposal, None)
    assert office.planned(t1) == ["quarry>mill 3", "mill>depot 10"]


def test_approving_after_the_truck_has_left_asks_for_a_new_proposal(office, t1, proposal):
    office.tap(t1, "leave")
    assert approvals.approve(proposal, None) is None
    assert office.replan()[0].outcome == Solve.Outcome.PROPOSED


def test_a_rejected_plan_changes_nothing(office, t1, proposal):
    approvals.reject(proposal, None)
    assert office.replan() == []
    assert Plan.objects.filter(status=Plan.Status.PUBLISHED).count() == 1


def test_going_back_to_automatic_publishes_what_was_waiting(office, t1, proposal):
    approvals.set_needs_approval(office.day, False, None)
    assert office.replan()[0].outcome == Solve.Outcome.PUBLISHED
