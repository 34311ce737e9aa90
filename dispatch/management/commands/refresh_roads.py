from typing import Any

from django.conf import settings
from django.core.management.base import BaseCommand, CommandError

from dispatch.models import Leg, Site
from dispatch.roads.refresh import refresh


class Command(BaseCommand):
    help = "Fetch every road from the router again, as after a new map, and name the sites with a problem."

    def handle(self, *args: Any, **options: Any) -> None:
        if not settings.BACKHAUL_OSRM_URL:
            raise CommandError("Set BACKHAUL_OSRM_URL to an OSRM server, such as http://127.0.0.1:5000.")
        if failure := refresh(everything=True):
            raise CommandError(f"The road router gives no answer ({failure}). The stored legs are kept.")
        self.stdout.write(
            f"{Leg.objects.filter(source=Leg.Source.ROUTER).count():,} legs come from the router."
        )
        for site in Site.objects.exclude(road_problem=""):
            self.stdout.write(f"{site} ({site.code}): {site.get_road_problem_display()}.")
