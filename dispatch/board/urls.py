from datetime import date
from typing import Any, cast

from django.urls import path, register_converter

from dispatch.board import papers, views
from dispatch.board.consumer import BoardConsumer


class DateConverter:
    regex = r"2[0-9]{3}-[0-9]{2}-[0-9]{2}"

    def to_python(self, text: str) -> date:
        return date.fromisoformat(text)

    def to_url(self, on: date | str) -> str:
        return str(on)


register_converter(DateConverter, "board_date")

app_name = "board"
urlpatterns = [
    path("", views.today, name="today"),
    path("<board_date:on>/", views.board, name="day"),
    path("<board_date:on>/open/", views.open_day, name="open"),
    path("<board_date:on>/snapshot/", views.snapshot, name="snapshot"),
    path("<board_date:on>/trucks/<int:shift_id>/log/", views.truck_log, name="truck_log"),
    path("<board_date:on>/preview/<slug:name>/", views.control, {"preview": True}, name="preview"),
    path("<board_date:on>/do/<slug:name>/", views.control, {"preview": False}, name="do"),
    path("<board_date:on>/report/", papers.report, name="report"),
    path("<board_date:on>/report.xlsx", papers.workbook, name="workbook"),
    path("<board_date:on>/report/<slug:table>.csv", papers.csv, name="csv"),
    path("<board_date:on>/sheets/", papers.route_sheets, name="route_sheets"),
    path("<board_date:on>/sheets/<int:shift_id>/", papers.route_sheets, name="route_sheet"),
    path("<board_date:on>/plans/<int:plan_id>/", papers.plan, name="plan"),
]
socket_patterns = [path("ws/board/<board_date:on>/", cast(Any, BoardConsumer.as_asgi()))]
