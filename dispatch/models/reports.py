from django.conf import settings
from django.db import models
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from dispatch.models.shifts import Shift
from dispatch.models.sites import Site


class Report(models.Model):
    """Something that happened to a truck. Reports are never edited: a later one corrects or undoes."""

    class Kind(models.TextChoices):
        LEAVE = "leave"
        ARRIVED = "arrived"
        DONE = "done"
        SIGN_OFF = "sign_off"
        DELAY = "delay"
        BREAKDOWN = "breakdown"
        SITE_CLOSED = "site_closed"
        UNDO = "undo"
        # The dispatcher's decisions
        CALL_OUT = "call_out"
        DELIVER_ANYWAY = "deliver_anyway"
        REDIRECT = "redirect"
        HAND_OVER = "hand_over"
        TAKE_OVER = "take_over"
        WRITE_OFF = "write_off"

    uid = models.UUIDField(unique=True)
    shift = models.ForeignKey(Shift, models.PROTECT, related_name="reports")
    kind = models.CharField(max_length=16, choices=Kind)
    at = models.DateTimeField()
    received_at = models.DateTimeField()
    by = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+")
    from_driver = models.BooleanField()
    stop = models.CharField(max_length=80, blank=True)
    site = models.ForeignKey(Site, models.PROTECT, null=True, related_name="reports")
    next_site = models.ForeignKey(Site, models.PROTECT, null=True, related_name="+")
    kg = models.PositiveIntegerField(null=True)
    all_there_was = models.BooleanField(default=False)
    expected_min = models.IntegerField(null=True)
    undoes = models.OneToOneField("self", models.CASCADE, null=True, related_name="undone_by")
    ticket = models.CharField(max_length=60, blank=True)
    note = models.TextField(max_length=1000, blank=True)
    photo = models.FileField(upload_to="photos/%Y-%m-%d", blank=True)

    class Meta:
        verbose_name, verbose_name_plural = _("report"), _("reports")
        constraints = [
            models.CheckConstraint(name="report_done_has_weight", condition=~Q(kind="done", kg__isnull=True))
        ]

    def __str__(self) -> str:
        return f"{self.shift}: {self.get_kind_display()}"


class Load(models.Model):
    """A haul that was really loaded, derived from the reports by `live.progress`."""

    class Status(models.TextChoices):
        ON_BOARD = "on_board"
        UNLOADED = "unloaded"
        HANDED_OVER = "handed_over"
        WRITTEN_OFF = "written_off"

    shift = models.ForeignKey(Shift, models.CASCADE, related_name="loads")
    haul = models.CharField(max_length=60)
    origin = models.ForeignKey(Site, models.PROTECT, related_name="+")
    # The two differ once cargo is redirected, or sent back to its origin.
    loaded_for = models.ForeignKey(Site, models.PROTECT, related_name="+")
    destination = models.ForeignKey(Site, models.PROTECT, related_name="+")
    status = models.CharField(max_length=12, choices=Status, default=Status.ON_BOARD)
    loaded_kg = models.PositiveIntegerField()
    loaded_min = models.IntegerField()
    unloaded_kg = models.PositiveIntegerField(default=0)
    unloaded_min = models.IntegerField(null=True)
    deliver_anyway = models.BooleanField(default=False)

    class Meta:
        verbose_name, verbose_name_plural = _("load"), _("loads")
        constraints = [models.UniqueConstraint(name="load_once", fields=["shift", "haul"])]

    def __str__(self) -> str:
        return f"{self.shift}: {self.origin} → {self.destination}"
