"""How a day stands: its totals, and the progress of each quantity."""

from rest_framework import serializers

from dispatch.api.serializers.base import DateField, Input
from dispatch.planning.unserved import Reason


class ShortfallSerializer(serializers.Serializer):
    site = serializers.CharField(help_text="The depot or producer that goes short.")
    supplier = serializers.CharField(allow_null=True, help_text="Null for a depot's demand.")
    kg = serializers.IntegerField()
    reason = serializers.ChoiceField(Reason.choices)


class FiguresSerializer(serializers.Serializer):
    """Facts plus the plan. Wanted = delivered + on board + stranded + planned + unserved."""

    plan_version = serializers.IntegerField(allow_null=True)
    replanning = serializers.BooleanField(help_text="Some change has not yet been answered by a solve.")
    profit = serializers.FloatField()
    revenue = serializers.FloatField()
    cost = serializers.FloatField()
    objective = serializers.FloatField()
    wanted_kg = serializers.IntegerField()
    delivered_kg = serializers.IntegerField()
    on_board_kg = serializers.IntegerField()
    stranded_kg = serializers.IntegerField()
    planned_kg = serializers.IntegerField()
    unserved_kg = serializers.IntegerField()
    excess_kg = serializers.IntegerField()
    km = serializers.FloatField()
    empty_km = serializers.FloatField()
    trucks_in_use = serializers.IntegerField()
    unserved = ShortfallSerializer(many=True)


class CallSerializer(serializers.Serializer):
    at = serializers.DateTimeField(help_text="When loading or unloading should start.")
    truck = serializers.CharField()
    driver = serializers.CharField(help_text="The driver's name.")
    kg = serializers.IntegerField()
    next_up = serializers.BooleanField(help_text="The truck is there, or this is where it is driving to.")


class ProgressSerializer(serializers.Serializer):
    done_kg = serializers.IntegerField(help_text="Collected from a stock or a supplier, or else delivered.")
    on_its_way_kg = serializers.IntegerField()
    planned_kg = serializers.IntegerField()
    uncovered_kg = serializers.IntegerField()
    calls = CallSerializer(many=True)


class ClosingSerializer(Input):
    carry_to = DateField(
        required=False, help_text="The day that gets what is left. By default, the next one."
    )


class ProblemQuery(Input):
    whole = serializers.BooleanField(default=False, help_text="A live day too as if no truck had moved.")
