"""What a phone may send, checked field by field. docs/drivers.md describes each message."""

from collections.abc import Mapping
from datetime import datetime, timedelta
from typing import Any

from rest_framework import serializers

from dispatch import clock
from dispatch.errors import Refused
from dispatch.models.base import MAX_KG
from dispatch.services.taps import Tap

# Older than this is a wrong clock, or no longer of any use.
MOST_AGE_MS = 30 * 24 * 3600 * 1000


def _whole(most: int = 2**53, **options: Any) -> serializers.IntegerField:
    return serializers.IntegerField(min_value=0, max_value=most, **options)


def _text(most: int) -> serializers.CharField:
    return serializers.CharField(max_length=most, allow_blank=True, required=False)


class ReportMessage(serializers.Serializer[Any]):
    uid = serializers.UUIDField()
    shift = _whole()
    kind = serializers.CharField(max_length=16)
    stop = _text(80)
    next_stop = _text(80)
    briefing = _whole(2**31 - 1, required=False)
    kg = _whole(MAX_KG, required=False)
    all_there_was = serializers.BooleanField(required=False)
    delay_min = _whole(required=False)
    undoes = serializers.UUIDField(required=False)
    ticket = _text(60)
    note = _text(1000)
    at = _whole()
    sent_at = _whole()


class AcknowledgeMessage(serializers.Serializer[Any]):
    shift = _whole()
    briefing = _whole(2**31 - 1)


class PositionMessage(serializers.Serializer[Any]):
    lat = serializers.FloatField(min_value=-90, max_value=90)
    lon = serializers.FloatField(min_value=-180, max_value=180)
    accuracy_m = serializers.FloatField(min_value=0, max_value=10_000_000)
    at = _whole()
    sent_at = _whole()


# A serializer is slow to build and holds no state while it validates, so each is built once.
REPORT, ACKNOWLEDGE, POSITION = ReportMessage(), AcknowledgeMessage(), PositionMessage()


def checked(shape: serializers.Serializer[Any], message: Mapping[str, Any]) -> dict[str, Any]:
    try:
        return dict(shape.run_validation(message))
    except serializers.ValidationError as error:
        problems: Any = error.detail
        raise Refused(*(f"{field}: {reasons[0]}" for field, reasons in problems.items())) from None


def moment(age_ms: float) -> datetime:
    """When something happened, from how long ago it was. A phone's clock can be trusted with that much."""
    return clock.now() - timedelta(milliseconds=min(max(age_ms, 0), MOST_AGE_MS) * clock.speed())


def to_tap(fields: Mapping[str, Any]) -> Tap:
    details = {name: value for name, value in fields.items() if name not in {"shift", "at", "sent_at"}}
    return Tap(**details, at=moment(fields["sent_at"] - fields["at"]))
