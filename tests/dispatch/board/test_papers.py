"""The day report, its exports and the route sheets."""

import csv
import io

import pytest
from openpyxl import load_workbook

from dispatch.board.charts import BOTTOM, TOP, delivery_chart, profit_chart
from dispatch.board.report import DayReport


def rows_of(response):
    return list(csv.reader(io.StringIO(response.content.decode("utf-8-sig"))))


def test_the_report_adds_up_and_compares_times_with_the_plan(office, t1, desk):
    office.wait(10)
    office.work(t1)
    office.work(t1, 9.5)

    book = load_workbook(io.BytesIO(desk.get("report.xlsx").content))
    summary = {name: value for name, value, _ in book["Summary"].values}
    assert (summary["Profit"], summary["Delivered"], summary["Driven empty"]) == (9500 - 800, 9.5, 40)
    assert list(book["Trucks"].values)[1] == ("T1", "Driver T1", "Depot", 1, 9.5, 80, 40, 800, "by road")
    assert rows_of(desk.get("report/hauls.csv"))[1][-4:] == ["06:50", "07:00", "07:40", "07:50"]
    assert desk.get("report/nonsense.csv").status_code == 404


def test_the_charts_plot_the_figures(office, t1):
    office.finish(t1)
    office.day.refresh_from_db()
    report = DayReport(office.day)
    delivery, profit = delivery_chart(report), profit_chart(report)
    assert delivery["line"] == delivery["plan"] == f"M357.3,{BOTTOM:.1f}H357.3V{TOP:.1f}"
    assert [label for _, label in profit["axes"].levels] == ["5,000", "10,000"]


def test_a_day_with_nothing_on_it_has_a_report(office, desk):
    assert "Nothing has been planned" in desk.get("report/").text
    assert "No truck has hauls" in desk.get("sheets/").text


def test_each_truck_with_work_gets_a_route_sheet(office, t1, desk):
    office.truck("Idle")
    office.edit(office.mill, notes="Use the north gate")
    page = desk.get("sheets/").text
    assert page.count("<article") == 1
    assert (
        page.index("Use the north gate")
        < page.index("Load 10 t of goods")
        < page.index("Unload 10 t of goods")
    )


@pytest.mark.parametrize("name", ["<b>A&B</b>", "=1+1"])
def test_o7_names_stay_text_in_pages_and_exports(office, t1, desk, name):
    office.edit(office.depot, name=name)
    for path in ("", "report/", "sheets/"):
        assert "<b>A&B" not in desk.get(path).text
    cell = load_workbook(io.BytesIO(desk.get("report.xlsx").content))["Needs"]["A2"]
    assert (cell.value, cell.data_type) == (name, "s")
    assert rows_of(desk.get("report/needs.csv"))[1][0] == ("'=1+1" if name == "=1+1" else name)
