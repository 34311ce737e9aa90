"""What happens between weighing a plan and taking the lock to publish it."""

import pytest

from dispatch.live.day import live_truck
from dispatch.planning.trim import trim
from dispatch.services import replanning


@pytest.fixture
def busy(office):
    """A truck on its way to the mill, for 6 of the 16 t there."""
    busy = office.truck("BUSY")
    office.stock(office.mill, 6)
    office.demand(6)
    office.plan()
    office.tap(busy, "leave")
    office.edit(busy, pinned=True)
    office.stock(office.mill, 16)
    office.demand(16)
    return busy


@pytest.fixture
def spare(office, busy):
    """The next solve gives it the other 10 t."""
    return office.truck("SPARE", home=office.port)


def weighings(office, monkeypatch, meanwhile):
    """Run one solve, with `meanwhile` just after it is first weighed."""
    real, verdicts = replanning.weigh, []

    def weigh(live, offers):
        verdicts.append(real(live, offers))
        if len(verdicts) == 1:
            assert verdicts[0].is_better
            meanwhile()
        return verdicts[-1]

    monkeypatch.setattr(replanning, "weigh", weigh)
    monkeypatch.setattr(replanning, "_is_due", lambda _day: not verdicts)
    office.replan()
    live = office.live()
    assert trim(live, live.routes) == live.routes
    return len(verdicts)


def test_another_truck_keeping_to_its_route_changes_nothing(office, busy, spare, monkeypatch):
    assert weighings(office, monkeypatch, lambda: office.work(busy)) == 1
    assert office.shown(spare) == ["load mill 10", "unload depot 10", "go port"]
    assert office.shown(busy) == ["unload depot 6"]


def test_nor_does_its_being_late(office, busy, spare, monkeypatch):
    office.wait(90)
    assert weighings(office, monkeypatch, lambda: office.tap(busy, "arrived")) == 1
    assert office.day.changes.awaiting_solve().filter(summary__contains="min late").exists()


def test_another_truck_taking_more_than_its_share_is_allowed_for(office, busy, spare, monkeypatch):
    assert weighings(office, monkeypatch, lambda: office.work(busy, tonnes=9)) == 2
    assert office.planned(spare) == ["mill>depot 7"]


def test_an_edit_is_allowed_for(office, spare, monkeypatch):
    assert weighings(office, monkeypatch, lambda: office.stock(office.mill, 10)) == 2
    assert office.planned(spare) == ["mill>depot 4"]


def test_a_rerouted_truck_that_has_just_left_is_not_told_in_mid_leg(office, busy, monkeypatch):
    office.work(busy)
    office.edit(busy, pinned=False)

    assert weighings(office, monkeypatch, lambda: office.tap(busy, "leave")) == 2
    assert office.shown(busy) == ["unload depot 6"]


def test_a_rerouted_drivers_acknowledgement_is_not_overlooked(office, busy, monkeypatch):
    office.edit(busy, pinned=False)

    assert weighings(office, monkeypatch, lambda: office.acknowledge(busy)) == 2
    assert live_truck(busy).shift.acknowledged is not None
