"""What Backhaul records: plans, solves, drivers' reports, loads and the audit trail."""

from typing import Any

from rest_framework import serializers

from dispatch.api.serializers.base import DateField, Input, code
from dispatch.models import Change, Load, Plan, Report, Solve
from dispatch.models.base import MAX_KG
from dispatch.services.taps import MOST_DELAY_MIN, TAP_KINDS


class PlanSerializer(serializers.ModelSerializer):
    day = DateField()

    class Meta:
        model = Plan
        fields = [
            "id",
            "day",
            "version",
            "kind",
            "status",
            "created_at",
            "objective",
            "profit",
            "unserved_kg",
        ]


class SolveSerializer(serializers.ModelSerializer):
    day = DateField()
    triggers = serializers.StringRelatedField(source="changes", many=True)

    class Meta:
        model = Solve
        exclude = ["lease_until", "last_change_id"]


class ChangeSerializer(serializers.ModelSerializer):
    day = DateField(allow_null=True)
    by = serializers.CharField(source="by_name", help_text="Empty when Backhaul itself acted.")

    class Meta:
        model = Change
        fields = ["id", "day", "at", "by", "kind", "summary", "solve"]


class ReportSerializer(serializers.ModelSerializer):
    id = serializers.UUIDField(source="uid")
    day = DateField(source="shift.day")
    truck = code("shift.truck")
    site = code("site", allow_null=True)
    undoes = serializers.UUIDField(source="undoes.uid", allow_null=True)
    photo = serializers.SerializerMethodField(help_text="A page that needs a signed-in browser.")

    class Meta:
        model = Report
        fields = [
            *("id", "day", "truck", "kind", "at", "received_at", "from_driver", "stop", "site", "kg"),
            *("all_there_was", "undoes", "ticket", "note", "photo"),
        ]

    def get_photo(self, report: Report) -> str | None:
        return f"/driver/photo/{report.uid}/" if report.photo else None


class TapSerializer(Input):
    id = serializers.UUIDField(source="uid", required=False, help_text="Make one, and a retry is harmless.")
    day = DateField()
    truck = serializers.CharField(max_length=64)
    kind = serializers.ChoiceField(sorted(kind.value for kind in TAP_KINDS))
    stop = serializers.CharField(
        required=False, max_length=80, help_text="By default, the driver's next stop."
    )
    next_stop = serializers.CharField(
        required=False, max_length=80, help_text="For done: where it goes next."
    )
    kg = serializers.IntegerField(required=False, min_value=0, max_value=MAX_KG, help_text="For done.")
    all_there_was = serializers.BooleanField(required=False, help_text="For a short load.")
    delay_min = serializers.IntegerField(required=False, min_value=1, max_value=MOST_DELAY_MIN)
    undoes = serializers.UUIDField(required=False, help_text="For undo: the id of the last report.")
    at = serializers.DateTimeField(required=False, help_text="By default, now.")
    ticket = serializers.CharField(required=False, allow_blank=True, max_length=60)
    note = serializers.CharField(required=False, allow_blank=True, max_length=1000)

    def validate(self, values: dict[str, Any]) -> dict[str, Any]:
        if values["kind"] == Report.Kind.DONE and "kg" not in values:
            raise serializers.ValidationError(
                {"kg": "Give the weight, or 0 if there was nothing."}, "required"
            )
        return values


class LoadSerializer(serializers.ModelSerializer):
    day = DateField(source="shift.day")
    truck = code("shift.truck")
    origin = code("origin")
    destination = code("destination")

    class Meta:
        model = Load
        fields = [
            *("day", "truck", "haul", "origin", "destination", "status"),
            *("loaded_kg", "loaded_min", "unloaded_kg", "unloaded_min"),
        ]
