"""Road legs, and which distances are only estimates."""

from typing import Any, NamedTuple

from django.conf import settings
from django.contrib import admin
from django.http import HttpRequest
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from dispatch.admin.edit_form import EditForm
from dispatch.admin.editable import EditableAdmin
from dispatch.models import Leg, Site
from dispatch.roads.table import NO_ROAD, Road, RoadTable
from dispatch.services.edits import Edits


class Distance(NamedTuple):
    to: Site
    road: Road | None
    source: Any
    url: str


def estimate_rule() -> str:
    message = _(
        "A pair of sites with no leg in either direction is an estimate: "
        "the straight line × %(factor)s, driven at %(speed)s km/h."
    )
    return message % {
        "factor": f"{settings.BACKHAUL_DETOUR_FACTOR:g}",
        "speed": f"{settings.BACKHAUL_SPEED_KMH:g}",
    }


def distances_from(site: Site) -> list[Distance]:
    """The road to every other site as the planner sees it, and where that figure comes from."""
    sites = Site.objects.in_bulk()
    table = RoadTable(sites)
    legs = {leg.destination_id: leg for leg in site.legs_out.defer("line")}
    return [
        _distance(site, other, table.between(site.pk, other.pk), legs.get(other.pk))
        for other in sites.values()
        if other != site
    ]


def _distance(site: Site, other: Site, road: Road, leg: Leg | None) -> Distance:
    if leg:
        return Distance(
            other, road, leg.get_source_display(), reverse("admin:dispatch_leg_change", args=[leg.pk])
        )
    url = f"{reverse('admin:dispatch_leg_add')}?origin={site.pk}&destination={other.pk}"
    if road == NO_ROAD:
        return Distance(other, None, _("unknown, so never planned"), url)
    return Distance(other, road, _("estimate") if road.estimated else _("same as the way back"), url)


class LegForm(EditForm):
    def write(self, batch: Edits) -> None:
        # The router replaces its own figures, and never one that a person entered.
        if self.has_changed():
            self.instance.source = Leg.Source.ENTERED
        super().write(batch)


class LegAdmin(EditableAdmin):
    form = list_form = LegForm
    joined = ["origin", "destination"]
    fixed_fields = ["origin", "destination", "source"]
    list_display = ["ends", "km", "minutes", "road_factor", "source"]
    list_editable = ["km", "minutes", "road_factor"]
    list_filter = ["source"]
    search_fields = ["origin__name", "origin__code", "destination__name", "destination__code"]
    ordering = ["origin__name", "destination__name"]

    def sections(self, request: HttpRequest, row: Any) -> Any:
        fields = ["origin", "destination", "km", "minutes", "road_factor", *(["source"] if row else [])]
        note = _(
            "A leg also serves for the way back, unless that has its own. "
            "Empty minutes come from the usual speed. The road factor multiplies the cost."
        )
        return [(None, {"fields": fields, "description": note})]

    def get_changelist_instance(self, request: HttpRequest) -> Any:
        changelist = super().get_changelist_instance(request)
        more = _("Each site has a page of its distances, estimates included.")
        changelist.note = f"{estimate_rule()} {more}"
        return changelist

    @admin.display(description=_("From → to"), ordering="origin__name")
    def ends(self, leg: Leg) -> str:
        return str(leg)
