"""Stocks, demands and orders: a day's totals."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import date
from typing import Any, ClassVar

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from dispatch import access, clock
from dispatch.live.calendar import current_day
from dispatch.models import Day, Demand, Editable, Order, Quantity, Site, Stock
from dispatch.services.days import open_day
from dispatch.services.edits import Edits
from dispatch.sheets.cells import labels, numbers, times
from dispatch.sheets.columns import Column
from dispatch.sheets.directory import Sites
from dispatch.sheets.faults import BadCell, Unreadable
from dispatch.sheets.records import Record
from dispatch.sheets.report import Entry
from dispatch.sheets.tables.base import Cells, Table, edited
from dispatch.sheets.tables.common import label, time_cell, tonnes_cell
from dispatch.sheets.words import loose, quoted

# Each new day gets a whole roster, under the write lock.
MAX_DAYS = 31

_ANY_SITE = "site, site code, site name, code, name, สถานที่, รหัส, ชื่อ"
_PRODUCER = "plant, factory, producer code, ผู้ผลิต, โรงงาน"
_DATE = Column("date", label(Day, "date"), times.day, "day, วันที่, วัน", "delivery date, order date")
_READY = Column(
    "ready",
    label(Stock, "ready_min"),
    times.minute,
    "ready from, ready at, ready time, พร้อม, เวลาพร้อม",
    clears=True,
    field="ready_min",
)
_VALUE = Column(
    "value_per_tonne",
    label(Demand, "value_per_tonne"),
    numbers.plain,
    "value per ton, price per tonne, price per ton, price t, value t, ราคาต่อตัน, มูลค่าต่อตัน",
)


def _site(kind: Site.Kind, also: str, perhaps: str) -> Column:
    return Column(kind.value, kind.label, labels.line, also, perhaps, required=True)


def _quantity(also: str) -> Column:
    sure = f"qty, weight, tonnes, tons, t, kg, จำนวน, ปริมาณ, น้ำหนัก, ตัน, กก, {also}"
    title = label(Stock, "kg")
    return Column("quantity", title, numbers.kg, sure, "total, amount", True, units=numbers.MASS, field="kg")


def usual_date() -> date:
    day = current_day()
    return max(day.date, clock.today()) if day else clock.today()


class QuantityTable(Table):
    model: ClassVar[type[Quantity]]
    asks = ("day", "unit")
    # The fields that name its sites. Each is also the kind of site that it takes.
    site_fields: ClassVar[tuple[str, ...]]

    @property
    def _own_field(self) -> str | None:
        """The field that is always the person's own site, if they are staff."""
        if self.by is None or access.is_dispatcher(self.by):
            return None
        return access.owner_field(self.by, self.model)

    @property
    def columns(self) -> Sequence[Column]:
        own = self._own_field
        if own is None:
            return self.all_columns
        # Staff need not name their own site, nor a supplier what was ordered. Prices are not theirs.
        optional = {own, "kg"} if own == "supplier" else {own}
        return [
            replace(c, required=False) if c.key in optional else c for c in self.all_columns if c != _VALUE
        ]

    @property
    def headers(self) -> list[str]:
        return [header for header in self.example if not (self._own_field and header == _VALUE.name)]

    def export(self) -> Iterable[Cells]:
        on = self.options.day or usual_date()
        rows = self.model._default_manager.filter(day__date=on).select_related(*self.site_fields)
        for row in (access.visible(self.by, rows) if self.by else rows).order_by("pk"):
            cells = vars(row) | {name: getattr(row, name).code for name in self.site_fields}
            yield cells | {
                "date": on,
                "tonnes": tonnes_cell(row.kg),
                "available_tonnes": tonnes_cell(cells.get("available_kg")),
                "ready": time_cell(cells.get("ready_min")),
            }

    def prepare(self, found: list[Record]) -> None:
        self._date = self.options.day or usual_date()
        dates = {record.values.get("date", self._date) for record in found}
        if len(dates) > MAX_DAYS:
            raise Unreadable(_("A file may cover %(most)s days. Split this one.") % {"most": MAX_DAYS})
        if any("date" not in record.values for record in found):
            self.report.note(_("Rows without a date are for %(date)s.") % {"date": self._date})
        self._sites = Sites()
        self._closed = set(Day.objects.filter(status=Day.Status.CLOSED).values_list("date", flat=True))
        rows = self.model._default_manager.filter(day__date__in=dates).select_related(
            "day", *self.site_fields
        )
        self._stored = {
            (row.day.date, *(getattr(row, name) for name in self.site_fields)): row for row in rows
        }

    def draft(self, record: Record) -> tuple[Entry, Editable | None]:
        values = dict(record.values)
        on = values.pop("date", self._date)
        if on in self._closed:
            raise BadCell(_("%(date)s is closed, and can no longer change.") % {"date": on}, "date")
        sites = {name: self._site(name, values.pop(name, None)) for name in self.site_fields}
        key: tuple[Any, ...] = (on, *sites.values())
        self.claim(key, record, " → ".join(map(str, sites.values())), self.site_fields[-1])
        stored = self._stored.get(key)
        if stored is None and self._own_field == "supplier":
            raise BadCell(_("This producer has no order with you on %(date)s.") % {"date": on}, "producer")
        shown = {"date": on.isoformat()} | {name: site.code for name, site in sites.items()} | values
        return Entry(record.number, edited(stored, self.model, values | sites), shown, on=on), stored

    def conclude(self) -> None:
        past = {entry.on for entry in self.report.entries if entry.on and entry.on < clock.today()}
        self.report.note(_("These dates are in the past:"), sorted(map(str, past)))

    def save(self, edits: Edits, entries: list[Entry]) -> None:
        days = {on: open_day(on) for on in {entry.on for entry in entries} if on}
        for entry in entries:
            if isinstance(entry.row, Quantity) and entry.on:
                entry.row.day = days[entry.on]
        # Days are always locked in date order.
        super().save(edits, sorted(entries, key=lambda entry: entry.on or date.min))

    def _site(self, name: str, text: str | None) -> Site:
        own = access.staff_site(self.by) if self.by and name == self._own_field else None
        if own is None:
            return self._sites.find(str(text), name, name)
        if text is not None and loose(text) not in {loose(own.code), loose(own.name)}:
            raise BadCell(_("You may import only the rows of %(site)s.") % {"site": quoted(own)}, name)
        return own


