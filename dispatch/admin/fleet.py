from typing import Any

from django.contrib import admin
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from dispatch.admin.columns import link
from dispatch.admin.editable import EditableAdmin
from dispatch.models import Driver


class TruckAdmin(EditableAdmin):
    joined = ["home", "driver"]
    fieldsets = [
        (None, {"fields": ["code", "home", "capacity_kg", "active"]}),
        (
            _("Usual roster"),
            {
                "fields": ["driver", "starts_min", "ends_min"],
                "description": _("Each new day starts from this. A truck with no driver is left off it."),
            },
        ),
        (
            _("Costs"),
            {
                "fields": ["cost_per_km", "cost_per_tonne_km", "efficiency", "wage"],
                "description": _(
                    "A leg costs km × cost factor × (cost per km + cost per tonne-km × tonnes on board)."
                ),
            },
        ),
    ]
    list_display = ["code", "home", "driver", "capacity_kg", "starts_min", "ends_min", "active"]
    list_editable = ["capacity_kg", "starts_min", "ends_min", "active"]
    list_filter = ["active", ("home", admin.RelatedOnlyFieldListFilter)]
    search_fields = ["code", "driver__name"]


class DriverAdmin(EditableAdmin):
    joined = ["truck"]
    list_display = ["name", "code", "phone", "usual_truck", "active", "sign_in"]
    list_editable = ["active"]
    list_filter = ["active"]
    readonly_fields = ["sign_in"]
    search_fields = ["name", "code", "phone"]

    def sections(self, request: HttpRequest, row: Any) -> Any:
        return [(None, {"fields": ["name", "code", "phone", "active", *(["sign_in"] if row else [])]})]

    @admin.display(description=_("truck"), ordering="truck__code")
    def usual_truck(self, driver: Driver) -> object:
        return getattr(driver, "truck", None)

    @admin.display(description=_("Phone sign-in"))
    def sign_in(self, driver: Driver) -> str:
        return link(f"/driver/access/{driver.pk}/", _("QR code and phones"))
