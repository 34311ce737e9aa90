from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import gettext_lazy as _

from dispatch.models.base import MAX_MINUTE, Editable, MinuteField, one_of, past_midnight, within
from dispatch.models.days import Day
from dispatch.models.fleet import Driver, Truck
from dispatch.models.sites import Site


class Shift(Editable):
    """One line of a day's roster, and how far that truck has come."""

    class Phase(models.TextChoices):
        AT_SITE = "at_site"
        DRIVING = "driving"
        SIGNED_OFF = "signed_off"

    day = models.ForeignKey(Day, models.CASCADE, related_name="shifts", verbose_name=_("day"))
    truck = models.ForeignKey(Truck, models.PROTECT, related_name="shifts", verbose_name=_("truck"))
    driver = models.ForeignKey(Driver, models.PROTECT, related_name="shifts", verbose_name=_("driver"))
    starts_min = MinuteField(_("starts"), default=6 * 60)
    ends_min = MinuteField(_("ends"), default=18 * 60, null=True, blank=True)
    start_site = models.ForeignKey(
        Site,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        verbose_name=_("starts at"),
        help_text=_("Empty means the truck's home depot."),
    )
    in_service = models.BooleanField(_("in service"), default=True)
    pinned = models.BooleanField(_("route pinned"), default=False)

    # Derived from the reports by `live.progress`. While driving, `site` is the destination.
    phase = models.CharField(max_length=10, choices=Phase, default=Phase.AT_SITE, editable=False)
    site = models.ForeignKey(Site, models.PROTECT, null=True, related_name="+", editable=False)
    since_min = models.IntegerField(null=True, editable=False)
    expected_min = models.IntegerField(null=True, editable=False)
    journey = models.JSONField(default=list, editable=False)

    # The route in the current plan, the stops that the phone was given, and those it acknowledged.
    route = models.ForeignKey("Route", models.SET_NULL, null=True, related_name="+", editable=False)
    briefing = models.ForeignKey("Briefing", models.SET_NULL, null=True, related_name="+", editable=False)
    acknowledged = models.ForeignKey("Briefing", models.SET_NULL, null=True, related_name="+", editable=False)
    next_stop_since_min = models.IntegerField(null=True, editable=False)

    # Kept by `services.watch`: when yesterday's route ends, and the lateness already replanned for.
    not_before_min = models.IntegerField(default=0, editable=False)
    noticed_late_min = models.IntegerField(default=0, editable=False)

    class Meta:
        verbose_name, verbose_name_plural = _("shift"), _("roster")
        constraints = [
            models.UniqueConstraint(
                name="shift_once_per_truck",
                fields=["day", "truck"],
                violation_error_message=_("This truck is already on that day's roster."),
            ),
            models.UniqueConstraint(
                name="shift_once_per_driver",
                fields=["day", "driver"],
                violation_error_message=_("This driver already has a truck on that day."),
            ),
            one_of("shift", "phase", ["at_site", "driving", "signed_off"]),
            within("shift", "starts_min", 0, MAX_MINUTE),
            within("shift", "ends_min", 0, MAX_MINUTE),
        ]

    def __str__(self) -> str:
        return str(self.truck)

    def clean(self) -> None:
        self.ends_min = past_midnight(self.starts_min, self.ends_min)
        fixed = {"truck": self.truck_id, "start_site": self.start_site_id}
        if self.pk and self.reports.exists() and not Shift.objects.filter(pk=self.pk, **fixed).exists():
            raise ValidationError(_("This shift has begun, so its truck and starting site cannot change."))


class Briefing(models.Model):
    """A list of stops as it was given to the driver."""

    shift = models.ForeignKey(Shift, models.CASCADE, related_name="briefings")
    number = models.PositiveIntegerField()
    # Each is [stop id, kg].
    stops = models.JSONField()
    given_at = models.DateTimeField()
    acknowledged_at = models.DateTimeField(null=True)

    class Meta:
        constraints = [models.UniqueConstraint(name="briefing_once", fields=["shift", "number"])]

    def __str__(self) -> str:
        return f"{self.shift}: route {self.number}"
