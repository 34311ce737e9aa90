"""The rows that people type. These check each field's type, and the models' own rules do the rest."""

from typing import Any

from rest_framework import serializers

from dispatch import access
from dispatch.api.serializers.base import CodeField, DateField, DayField, Strict
from dispatch.models import Day, Demand, Driver, Leg, Order, Shift, Site, SiteHours, Stock, Truck

OFFICE_ONLY = "value_per_tonne"


class RowSerializer(Strict, serializers.ModelSerializer):
    serializer_related_field = CodeField
    # The fields that name a row, in the order of its URL.
    key: tuple[str, ...] = ("code",)

    revision = serializers.IntegerField(
        required=False, min_value=1, help_text="Rises with each edit. Send it back to refuse a stale write."
    )

    def get_validators(self) -> list[Any]:
        return []

    def build_relational_field(self, field_name: str, relation_info: Any) -> Any:
        if field_name == "day":
            return DayField, {}
        field, options = super().build_relational_field(field_name, relation_info)
        return field, options | {
            "help_text": f"The code of a {relation_info.related_model._meta.model_name}."
        }

    def build_standard_field(self, field_name: str, model_field: Any) -> Any:
        field, options = super().build_standard_field(field_name, model_field)
        # The database's own limits say nothing useful. The models' constraints have the real ones.
        options.pop("max_value", None)
        if field_name.endswith("_min") and field_name != "service_min":
            options["help_text"] = (
                "Minutes from the day's midnight: 390 is 06:30, and 1560 is 02:00 next day."
            )
        return field, options

    def to_representation(self, row: Any) -> Any:
        data = super().to_representation(row)
        if not access.is_dispatcher(self.context["user"]):
            data.pop(OFFICE_ONLY, None)
        return data


class SiteSerializer(RowSerializer):
    road_problem = serializers.CharField(read_only=True, help_text="Why the road router is not used here.")

    class Meta:
        model = Site
        fields = [
            *("code", "name", "kind", "lat", "lon", "service_min", "opens_min", "closes_min"),
            *("phone", "notes", "road_problem", "revision"),
        ]


class DriverSerializer(RowSerializer):
    class Meta:
        model = Driver
        fields = ["code", "name", "phone", "active", "revision"]


class TruckSerializer(RowSerializer):
    class Meta:
        model = Truck
        fields = [
            *("code", "home", "capacity_kg", "cost_per_km", "cost_per_tonne_km", "efficiency", "wage"),
            *("active", "driver", "starts_min", "ends_min", "revision"),
        ]


class LegSerializer(RowSerializer):
    key = ("origin", "destination")

    class Meta:
        model = Leg
        fields = ["origin", "destination", "km", "minutes", "road_factor", "source", "revision"]
        read_only_fields = ["source"]

    def validate(self, values: dict[str, Any]) -> dict[str, Any]:
        """A distance that somebody gives wins over the road router's."""
        return values | ({"source": Leg.Source.ENTERED} if {"km", "minutes"} & values.keys() else {})


class DaySerializer(RowSerializer):
    key = ("date",)
    date = DateField()

    class Meta:
        model = Day
        fields = ["date", "status", "needs_approval", "shortfall_per_tonne", "revision"]


class ShiftSerializer(RowSerializer):
    key = ("day", "truck")

    class Meta:
        model = Shift
        fields = [
            "day",
            "truck",
            "driver",
            "starts_min",
            "ends_min",
            "start_site",
            "in_service",
            "pinned",
            "revision",
        ]


class HoursSerializer(RowSerializer):
    key = ("day", "site")

    class Meta:
        model = SiteHours
        fields = ["day", "site", "closed", "opens_min", "closes_min", "revision"]


class QuantitySerializer(RowSerializer):
    warning = serializers.CharField(
        read_only=True, default="", help_text="After a write: the total is below what trucks have taken."
    )


class StockSerializer(QuantitySerializer):
    key = ("day", "producer")

    class Meta:
        model = Stock
        fields = ["day", "producer", "kg", "carried_kg", "ready_min", "suspended", "revision", "warning"]


class DemandSerializer(QuantitySerializer):
    key = ("day", "depot")

    class Meta:
        model = Demand
        fields = ["day", "depot", "kg", "carried_kg", "value_per_tonne", "revision", "warning"]


class OrderSerializer(QuantitySerializer):
    key = ("day", "supplier", "producer")

    class Meta:
        model = Order
        fields = [
            *("day", "supplier", "producer", "kg", "carried_kg", "available_kg", "ready_min"),
            *("value_per_tonne", "suspended", "revision", "warning"),
        ]


# By the name in URLs and batches. Each may refer to those before it.
RESOURCES: dict[str, type[RowSerializer]] = {
    "sites": SiteSerializer,
    "legs": LegSerializer,
    "drivers": DriverSerializer,
    "trucks": TruckSerializer,
    "days": DaySerializer,
    "shifts": ShiftSerializer,
    "hours": HoursSerializer,
    "stocks": StockSerializer,
    "demands": DemandSerializer,
    "orders": OrderSerializer,
}
