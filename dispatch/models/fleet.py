from django.conf import settings
from django.db import models
from django.utils.translation import gettext_lazy as _

from dispatch.models.base import MAX_MINUTE, MAX_MONEY, Editable, MinuteField, past_midnight, within
from dispatch.models.sites import Site


class Driver(Editable):
    code = models.CharField(_("code"), max_length=64, unique=True)
    name = models.CharField(_("name"), max_length=200)
    phone = models.CharField(_("phone"), max_length=40, blank=True)
    active = models.BooleanField(_("active"), default=True)
    user = models.OneToOneField(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, editable=False)

    class Meta:
        verbose_name, verbose_name_plural = _("driver"), _("drivers")
        ordering = ["name", "code"]

    def __str__(self) -> str:
        return self.name


class Truck(Editable):
    code = models.CharField(_("code"), max_length=64, unique=True)
    home = models.ForeignKey(
        Site,
        models.PROTECT,
        related_name="trucks",
        limit_choices_to={"kind": Site.Kind.DEPOT},
        verbose_name=_("home depot"),
    )
    capacity_kg = models.PositiveIntegerField(_("capacity"))
    cost_per_km = models.FloatField(_("cost per km"), default=10)
    cost_per_tonne_km = models.FloatField(_("cost per tonne-km"), default=0)
    efficiency = models.FloatField(_("cost factor"), default=1)
    wage = models.FloatField(_("wage for a day worked"), default=0)
    active = models.BooleanField(_("active"), default=True)
    driver = models.OneToOneField(
        Driver, models.SET_NULL, null=True, blank=True, verbose_name=_("usual driver")
    )
    starts_min = MinuteField(_("usual shift starts"), default=6 * 60)
    ends_min = MinuteField(_("usual shift ends"), default=18 * 60, null=True, blank=True)

    class Meta:
        verbose_name, verbose_name_plural = _("truck"), _("trucks")
        ordering = ["code"]
        constraints = [
            within("truck", "capacity_kg", 1, 1_000_000),
            within("truck", "cost_per_km", 0, 1_000_000),
            within("truck", "cost_per_tonne_km", 0, 1_000_000),
            within("truck", "efficiency", 0.01, 100),
            within("truck", "wage", 0, MAX_MONEY),
            within("truck", "starts_min", 0, MAX_MINUTE),
            within("truck", "ends_min", 0, MAX_MINUTE),
        ]

    def __str__(self) -> str:
        return self.code

    def clean(self) -> None:
        self.ends_min = past_midnight(self.starts_min, self.ends_min)
