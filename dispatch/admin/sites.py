from typing import Any

from django.conf import settings
from django.contrib import admin
from django.http import HttpRequest, HttpResponse
from django.template.response import TemplateResponse
from django.urls import path, reverse
from django.utils.translation import gettext_lazy as _

from dispatch.admin.columns import badge, link
from dispatch.admin.coordinates import Position
from dispatch.admin.editable import EditableAdmin
from dispatch.admin.legs import distances_from, estimate_rule
from dispatch.admin.site_form import SiteForm
from dispatch.models import Site


class SiteAdmin(EditableAdmin):
    form = SiteForm
    change_form_template = "admin/site_form.html"
    fieldsets = [
        (None, {"fields": ["name", "code", "kind", "position", "position_is_right"]}),
        (
            _("Usual hours"),
            {
                "fields": ["opens_min", "closes_min", "service_min"],
                "description": _("Leave the times empty for a site that is always open."),
            },
        ),
        (_("For drivers"), {"fields": ["phone", "notes"]}),
    ]
    list_display = ["name", "code", "kind", "place", "opens_min", "closes_min", "roads"]
    list_editable = ["opens_min", "closes_min"]
    list_filter = ["kind"]
    search_fields = ["name", "code"]

    def get_urls(self) -> list[Any]:
        view = self.admin_site.admin_view(self.distances_view)
        return [path("<str:object_id>/distances/", view, name="dispatch_site_distances"), *super().get_urls()]

    def render_change_form(
        self, request: HttpRequest, context: dict[str, Any], *args: Any, **kwargs: Any
    ) -> Any:
        others = Site.objects.exclude(lat=None).exclude(pk=getattr(context["original"], "pk", 0))
        context["map"] = {
            "sites": list(others.values("name", "lat", "lon")),
            "tiles": settings.BACKHAUL_TILE_URL,
            "credit": settings.BACKHAUL_TILE_CREDIT,
            "creditUrl": settings.BACKHAUL_TILE_CREDIT_URL,
        }
        return super().render_change_form(request, context, *args, **kwargs)

    def distances_view(self, request: HttpRequest, object_id: str) -> HttpResponse:
        site: Any = self.visible_row(request, object_id)
        context = {
            "title": _("Distances from %(site)s") % {"site": site},
            "opts": self.opts,
            "row": site,
            "distances": distances_from(site),
            "rule": estimate_rule(),
        }
        return TemplateResponse(
            request, "admin/distances.html", self.admin_site.each_context(request) | context
        )

    @admin.display(description=_("Position"))
    def place(self, site: Site) -> str:
        if site.lat is None or site.lon is None:
            return badge("warn", _("no position"))
        return str(Position(round(site.lat, 4), round(site.lon, 4)))

    @admin.display(description=_("Roads"))
    def roads(self, site: Site) -> str:
        text = badge("warn", site.get_road_problem_display()) if site.road_problem else _("Distances")
        return link(reverse("admin:dispatch_site_distances", args=[site.pk]), text)
