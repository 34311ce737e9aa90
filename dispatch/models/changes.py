from django.conf import settings
from django.db import models
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from dispatch.models.days import Day
from dispatch.models.plans import Solve


class ChangeQuerySet(models.QuerySet["Change"]):
    def awaiting_solve(self) -> "ChangeQuerySet":
        return self.filter(wants_replan=True, solve=None)


class Change(models.Model):
    """A line of the audit trail. It doubles as the stored need to replan, until a solve answers it."""

    class Kind(models.TextChoices):
        EDIT = "edit"
        REPORT = "report"
        OFF_PLAN = "off_plan", "report against the plan"
        CONTROL = "control", "dispatcher's action"
        LATE = "late", "lateness"
        REQUEST = "request", "request to plan"
        FOLLOW_UP = "follow_up"
        PUBLICATION = "publication"

    day = models.ForeignKey(Day, models.SET_NULL, null=True, related_name="changes")
    at = models.DateTimeField()
    by = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+")
    # Kept beside `by`, so that the trail outlives the account. Empty when Backhaul itself acted.
    by_name = models.CharField(max_length=200, blank=True)
    kind = models.CharField(max_length=12, choices=Kind)
    # The row it is about, such as "stock:12".
    subject = models.CharField(max_length=60, blank=True, db_index=True)
    summary = models.TextField()
    before = models.JSONField(default=dict)
    after = models.JSONField(default=dict)
    wants_replan = models.BooleanField(default=False)
    solve = models.ForeignKey(Solve, models.RESTRICT, null=True, related_name="changes")

    objects = ChangeQuerySet.as_manager()

    class Meta:
        verbose_name, verbose_name_plural = _("audit entry"), _("audit trail")
        indexes = [
            models.Index(
                name="change_awaiting_solve", fields=["day"], condition=Q(wants_replan=True, solve=None)
            )
        ]

    def __str__(self) -> str:
        return self.summary


def subject_of(row: models.Model) -> str:
    return f"{row._meta.model_name}:{row.pk}"
