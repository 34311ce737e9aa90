from collections.abc import Iterable

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from dispatch.models import Driver, Editable
from dispatch.sheets.cells import labels
from dispatch.sheets.columns import Column
from dispatch.sheets.directory import Directory
from dispatch.sheets.faults import BadCell
from dispatch.sheets.records import Record
from dispatch.sheets.report import Entry
from dispatch.sheets.tables.base import Cells, Table, edited
from dispatch.sheets.tables.common import ACTIVE, PHONE, label
from dispatch.sheets.tables.namesakes import match_by_name
from dispatch.sheets.words import quoted

DRIVER_CODE = "driver code, driver id, employee id, employee no, รหัสคนขับ, รหัสพนักงาน"
DRIVER_NAME = "driver, driver name, คนขับ, ชื่อคนขับ, พนักงานขับรถ"


class DriverTable(Table):
    name, title, model = "drivers", gettext_lazy("Drivers"), Driver
    about = gettext_lazy("Names and phones. A truck's row can also add its driver.")
    sheet_names = "driver, คนขับ, พนักงานขับรถ"
    all_columns = (
        Column("code", label(Driver, "code"), labels.line, f"{DRIVER_CODE}, รหัส", "id"),
        Column(
            "name",
            label(Driver, "name"),
            labels.line,
            "full name, ชื่อ, ชื่อ-นามสกุล, ชื่อ-สกุล",
            DRIVER_NAME,
            required=True,
        ),
        PHONE,
        ACTIVE,
    )
    example = {"code": "E1", "name": "Driver's name", "phone": "080 000 0000", "active": "yes"}

    def export(self) -> Iterable[Cells]:
        for driver in Driver.objects.order_by("pk"):
            yield vars(driver) | {"active": "yes" if driver.active else "no"}

    def prepare(self, found: list[Record]) -> None:
        self._drivers = Directory(Driver.objects.order_by("pk"))
        self._drivers.reserve(record.values.get("code", "") for record in found)
        self._matches, self._unclear = match_by_name(found, self._drivers, ("phone",))

    def draft(self, record: Record) -> tuple[Entry, Editable | None]:
        values, code = dict(record.values), record.values.get("code")
        if record.number in self._unclear:
            message = _("Several drivers are called %(name)s. Give this row its driver's code.")
            raise BadCell(message % {"name": quoted(values["name"])}, "name")
        stored = self._drivers.coded(code) if code else self._matches.get(record.number)
        if code:
            self.claim_code(code, stored, record)
        values["code"] = stored.code if stored else code or self._drivers.new_code(values["name"])
        return Entry(record.number, edited(stored, Driver, values), {"code": ""} | values), stored