class StockTable(QuantityTable):
    name, title, model = "stocks", gettext_lazy("Stocks"), Stock
    about = gettext_lazy("The day's total that each producer has to ship.")
    sheet_names = "stock, production, สต็อก, สินค้า"
    site_fields = ("producer",)
    all_columns = (
        _DATE,
        _site(Site.Kind.PRODUCER, _PRODUCER, _ANY_SITE),
        _quantity("stock, made, output, สต็อก, ยอดผลิต"),
        _READY,
    )
    example = {"date": None, "producer": "P1", "tonnes": 24.5, "ready": "08:00"}


class DemandTable(QuantityTable):
    name, title, model = "demands", gettext_lazy("Demands"), Demand
    about = gettext_lazy("The day's total that each depot wants.")
    sheet_names = "demand, ความต้องการ"
    site_fields = ("depot",)
    all_columns = (
        _DATE,
        _site(Site.Kind.DEPOT, "warehouse, depot code, คลัง, คลังสินค้า", _ANY_SITE),
        _quantity("demand, wanted, ความต้องการ"),
        _VALUE,
    )
    example = {"date": None, "depot": "D1", "tonnes": 60, "value_per_tonne": 900}


class OrderTable(QuantityTable):
    name, title, model = "orders", gettext_lazy("Material orders"), Order
    about = gettext_lazy("Raw material from a supplier to a producer.")
    sheet_names = "order, material orders, คำสั่งซื้อ, ใบสั่งซื้อ"
    site_fields = ("supplier", "producer")
    all_columns = (
        _DATE,
        _site(
            Site.Kind.SUPPLIER, "vendor, supplier code, ผู้ขาย, ผู้จัดหา, ซัพพลายเออร์", "from, origin, จาก, ต้นทาง"
        ),
        _site(Site.Kind.PRODUCER, _PRODUCER, "to, destination, ถึง, ปลายทาง"),
        _quantity("ordered, ยอดสั่ง"),
        Column(
            "available",
            label(Order, "available_kg"),
            numbers.kg,
            "can provide, supplier can provide, จัดส่งได้",
            clears=True,
            units=numbers.MASS,
            field="available_kg",
        ),
        _READY,
        _VALUE,
    )
    example = {
        "date": None,
        "supplier": "S1",
        "producer": "P1",
        "tonnes": 12,
        "available_tonnes": None,
        "ready": "07:00",
        "value_per_tonne": 400,
    }
