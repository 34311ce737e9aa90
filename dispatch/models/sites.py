from django.conf import settings
from django.core.exceptions import ValidationError
from django.db import models
from django.db.models import F, Q
from django.utils.translation import gettext_lazy as _

from dispatch.models.base import MAX_MINUTE, Editable, MinuteField, one_of, past_midnight, within


def default_service_min() -> int:
    return int(settings.BACKHAUL_SERVICE_MIN)


class Site(Editable):
    class Kind(models.TextChoices):
        DEPOT = "depot", _("depot")
        SUPPLIER = "supplier", _("supplier")
        PRODUCER = "producer", _("producer")

    class RoadProblem(models.TextChoices):
        NO_ANSWER = "no_answer", _("the road router does not answer, so its distances are estimates")
        NONSENSE = "nonsense", _("the road router has no usable road to some sites, so those are estimates")
        OFF_MAP = "off_map", _("it is far from any road on the map, so its distances are estimates")
        UNREACHABLE = "unreachable", _("no road reaches it, so it is not planned until a distance is entered")

    code = models.CharField(_("code"), max_length=64, unique=True)
    name = models.CharField(_("name"), max_length=200)
    kind = models.CharField(_("kind"), max_length=10, choices=Kind)
    lat = models.FloatField(_("latitude"), null=True, blank=True)
    lon = models.FloatField(_("longitude"), null=True, blank=True)
    service_min = models.PositiveIntegerField(_("minutes a stop"), default=default_service_min)
    opens_min = MinuteField(_("opens"), null=True, blank=True)
    closes_min = MinuteField(_("closes"), null=True, blank=True)
    phone = models.CharField(_("phone"), max_length=40, blank=True)
    notes = models.TextField(_("notes for drivers"), max_length=1000, blank=True)
    # Kept by `roads.refresh`: why the router's answer is not used here, and what it was last asked about.
    road_problem = models.CharField(max_length=12, choices=RoadProblem, blank=True, editable=False)
    routed_as = models.CharField(max_length=80, blank=True, editable=False)

    class Meta:
        verbose_name, verbose_name_plural = _("site"), _("sites")
        ordering = ["name", "code"]
        constraints = [
            one_of("site", "kind", ["depot", "supplier", "producer"]),
            within("site", "lat", -90, 90),
            within("site", "lon", -180, 180),
            within("site", "service_min", 0, 1440),
            within("site", "opens_min", 0, MAX_MINUTE),
            within("site", "closes_min", 0, MAX_MINUTE),
            models.CheckConstraint(
                name="site_position_whole",
                condition=Q(lat__isnull=True, lon__isnull=True) | Q(lat__isnull=False, lon__isnull=False),
                violation_error_message=_("Give both latitude and longitude, or neither."),
            ),
        ]

    def __str__(self) -> str:
        return self.name

    def clean(self) -> None:
        self.closes_min = past_midnight(self.opens_min, self.closes_min)
        self._check_position()
        if self.pk and Site.objects.filter(pk=self.pk).exclude(kind=self.kind).exists() and self._is_used():
            raise ValidationError(
                {"kind": _("Trucks or quantities use this site, so its kind cannot change.")}
            )

    def _check_position(self) -> None:
        if not (isinstance(self.lat, int | float) and isinstance(self.lon, int | float)):
            return
        if self.lat == 0 and self.lon == 0:
            raise ValidationError({"lat": _("0, 0 is in the Atlantic. Enter the site's real position.")})
        if abs(self.lon) <= 90 < abs(self.lat) <= 180:
            message = _("Latitude and longitude look swapped. Try latitude %(lat)s and longitude %(lon)s.")
            raise ValidationError({"lat": message % {"lat": self.lon, "lon": self.lat}})

    def _is_used(self) -> bool:
        users = (
            self.trucks,
            self.stocks,
            self.demands,
            self.orders_placed,
            self.orders_received,
            self.reports,
        )
        return any(rows.exists() for rows in users)


class Leg(Editable):
    """The road from one site to another. A pair with no row is estimated: see `roads.table`."""

    class Source(models.TextChoices):
        ENTERED = "entered", _("entered")
        ROUTER = "router", _("road router")

    origin = models.ForeignKey(Site, models.CASCADE, related_name="legs_out", verbose_name=_("from"))
    destination = models.ForeignKey(Site, models.CASCADE, related_name="legs_in", verbose_name=_("to"))
    km = models.FloatField(_("km"))
    minutes = models.PositiveIntegerField(_("minutes"), null=True, blank=True)
    road_factor = models.FloatField(_("road factor"), default=1)
    source = models.CharField(_("source"), max_length=10, choices=Source, default=Source.ENTERED)
    # The road for the map, as [[lat, lon], ...], once the router has given it.
    line = models.JSONField(null=True, editable=False)

    class Meta:
        verbose_name, verbose_name_plural = _("road leg"), _("road legs")
        constraints = [
            models.UniqueConstraint(
                name="leg_once",
                fields=["origin", "destination"],
                violation_error_message=_("There is already a leg between these sites. Change that one."),
            ),
            models.CheckConstraint(
                name="leg_joins_two_sites",
                condition=~Q(origin=F("destination")),
                violation_error_message=_("A leg joins two different sites."),
            ),
            within("leg", "km", 0, 40_000),
            within("leg", "minutes", 0, 100_000),
            within("leg", "road_factor", 0.01, 100),
        ]

    def __str__(self) -> str:
        return f"{self.origin} → {self.destination}"
