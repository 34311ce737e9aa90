from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta

import pytest
from django.db import connection
from django.db.models import CharField, DateField

from dispatch.models import Shift
from dispatch.prepared import Prepared, Slot


def shifts(code, on):
    return Shift.objects.filter(truck__code=code, day__date=on, in_service=True).select_related(
        "truck", "day"
    )


def prepared_shifts():
    return Prepared(lambda: shifts(Slot("code", CharField()), Slot("on", DateField())))


def test_it_gives_the_rows_that_the_queryset_would(office, t1, django_assert_num_queries):
    find, awkward, today = prepared_shifts(), "'; 100% %s", office.day.date
    other = office.truck(awkward)
    office.tap(t1, "leave")

    for code, on, expected in [
        ("T1", today, [t1]),
        (awkward, today, [other]),
        ("T1", today + timedelta(1), []),
    ]:
        assert find(code=code, on=on) == list(shifts(code, on)) == expected
    with django_assert_num_queries(1):
        (found,) = find(code="T1", on=today)
        assert (found.truck.code, found.day.date) == ("T1", today)
        assert found.journey[0]["destination"] == office.mill.pk


@pytest.mark.django_db(transaction=True)
def test_threads_do_not_mix_their_values(office):
    find, codes = prepared_shifts(), [str(office.truck(f"T{number}")) for number in range(4)]

    def codes_found(code):
        try:
            return {str(shift) for _ in range(50) for shift in find(code=code, on=office.day.date)}
        finally:
            connection.close()

    with ThreadPoolExecutor(4) as threads:
        assert list(threads.map(codes_found, codes)) == [{code} for code in codes]
