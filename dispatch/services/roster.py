from collections.abc import Collection

from dispatch.models import Day, Shift, Truck


def fill(day: Day, only: Collection[Truck] | None = None) -> list[Shift]:
    """Put each active truck on the day with its usual driver and shift, unless either is on it already."""
    trucks = Truck.objects.filter(active=True, driver__active=True).select_related("driver")
    free = trucks.exclude(shifts__day=day).exclude(driver__shifts__day=day)
    return Shift.objects.bulk_create(
        Shift(day=day, truck=truck, driver=truck.driver, starts_min=truck.starts_min, ends_min=truck.ends_min)
        for truck in (free if only is None else free.in_bulk([truck.pk for truck in only]).values())
        if truck.driver
    )
