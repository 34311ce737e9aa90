from django.db import models

from dispatch.models.base import within
from dispatch.models.shifts import Shift


class Position(models.Model):
    """Where a truck's phone last was. Only the latest is kept, so there is no trail."""

    shift = models.OneToOneField(Shift, models.CASCADE, related_name="position")
    lat = models.FloatField()
    lon = models.FloatField()
    accuracy_m = models.FloatField()
    # When the phone took the fix, on the operation's clock.
    at = models.DateTimeField()

    class Meta:
        constraints = [within("position", "lat", -90, 90), within("position", "lon", -180, 180)]

    def __str__(self) -> str:
        return f"{self.shift}: {self.lat:.5f}, {self.lon:.5f}"
