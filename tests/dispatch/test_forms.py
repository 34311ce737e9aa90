import pytest
from django.core.exceptions import ValidationError
from django.db import IntegrityError
from hypothesis import given
from hypothesis import strategies as st

from dispatch.forms import TonnesField
from dispatch.models import Site, Truck
from dispatch.models.base import MAX_KG


@pytest.mark.parametrize(
    ("typed", "kg"),
    [
        ("12", 12_000),
        (" 7.5 t", 7_500),
        ("7,5", 7_500),
        ("0,125", 125),
        ("1.005", 1_005),
        ("1,200.5", 1_200_500),
        ("๑๒.๕ ตัน", 12_500),
        ("0", 0),
    ],
)
def test_tonnes_clean_to_whole_kg(typed, kg):
    assert TonnesField().clean(typed) == kg


@pytest.mark.parametrize(
    ("typed", "words"),
    [
        ("1,200", "Write 1200 or 1.200"),
        ("1.0005", "three decimals"),
        ("-1", "from 0 t to 1,000,000 t"),
        ("1000001", "from 0 t to 1,000,000 t"),
        ("", "required"),
        *((text, "as a number") for text in ["NaN", "inf", "1e9", "12 kg", "t", "9" * 5000]),
    ],
    ids=lambda value: value[:12],
)
def test_bad_tonnes_are_refused_with_the_cause(typed, words):
    with pytest.raises(ValidationError, match=words):
        TonnesField().clean(typed)


@given(st.integers(0, MAX_KG))
def test_what_is_shown_reads_back_unchanged(kg):
    field = TonnesField()
    assert not field.has_changed(kg, field.prepare_value(kg))


@pytest.mark.parametrize(
    ("field", "value", "message"),
    [
        ("capacity_kg", 0, "Capacity must be from 0.001 t to 1,000 t."),
        ("wage", float("nan"), "Wage for a day worked must be from 0 to 1,000,000,000."),
        ("efficiency", float("inf"), "Cost factor must be from 0.01 to 100."),
        ("ends_min", 9_000, "Usual shift ends must be from 00:00 to 00:00+3."),
    ],
)
def test_a_range_error_names_the_field_in_its_own_unit(office, field, value, message):
    truck = Truck(**{"code": "T", "home": office.depot, "capacity_kg": 1, field: value})
    with pytest.raises(ValidationError) as refusal:
        truck.full_clean()
    assert refusal.value.message_dict == {field: [message]}


def test_the_database_holds_the_same_range(office):
    with pytest.raises(IntegrityError):
        Site.objects.update(lat=91)
