from django.db import models
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from dispatch.models.days import Day
from dispatch.models.shifts import Shift


class Plan(models.Model):
    """A version of the day's plan. It has a route only for each truck that it changes."""

    class Kind(models.TextChoices):
        SOLVED = "solved"
        TRIMMED = "trimmed"
        MANUAL = "manual"

    class Status(models.TextChoices):
        PUBLISHED = "published"
        PROPOSED = "proposed"
        APPROVED = "approved"
        REJECTED = "rejected"
        OVERTAKEN = "overtaken"

    day = models.ForeignKey(Day, models.CASCADE, related_name="plans")
    kind = models.CharField(max_length=10, choices=Kind)
    status = models.CharField(max_length=10, choices=Status)
    version = models.PositiveIntegerField(null=True)
    created_at = models.DateTimeField()
    objective = models.FloatField()
    profit = models.FloatField()
    unserved_kg = models.BigIntegerField()

    class Meta:
        verbose_name, verbose_name_plural = _("plan"), _("plans")
        constraints = [
            models.UniqueConstraint(name="plan_version_once", fields=["day", "version"]),
            models.UniqueConstraint(name="plan_one_proposal", fields=["day"], condition=Q(status="proposed")),
            models.CheckConstraint(
                name="plan_versioned_when_published",
                condition=Q(status="published", version__isnull=False)
                | (~Q(status="published") & Q(version__isnull=True)),
            ),
        ]

    def __str__(self) -> str:
        return f"Plan {self.version}" if self.version else f"Plan ({self.status})"


class Route(models.Model):
    """The hauls that a truck had yet to load when the plan was made."""

    plan = models.ForeignKey(Plan, models.CASCADE, related_name="routes")
    shift = models.ForeignKey(Shift, models.CASCADE, related_name="routes")
    # Each is {"id", "from", "to", "kg", "load_min", "unload_min"}, with sites by primary key.
    hauls = models.JSONField()
    # Each is [from, to, kg].
    replaced = models.JSONField()
    # Where the truck stood, for telling whether it has moved on by the time a proposal is approved.
    basis = models.TextField(blank=True)

    class Meta:
        constraints = [models.UniqueConstraint(name="route_once", fields=["plan", "shift"])]

    def __str__(self) -> str:
        return f"{self.plan}: {self.shift}"


class Solve(models.Model):
    """One run of the planner. Its triggers are its `changes`. Figures are for the whole day."""

    class Outcome(models.TextChoices):
        RUNNING = "running"
        PUBLISHED = "published", "a better plan was published"
        PROPOSED = "proposed", "a better plan awaits approval"
        NO_GAIN = "no_gain", "no better plan was found"
        SMALL_GAIN = "small_gain", "the gain was not worth disturbing drivers"
        # Only in rows that earlier releases wrote.
        UNCHANGED = "unchanged", "nothing had changed"
        CUT_SHORT = "cut_short", "cut short by a newer change"
        FAILED = "failed"

    day = models.ForeignKey(Day, models.CASCADE, related_name="solves")
    outcome = models.CharField(max_length=10, choices=Outcome, default=Outcome.RUNNING)
    started_at = models.DateTimeField()
    # Real time. A running solve keeps renewing it, so one that lapses has lost its worker.
    lease_until = models.DateTimeField()
    last_change_id = models.BigIntegerField(default=0)
    seconds = models.FloatField(default=0)
    objective_before = models.FloatField(null=True)
    objective_after = models.FloatField(null=True)
    profit_before = models.FloatField(null=True)
    profit_after = models.FloatField(null=True)
    bound = models.FloatField(null=True)
    trucks_changed = models.PositiveIntegerField(default=0)
    change_cost = models.FloatField(default=0)
    plan = models.ForeignKey(Plan, models.SET_NULL, null=True, related_name="solves")
    error = models.TextField(blank=True)

    class Meta:
        verbose_name, verbose_name_plural = _("solve"), _("solves")
        constraints = [
            models.UniqueConstraint(
                name="solve_one_at_a_time", fields=["day"], condition=Q(outcome="running")
            )
        ]

    def __str__(self) -> str:
        return f"Solve {self.pk}"
