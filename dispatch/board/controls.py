"""The dispatcher's controls. Each is a form that parses a request and calls one service."""

from datetime import date, datetime
from typing import Any, cast

from django import forms
from django.contrib.auth.models import User
from django.db.models import QuerySet

from dispatch import clock
from dispatch.errors import Refused
from dispatch.forms import TonnesField
from dispatch.live.stops import Haul
from dispatch.models import Day, Order, Plan, Shift, Site, Stock
from dispatch.models.base import MinuteFormField
from dispatch.services import approvals, cargo, controls, days, edits, hauls, notices, reports
from dispatch.services.taps import TAP_KINDS, Tap


class DayRowField(forms.ModelChoiceField):
    """A row of the day in the address, so that a board can never act on another day."""

    default_error_messages = {"invalid_choice": "That is not part of this day, or no longer exists."}


class Control(forms.Form):
    def __init__(self, data: Any, day: Day, by: User) -> None:
        super().__init__(data)
        self.day, self.by = day, by
        for field in self.fields.values():
            if isinstance(field, DayRowField):
                field.queryset = cast(QuerySet[Any], field.queryset).filter(day=day)

    def carry_out(self) -> str | None:
        """Returns a remark for the dispatcher, if there is one to make."""
        if not self.is_valid():
            raise Refused(*(f"{field.label}: {error}" for field in self for error in field.errors))
        return self.run(**self.cleaned_data)

    def run(self, *args: Any, **values: Any) -> str | None:
        raise NotImplementedError


class RequestPlan(Control):
    def run(self) -> None:
        days.request_plan(self.day, self.by)


class SetPublishing(Control):
    needs_approval = forms.BooleanField(required=False)

    def run(self, needs_approval: bool) -> None:
        approvals.set_needs_approval(self.day, needs_approval, self.by)


class Approve(Control):
    plan = DayRowField(Plan.objects.all())

    def run(self, plan: Plan) -> str | None:
        published = approvals.approve(plan, self.by)
        return (
            None
            if published
            else "The day has moved on, and this plan is no longer better. A replan follows."
        )


class Reject(Control):
    plan = DayRowField(Plan.objects.all())

    def run(self, plan: Plan) -> None:
        approvals.reject(plan, self.by)


class CloseDay(Control):
    into = forms.DateField(label="Carry over to", required=False)

    def run(self, into: date | None) -> str:
        return f"What is left goes to {days.close_day(self.day, self.by, into)}."


class ConfirmTotal(Control):
    stock = DayRowField(Stock.objects.all(), required=False)
    order = DayRowField(Order.objects.all(), required=False)

    def run(self, stock: Stock | None, order: Order | None) -> None:
        source = stock or order
        if source is None:
            raise Refused("Say which stock or order is confirmed.")
        with edits.editing(self.by) as batch:
            batch.confirm(source)


class MarkSeen(Control):
    alert = forms.CharField(max_length=54)

    def run(self, alert: str) -> None:
        notices.mark_seen(self.day, alert, self.by)


class TruckControl(Control):
    truck = DayRowField(Shift.objects.all())


class Pin(TruckControl):
    pinned = forms.BooleanField(required=False)

    def run(self, truck: Shift, pinned: bool) -> None:
        controls.set_pinned(truck, pinned, self.by)


class TakeOut(TruckControl):
    def run(self, truck: Shift) -> None:
        controls.take_out_of_service(truck, self.by)


class CallOut(TruckControl):
    def run(self, truck: Shift) -> None:
        controls.call_out(truck, self.by)


class AddHaul(TruckControl):
    origin = forms.ModelChoiceField(Site.objects.all(), label="From")
    destination = forms.ModelChoiceField(Site.objects.all(), label="To")
    tonnes = TonnesField()
    position = forms.IntegerField(min_value=0, max_value=1000, required=False)

    def run(self, truck: Shift, origin: Site, destination: Site, tonnes: int, position: int | None) -> None:
        hauls.add_haul(truck, Haul(origin.pk, destination.pk, tonnes), self.by, position)


class HaulControl(TruckControl):
    haul = forms.CharField(max_length=60)


class RemoveHaul(HaulControl):
    def run(self, truck: Shift, haul: str) -> None:
        hauls.remove_haul(truck, haul, self.by)


class MoveHaul(HaulControl):
    to = DayRowField(Shift.objects.all(), label="To truck")
    position = forms.IntegerField(min_value=0, max_value=1000, required=False)

    def run(self, truck: Shift, haul: str, to: Shift, position: int | None) -> None:
        hauls.move_haul(truck, haul, to, self.by, position)


class Settle(HaulControl):
    NEED_NOTHING = {
        "deliver_anyway": cargo.deliver_anyway,
        "send_back": cargo.send_back,
        "write_off": cargo.write_off,
    }
    way = forms.ChoiceField(choices=[(way, way) for way in (*NEED_NOTHING, "redirect", "hand_over")])
    site = forms.ModelChoiceField(Site.objects.all(), required=False)
    to = DayRowField(Shift.objects.all(), label="To truck", required=False)

    def run(self, truck: Shift, haul: str, way: str, site: Site | None, to: Shift | None) -> None:
        if way in self.NEED_NOTHING:
            self.NEED_NOTHING[way](truck, haul, self.by)
        elif way == "redirect" and site:
            cargo.redirect(truck, haul, site, self.by)
        elif way == "hand_over" and to:
            cargo.hand_over(truck, haul, to, self.by)
        else:
            raise Refused("Choose the site or the truck that takes the cargo.")


class MarkTold(TruckControl):
    briefing = forms.IntegerField(min_value=1, max_value=1_000_000)

    def run(self, truck: Shift, briefing: int) -> None:
        reports.acknowledge(truck, briefing, self.by)


class ReportForDriver(TruckControl):
    """Also corrects a weight (a second Done for the stop) and undoes the last report."""

    uid = forms.UUIDField()
    kind = forms.ChoiceField(choices=[(kind, kind) for kind in TAP_KINDS])
    stop = forms.CharField(max_length=80, required=False)
    tonnes = TonnesField(required=False)
    all_there_was = forms.BooleanField(required=False)
    delay_min = forms.IntegerField(label="Minutes", required=False)
    undoes = forms.UUIDField(required=False)
    at = MinuteFormField(label="Time", required=False)
    note = forms.CharField(max_length=1000, required=False)

    def clean_at(self) -> datetime | None:
        if self.cleaned_data["at"] is None:
            return None
        moment = self.day.moment_of(self.day.elapsed(self.cleaned_data["at"]))
        if moment > clock.now():
            raise forms.ValidationError("That is in the future. Leave it empty for now.")
        return moment

    def run(self, truck: Shift, tonnes: int | None, **details: Any) -> None:
        reports.submit(truck, Tap(kg=tonnes, **details), self.by, from_driver=False)


CONTROLS: dict[str, type[Control]] = {
    "plan": RequestPlan,
    "publishing": SetPublishing,
    "approve": Approve,
    "reject": Reject,
    "close": CloseDay,
    "confirm": ConfirmTotal,
    "seen": MarkSeen,
    "pin": Pin,
    "take_out": TakeOut,
    "call_out": CallOut,
    "add_haul": AddHaul,
    "remove_haul": RemoveHaul,
    "move_haul": MoveHaul,
    "settle": Settle,
    "told": MarkTold,
    "report": ReportForDriver,
}
