"""Shapes that belong to no one kind of row."""

from typing import Any

from rest_framework import serializers

from dispatch.api.serializers.rows import RESOURCES, RowSerializer
from dispatch.models import Member


class ErrorDetailSerializer(serializers.Serializer):
    field = serializers.CharField(
        help_text="Such as `kg` or `stocks[2].kg`. Empty for the request as a whole."
    )
    code = serializers.CharField()
    message = serializers.CharField()


class ErrorSerializer(serializers.Serializer):
    code = serializers.CharField(help_text="For programs. It does not change.")
    message = serializers.CharField(help_text="For people.")
    details = ErrorDetailSerializer(many=True)


class FailureSerializer(serializers.Serializer):
    error = ErrorSerializer()


class SiteNameSerializer(serializers.Serializer):
    code = serializers.CharField()
    name = serializers.CharField()
    kind = serializers.CharField()


class CallerSerializer(serializers.Serializer):
    username = serializers.CharField()
    role = serializers.ChoiceField(Member.Role.choices)
    site = SiteNameSerializer(allow_null=True)
    suppliers = SiteNameSerializer(many=True, help_text="For a producer's staff: whom they can order from.")
    now = serializers.DateTimeField()
    today = serializers.DateField()
    time_zone = serializers.CharField()
    currency = serializers.CharField()


def _batch_item(row: type[RowSerializer]) -> Any:
    """Describes a row of a batch for the schema: its key, and any of its other fields."""

    def get_fields(self: Any) -> Any:
        fields = row.get_fields(self)
        for name, field in fields.items():
            field.required = name in row.key
        return fields | {
            "delete": serializers.BooleanField(required=False, help_text="Delete it, if it exists.")
        }

    return type(f"Batch{row.__name__}", (row,), {"get_fields": get_fields})


BatchSerializer = type(
    "BatchSerializer",
    (serializers.Serializer,),
    {name: _batch_item(row)(many=True, required=False) for name, row in RESOURCES.items()},
)
BatchResultSerializer = type(
    "BatchResultSerializer",
    (serializers.Serializer,),
    {name: row(many=True, required=False) for name, row in RESOURCES.items()},
)
