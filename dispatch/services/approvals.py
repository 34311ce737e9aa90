"""Plans that wait for the dispatcher before they are published."""

from django.contrib.auth.models import User
from django.db.models import F

from dispatch.errors import Refused
from dispatch.models import Change, Day, Plan
from dispatch.planning import plans
from dispatch.planning.verdict import weigh
from dispatch.services.changing import DayChange, changing


def approve(proposal: Plan, by: User | None) -> Plan | None:
    """Publish a proposal, as far as the trucks still allow. Returns None if it is no longer better."""
    with changing(proposal.day_id, by) as change:
        _check_waiting(proposal)
        live = change.trimmed_day()
        verdict = weigh(live, plans.offers_in(proposal))
        plan = change.publish(live, verdict.routes, Plan.Kind.SOLVED) if verdict.is_better else None
        status = Plan.Status.APPROVED if plan else Plan.Status.OVERTAKEN
        _answer(change, proposal, status, replan=plan is None or bool(verdict.passed_over))
        if plan:
            figures_now = {"profit_before": verdict.before.profit, "profit_after": verdict.after.profit}
            proposal.solves.update(plan=plan, **figures_now)
        return plan


def reject(proposal: Plan, by: User | None) -> None:
    with changing(proposal.day_id, by) as change:
        _check_waiting(proposal)
        _answer(change, proposal, Plan.Status.REJECTED, replan=False)


def set_needs_approval(day: Day, needs_approval: bool, by: User | None) -> None:
    with changing(day.pk, by) as change:
        if change.day.needs_approval == needs_approval:
            return
        Day.objects.filter(pk=day.pk).update(needs_approval=needs_approval, revision=F("revision") + 1)
        change.record(
            Change.Kind.CONTROL,
            "Plans now wait for approval" if needs_approval else "Plans are now published automatically",
            about=day,
            before={"needs_approval": not needs_approval},
            after={"needs_approval": needs_approval},
            replan=not needs_approval and day.plans.filter(status=Plan.Status.PROPOSED).exists(),
        )


def _check_waiting(proposal: Plan) -> None:
    if not Plan.objects.filter(pk=proposal.pk, status=Plan.Status.PROPOSED).exists():
        raise Refused("That plan is no longer waiting: it was answered, or a newer solve replaced it.")


def _answer(change: DayChange, proposal: Plan, status: Plan.Status, replan: bool) -> None:
    Plan.objects.filter(pk=proposal.pk).update(status=status)
    states = {"before": {"status": Plan.Status.PROPOSED}, "after": {"status": status}}
    change.record(Change.Kind.CONTROL, f"Proposed plan {status}", about=proposal, replan=replan, **states)
