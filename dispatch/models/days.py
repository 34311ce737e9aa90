from datetime import UTC, datetime, time, timedelta
from functools import cached_property

from django.conf import settings
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from dispatch.models.base import MAX_MINUTE, MAX_MONEY, Editable, MinuteField, one_of, past_midnight, within
from dispatch.models.sites import Site

MINUTE = timedelta(minutes=1)


def default_shortfall() -> float:
    return float(settings.BACKHAUL_SHORTFALL_PER_TONNE)


class Day(Editable):
    """A planning day. Every change to it goes through `services.changing`."""

    class Status(models.TextChoices):
        DRAFT = "draft", _("not planned yet")
        LIVE = "live", _("live")
        CLOSED = "closed", _("closed")

    date = models.DateField(_("date"), unique=True)
    needs_approval = models.BooleanField(_("approve each plan"), default=False)
    shortfall_per_tonne = models.FloatField(_("penalty per unserved tonne"), default=default_shortfall)
    status = models.CharField(
        _("status"), max_length=10, choices=Status, default=Status.DRAFT, editable=False
    )
    # Names the current state of the day's sites, roads and quantities. None while they are changing.
    network_stamp = models.UUIDField(null=True, editable=False)
    watched_min = models.IntegerField(null=True, editable=False)
    final_figures = models.JSONField(null=True, editable=False)
    event_number = models.PositiveBigIntegerField(default=0, editable=False)
    # The board's day-wide items lag while `board_version` is behind `version`.
    version = models.PositiveBigIntegerField(default=1, editable=False)
    board_version = models.PositiveBigIntegerField(default=0, editable=False)

    class Meta:
        verbose_name, verbose_name_plural = _("day"), _("days")
        ordering = ["-date"]
        constraints = [
            one_of("day", "status", ["draft", "live", "closed"]),
            within("day", "shortfall_per_tonne", 0, MAX_MONEY),
        ]

    def __str__(self) -> str:
        return self.date.isoformat()

    @cached_property
    def _local_midnight(self) -> datetime:
        return datetime.combine(self.date, time(), timezone.get_default_timezone())

    def minute_of(self, moment: datetime) -> int:
        """Whole minutes that have really passed since the day's midnight: the unit of all planning."""
        return (moment.astimezone(UTC) - self._local_midnight.astimezone(UTC)) // MINUTE

    def moment_of(self, minute: float) -> datetime:
        return self._local_midnight.astimezone(UTC) + minute * MINUTE

    def elapsed(self, wall_min: int) -> int:
        """A time that somebody typed, as a planning minute. The two differ when the clocks change."""
        return self.minute_of(self._local_midnight + wall_min * MINUTE)

    def wall(self, minute: int) -> int:
        """The inverse of `elapsed`."""
        local = timezone.localtime(self.moment_of(minute), timezone.get_default_timezone())
        return (local - self._local_midnight) // MINUTE


class SiteHours(Editable):
    """A site's hours on one day, in place of its usual ones."""

    day = models.ForeignKey(Day, models.CASCADE, related_name="site_hours", verbose_name=_("day"))
    site = models.ForeignKey(Site, models.CASCADE, related_name="special_hours", verbose_name=_("site"))
    closed = models.BooleanField(_("closed all day"), default=False)
    opens_min = MinuteField(_("opens"), null=True, blank=True, help_text=_("Empty means the usual time."))
    closes_min = MinuteField(_("closes"), null=True, blank=True, help_text=_("Empty means the usual time."))

    class Meta:
        verbose_name, verbose_name_plural = _("special hours"), _("special hours")
        constraints = [
            models.UniqueConstraint(
                name="hours_once",
                fields=["day", "site"],
                violation_error_message=_("This site already has special hours for that day."),
            ),
            within("hours", "opens_min", 0, MAX_MINUTE),
            within("hours", "closes_min", 0, MAX_MINUTE),
        ]

    def __str__(self) -> str:
        return str(self.site)

    def clean(self) -> None:
        self.closes_min = past_midnight(self.opens_min, self.closes_min)
