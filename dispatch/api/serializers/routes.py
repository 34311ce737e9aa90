"""Routes: a truck's as it is now, and as a plan had it."""

from typing import Any

from rest_framework import serializers

from dispatch.api.serializers.base import Input
from dispatch.live.stops import Action, Stop
from dispatch.live.truck import Delivery, LiveTruck, State
from dispatch.models import Plan, Route


class StopSerializer(serializers.Serializer):
    id = serializers.CharField(help_text="The same in every plan. Reports name it.")
    action = serializers.ChoiceField([action.value for action in Action])
    site = serializers.CharField()
    kg = serializers.IntegerField()


class TimedStopSerializer(StopSerializer):
    arrives_at = serializers.DateTimeField()
    starts_at = serializers.DateTimeField()


class RouteSerializer(serializers.Serializer):
    truck = serializers.CharField()
    driver = serializers.CharField()
    state = serializers.ChoiceField([state.value for state in State])
    site = serializers.CharField(help_text="Where the truck is, or where it is driving to.")
    on_board_kg = serializers.IntegerField()
    late_min = serializers.IntegerField()
    stops = TimedStopSerializer(many=True, help_text="What is left to do, by the current plan.")
    home_at = serializers.DateTimeField()
    driver_stops = StopSerializer(many=True, help_text="What the driver sees. It changes only at a site.")
    number = serializers.IntegerField(
        allow_null=True, help_text="Of the list that the driver was last given."
    )
    delivery = serializers.ChoiceField(
        [step.value for step in Delivery], help_text="`held` while a new route waits for the truck to arrive."
    )


class AcknowledgementSerializer(Input):
    number = serializers.IntegerField(min_value=1, max_value=2**31 - 1, help_text="The route's `number`.")


class HaulSerializer(serializers.Serializer):
    id = serializers.CharField()
    origin = serializers.CharField()
    destination = serializers.CharField()
    kg = serializers.IntegerField()
    loads_at = serializers.DateTimeField()
    unloads_at = serializers.DateTimeField()


class PlannedRouteSerializer(serializers.Serializer):
    truck = serializers.CharField()
    changed = serializers.BooleanField(help_text="False if this plan kept the route of an earlier one.")
    hauls = HaulSerializer(many=True)


def live_route(truck: LiveTruck) -> dict[str, Any]:
    shift, itinerary, moment = truck.shift, truck.itinerary(), truck.shift.day.moment_of

    def described(stop: Stop) -> dict[str, Any]:
        return {
            "id": stop.id,
            "action": stop.action,
            "site": truck.network.sites[stop.site].code,
            "kg": stop.kg,
        }

    return {
        "truck": shift.truck.code,
        "driver": shift.driver.code,
        "state": truck.state,
        "site": truck.network.sites[truck.site].code,
        "on_board_kg": truck.outset.on_board_kg,
        "late_min": truck.late_min,
        "stops": [
            described(visit.stop)
            | {"arrives_at": moment(visit.arrive_min), "starts_at": moment(visit.start_min)}
            for visit in itinerary.jobs
        ],
        "home_at": moment(itinerary.home_min),
        "driver_stops": [described(stop) for stop in truck.shown_stops],
        "number": shift.briefing.number if shift.briefing else None,
        "delivery": truck.delivery,
    }


def planned_route(route: Route, plan: Plan, codes: dict[int, str]) -> dict[str, Any]:
    hauls = [
        {
            "id": haul["id"],
            # A site that only an old plan used may have been deleted since.
            "origin": codes.get(haul["from"], ""),
            "destination": codes.get(haul["to"], ""),
            "kg": haul["kg"],
            "loads_at": plan.day.moment_of(haul["load_min"]),
            "unloads_at": plan.day.moment_of(haul["unload_min"]),
        }
        for haul in route.hauls
    ]
    return {"truck": route.shift.truck.code, "changed": route.plan_id == plan.pk, "hauls": hauls}
