"""Edits, taps, solves and the dispatcher's controls in any order keep the rules of a live day."""

from collections import Counter
from contextlib import ExitStack, suppress
from unittest.mock import patch

import pytest
from django.db import transaction
from hypothesis import HealthCheck, settings
from hypothesis import strategies as st
from hypothesis.stateful import (
    RuleBasedStateMachine,
    invariant,
    precondition,
    rule,
    run_state_machine_as_test,
)

from dispatch import clock, courier
from dispatch.errors import Refused
from dispatch.live.day import live_truck
from dispatch.live.stops import Action
from dispatch.live.truck import Delivery
from dispatch.models import Load, Plan, Report
from dispatch.services import approvals, cargo, controls, hauls, replanning
from dispatch.services.watch import watch
from tests.support.office import Office

trucks = st.integers(0, 2)
quantities = st.sampled_from(
    ["stock mill", "stock works", "demand depot", "demand port", "order mill", "order works"]
)
tonnes = st.integers(0, 40)


class WorkingDay(RuleBasedStateMachine):
    def __init__(self):
        super().__init__()
        self.cleanup = ExitStack()
        self.cleanup.enter_context(transaction.atomic())
        office = self.office = Office.on_own_clock()
        self.cleanup.enter_context(clock.driven_by(lambda: office.now))
        self.cleanup.enter_context(courier.diverted(office.parcels.append))
        office.edit(office.works, closes_min=13 * 60)
        self.shifts = [
            office.truck("T1", 10),
            office.truck("T2", 12, ends="13:00"),
            office.truck("T3", 15, office.port),
        ]
        for quantity in quantities.elements:
            self.restate(quantity, 22)
        office.plan()
        self.legs = {}

    def teardown(self):
        transaction.set_rollback(True)
        self.cleanup.close()

    @rule(quantity=quantities, tonnes=tonnes)
    def restate(self, quantity, tonnes):
        kind, code = quantity.split()
        site = self.office.sites[code]
        if kind == "demand":
            self.office.demand(tonnes, site)
        else:
            getattr(self.office, kind)(site, tonnes)

    @rule(
        truck=trucks,
        taps=st.integers(1, 3),
        share=st.sampled_from([1, 1, 1, 0, 0.6, 1.05]),
        no_more=st.booleans(),
    )
    def drive(self, truck, taps, share, no_more):
        shift = self.shifts[truck]
        for _ in range(taps):
            live = live_truck(shift)
            if not live.shown_stops:
                return
            stop = live.shown_stops[0]
            self.office.wait(10)
            self.legs.pop(shift.pk, None)
            if live.driving:
                self.office.tap(shift, "arrived")
            elif stop.site != live.site:
                self.office.tap(shift, "leave")
            elif stop.action == Action.LOAD:
                self.office.tap(shift, "done", kg=round(stop.kg * share), all_there_was=no_more and share < 1)
            else:
                self.office.tap(shift, "done", kg=stop.kg)

    @rule(
        truck=trucks, kind=st.sampled_from(["undo", "undo", "delay", "breakdown", "sign_off", "site_closed"])
    )
    def trouble(self, truck, kind):
        self.legs.pop(self.shifts[truck].pk, None)
        with suppress(Refused):
            self.office.tap(self.shifts[truck], kind, delay_min=45)

    @rule()
    def solve(self):
        assert not any(solve.error for solve in self.office.replan())

    @rule(truck=trucks, quantity=quantities, tonnes=tonnes)
    def solve_while_the_world_moves(self, truck, quantity, tonnes):
        real, waiting = replanning.solve, [True]

        def solve(problem, **options):
            result = real(problem, **options)
            if waiting and waiting.pop():
                self.drive(truck, 2, 1, False)
                self.restate(quantity, tonnes)
            return result

        self.restate(quantity, 40 - tonnes)
        with patch.object(replanning, "solve", solve):
            self.solve()

    @rule(minutes=st.integers(1, 90))
    def time_passes(self, minutes):
        self.office.wait(minutes)
        watch(self.office.day)

    @rule(truck=trucks, other=trucks, action=st.sampled_from(["pin", "call out", "move", "approval"]))
    def dispatcher_acts(self, truck, other, action):
        shift, live = self.shifts[truck], live_truck(self.shifts[truck])
        with suppress(Refused):
            if action == "pin":
                controls.set_pinned(shift, not live.shift.pinned, None)
            elif action == "call out":
                controls.call_out(shift, None)
            elif action == "approval":
                approvals.set_needs_approval(self.office.day, bool(other), None)
            elif live.planned:
                hauls.move_haul(shift, live.due_stops[-1].haul, self.shifts[other], None)

    @precondition(lambda self: Plan.objects.filter(status="proposed").exists())
    @rule()
    def approve(self):
        approvals.approve(Plan.objects.get(status="proposed"), None)

    @precondition(lambda self: Load.objects.filter(status="on_board").exists())
    @rule(other=trucks, way=st.sampled_from(["write_off", "send_back", "deliver_anyway", "hand_over"]))
    def settle(self, other, way):
        load = Load.objects.filter(status="on_board").first()
        taker = [self.shifts[other]] if way == "hand_over" else []
        with suppress(Refused):
            getattr(cargo, way)(load.shift, load.haul, *taker, None)

    @invariant()
    def rules_hold(self):
        live = self.office.live()
        self.check_no_tonne_is_assigned_twice(live)
        for truck in live.trucks.values():
            assert all(0 < haul.kg <= truck.shift.truck.capacity_kg for haul in truck.planned)
            assert truck.on_duty or not truck.planned
            assert truck.driving or truck.delivery != Delivery.HELD
            if truck.driving and truck.on_duty:
                leg = truck.site, truck.shift.briefing_id
                assert self.legs.setdefault(truck.id, leg) == leg
                assert truck.shown_stops[0].site == truck.site

    def check_no_tonne_is_assigned_twice(self, live):
        out, into, planned_out, planned_into = Counter(), Counter(), Counter(), Counter()
        for load in Load.objects.exclude(status="handed_over"):
            returned = load.unloaded_kg if load.destination_id == load.origin_id else 0
            out[load.origin_id] += load.loaded_kg - returned
            if load.destination_id != load.origin_id:
                into[load.destination_id] += load.loaded_kg if load.status == "on_board" else load.unloaded_kg
        for haul in (haul for route in live.routes.values() for haul in route):
            planned_out[haul.origin] += haul.kg
            planned_into[haul.destination] += haul.kg
        for producer, stock in live.network.stocks.items():
            assert planned_out[producer] <= (0 if stock.suspended else max(0, stock.kg - out[producer]))
        wanted = live.network.demands | {
            producer: order for (_, producer), order in live.network.orders.items()
        }
        for site, need in wanted.items():
            assert planned_into[site] <= max(0, need.kg - into[site])

    @invariant()
    def each_reported_load_is_booked_once(self):
        standing = Report.objects.filter(undone_by=None, kind="done", stop__contains=".load.")
        booked = Load.objects.exclude(status="handed_over")
        assert sum(report.kg for report in standing) == sum(load.loaded_kg for load in booked)


@pytest.mark.django_db
def test_any_order_of_events_keeps_the_rules():
    quick = settings(
        max_examples=6,
        stateful_step_count=30,
        derandomize=True,
        database=None,
        deadline=None,
        suppress_health_check=list(HealthCheck),
    )
    run_state_machine_as_test(WorkingDay, settings=quick)
