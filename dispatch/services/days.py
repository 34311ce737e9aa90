"""A day's life: opened, planned, closed, and what is left carried to the next."""

from dataclasses import asdict
from datetime import date, timedelta
from typing import Any

from django.contrib.auth.models import User

from dispatch.board import store as board
from dispatch.errors import Refused
from dispatch.live.day import LiveDay
from dispatch.live.figures import figures
from dispatch.locking import exclusively
from dispatch.models import Change, Day, Demand, Order, Plan, Stock
from dispatch.services import roster
from dispatch.services.changing import DayChange, changing
from dispatch.services.watch import inherit_availability
from dispatch.units import tonnes


def open_day(on: date) -> Day:
    """The day with that date. A new one gets the usual roster, and the latest day's way of publishing."""
    if day := Day.objects.filter(date=on).first():
        return day
    with exclusively():
        approval = Day.objects.values_list("needs_approval", flat=True).first()
        day, created = Day.objects.get_or_create(date=on, defaults={"needs_approval": bool(approval)})
        if created:
            roster.fill(day)
    return day


def request_plan(day: Day, by: User | None) -> None:
    """Ask for a plan now. From the first request on, the day is live and every change replans it."""
    with changing(day.pk, by) as change:
        first = change.day.status == Day.Status.DRAFT
        if not change.day.shifts.exists() and not roster.fill(change.day):
            raise Refused(f"No truck is on the roster for {day}. Add a truck with a driver first.")
        change.day.status = day.status = Day.Status.LIVE
        change.day.save(update_fields=["status"])
        inherit_availability(change)
        change.record(Change.Kind.REQUEST, "Morning plan" if first else "Replan requested", replan=True)


def close_day(day: Day, by: User | None, into: date | None = None) -> Day:
    """Cancel what is not loaded, and carry what is left to `into` or the next open day. Returns that day."""
    with changing(day.pk, by) as change:
        live = LiveDay(change.day)
        if loaded := [str(truck) for truck in live.trucks.values() if truck.cargo]:
            raise Refused(
                f"Cargo is still on {', '.join(loaded)}. Deliver or settle it before closing the day."
            )
        following = _day_after(day, into)
        change.publish(live, dict.fromkeys(live.trucks, ()), Plan.Kind.TRIMMED)
        with changing(following.pk, by) as receiving:
            _carry_over(live, receiving)
        total = figures(live)
        change.day.plans.filter(status=Plan.Status.PROPOSED).update(status=Plan.Status.OVERTAKEN)
        change.day.status = day.status = Day.Status.CLOSED
        change.day.final_figures = asdict(total)
        change.day.save(update_fields=["status", "final_figures"])
        states: dict[str, Any] = {
            "before": {"status": "open"},
            "after": {"status": "closed", "carried_to": str(following)},
        }
        change.record(Change.Kind.CONTROL, f"{day} closed, and what is left carried to {following}", **states)
        board.refresh(day.pk)  # For the last time: the board and the report stay as they are now.
    return following


def _day_after(day: Day, into: date | None) -> Day:
    if into is not None and into <= day.date:
        raise Refused(f"What is left of {day} can only be carried to a later day.")
    following = open_day(into or day.date + timedelta(days=1))
    return (
        _day_after(following, None) if into is None and following.status == Day.Status.CLOSED else following
    )


def _carry_over(live: LiveDay, receiving: DayChange) -> None:
    ledger, network = live.ledger, live.network
    for stock in network.stocks.values():
        _carry(receiving, Stock, {"producer": stock.producer}, ledger.left_kg(stock), {})
    for need in ledger.needs():
        sites: dict[str, Any] = (
            {"depot": need.depot}
            if isinstance(need, Demand)
            else {"supplier": need.supplier, "producer": need.producer}
        )
        _carry(receiving, type(need), sites, ledger.open_kg(need), {"value_per_tonne": need.value_per_tonne})


def _carry(
    receiving: DayChange,
    model: type[Stock | Demand | Order],
    sites: dict[str, Any],
    kg: int,
    new: dict[str, Any],
) -> None:
    if not kg:
        return
    row, _ = model.objects.get_or_create(day=receiving.day, **sites, defaults=new)
    before = {"carried_kg": row.carried_kg}
    row.carried_kg += kg
    row.save(update_fields=["carried_kg"])
    summary = f"{model.__name__} {row}: {tonnes(kg)} carried over"
    receiving.record(
        Change.Kind.EDIT, summary, about=row, before=before, after={"carried_kg": row.carried_kg}, replan=True
    )
