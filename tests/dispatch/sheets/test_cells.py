from datetime import date, datetime, time, timedelta

import pytest

from dispatch import clock
from dispatch.sheets.cells import numbers, places, times
from dispatch.sheets.cells.style import Style
from dispatch.sheets.faults import BadCell

PLAIN = Style()


@pytest.fixture(autouse=True)
def in_march_2026():
    with clock.driven_by(lambda: datetime.fromisoformat("2026-03-02T06:00+00:00")):
        yield


@pytest.mark.parametrize(
    "cell",
    [
        "1234.5",
        "1234,5",
        "1,234.5",
        "1.234,5",
        "1 234,5",
        "1'234.50",
        "๑๒๓๔.๕",
        "1.2345E+03",
        "฿1,234.50",
        1234.5,
    ],
)
def test_numbers(cell):
    assert numbers.plain(cell, PLAIN) == 1234.5


@pytest.mark.parametrize(
    "cell", ["about 5", "1,23,4", "1.2.3", "inf", "1e999", "5%", "5-", "(5)", "5 x", ".", True]
)
def test_what_is_not_a_number(cell):
    with pytest.raises(BadCell, match="not a number"):
        numbers.plain(cell, PLAIN)


def test_a_long_cell_does_not_stall_the_reader():
    with pytest.raises(BadCell):
        numbers.plain("1 " * 60_000 + "x1", PLAIN)


def test_three_digits_after_a_mark_need_proof():
    with pytest.raises(BadCell, match=r"could be 1\.234 or 1234"):
        numbers.plain("1,234", PLAIN)
    assert numbers.plain("1,234", Style(decimal=numbers.decimal_mark(["1,234", "0,5"]))) == 1.234
    assert numbers.plain("1,234", Style(decimal=numbers.decimal_mark(["1,234", "0.5"]))) == 1234
    assert numbers.decimal_mark(["0,5", "0.5"]) == ""
    assert numbers.plain(1.234, Style(decimal=",")) == 1.234


@pytest.mark.parametrize("cell", ["12.5 t", "12,5 ตัน", "12,500 kg", "12.500kg", "12 500 กก.", "12.5"])
def test_a_cells_own_unit_wins(cell):
    assert numbers.kg(cell, Style(unit=1000)) == 12_500


@pytest.mark.parametrize(
    "cell",
    ["18:30", "18.30", "1830", "18:30:00", "6:30 PM", "18h30", "18.30 น.", "๑๘:๓๐", time(18, 30), 18.5 / 24],
)
def test_times(cell):
    assert times.minute(cell, PLAIN) == 18 * 60 + 30


@pytest.mark.parametrize(
    "cell", ["02:00+1", "26:00", timedelta(hours=26), datetime.fromisoformat("1900-01-01T02:00")]
)
def test_times_of_the_next_morning(cell):
    assert times.minute(cell, PLAIN) == 26 * 60


def test_midnight_and_noon():
    assert [times.minute(cell, PLAIN) for cell in ("12 am", "12 pm", "24:00")] == [0, 720, 1440]


@pytest.mark.parametrize("cell", ["6.5", 6.15, "0.25", "25 pm", "6:75", "morning"])
def test_unclear_times(cell):
    with pytest.raises(BadCell, match="06:30"):
        times.minute(cell, PLAIN)


@pytest.mark.parametrize(
    "cell",
    [
        *("2026-03-04", "2026/3/4", "20260304", "04.03.2026", "4 March 2026", "Mar 4, 2026", "4-Mar-26"),
        *(
            "2569-03-04",
            "4/3/2569",
            "4/3/69",
            "๔ มี.ค. ๒๕๖๙",
            "4 มีนาคม พ.ศ. 2569",
            "2026-03-04 08:00",
            "46085",
        ),
        date(2026, 3, 4),
        date(2569, 3, 4),
    ],
)
def test_dates(cell):
    assert times.day(cell, PLAIN) == date(2026, 3, 4)


def test_a_leap_day_in_the_buddhist_era():
    assert times.day("29/2/2571", PLAIN) == date(2028, 2, 29)


def test_day_and_month_are_never_guessed():
    with pytest.raises(BadCell, match="day or the month first"):
        times.day("04/03/2026", PLAIN)
    order = times.date_order(["04/03/2026", "04/25/2026"])
    assert times.day("04/03/2026", Style(date_order=order)) == date(2026, 4, 3)


@pytest.mark.parametrize("cell", ["31/02/2026", "soon", "12", "1926-03-04", "March"])
def test_what_is_not_a_date(cell):
    with pytest.raises(BadCell, match="not a date"):
        times.day(cell, PLAIN)


@pytest.mark.parametrize("cell", ["-16.5", "−16,5", "16.5 S", "S 16.5°", "16°30'S", "16° 30' 0\" S"])
def test_latitudes(cell):
    assert places.latitude(cell, PLAIN) == -16.5


@pytest.mark.parametrize(
    "cell", ["16.5, 102.25", "16.5,102.25", "16,5; 102,25", "16,5 102,25", "16°30'N 102°15'E"]
)
def test_both_in_one_cell(cell):
    assert places.position(cell, PLAIN) == (16.5, 102.25)
