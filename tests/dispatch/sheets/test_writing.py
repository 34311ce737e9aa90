import csv
import io
from datetime import UTC, datetime

import pytest
from openpyxl import load_workbook

from dispatch.sheets.writing import csv_bytes, unguarded, xlsx_bytes

RISKY = ["=1+1", "+66 81 234 5678", "-2+3", "@SUM(A1)", " =1+1", "\t=1", "'=1+1"]


def csv_rows(content):
    return list(csv.reader(io.StringIO(content.decode("utf-8-sig"))))


@pytest.mark.parametrize("text", RISKY)
def test_o7_a_csv_cell_is_never_a_formula_and_reads_back_the_same(text):
    header, row = csv_rows(csv_bytes([text], [[text]]))
    assert header == row == [f"'{text}"]
    assert unguarded(row[0]) == text


def test_numbers_and_plain_text_are_written_as_they_are():
    assert csv_rows(csv_bytes("abcd", [[-1.5, "'t Zand", "ขอนแก่น", None]]))[1] == [
        "-1.5",
        "'t Zand",
        "ขอนแก่น",
        "",
    ]


def test_o7_a_workbook_holds_text_as_text():
    content = xlsx_bytes({"a/b": (["=name"], [[text] for text in [*RISKY, "#N/A", "bell\x07"]])})
    cells = [cell for (cell,) in load_workbook(io.BytesIO(content))["a b"]]
    assert [cell.value for cell in cells] == ["=name", *RISKY, "#N/A", "bell "]
    assert {cell.data_type for cell in cells} == {"s"}


def test_moments_are_written_in_the_operations_time(settings):
    settings.TIME_ZONE = "Asia/Bangkok"
    rows = [[datetime(2026, 3, 2, 1, 30, tzinfo=UTC)]]
    assert csv_rows(csv_bytes(["at"], rows))[1] == ["2026-03-02 08:30:00"]
    assert load_workbook(io.BytesIO(xlsx_bytes({"a": (["at"], rows)})))["a"]["A2"].value.hour == 8
