from collections import Counter
from collections.abc import Iterable

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from dispatch.models import Driver, Editable, Site, Truck
from dispatch.services.differences import differences
from dispatch.services.edits import Edits
from dispatch.sheets import checks
from dispatch.sheets.cells import labels, numbers, times
from dispatch.sheets.columns import Column
from dispatch.sheets.directory import Directory, Sites
from dispatch.sheets.faults import BadCell
from dispatch.sheets.records import Record
from dispatch.sheets.report import Entry
from dispatch.sheets.tables.base import Cells, Table, edited
from dispatch.sheets.tables.common import ACTIVE, PHONE, label, time_cell, tonnes_cell
from dispatch.sheets.tables.drivers import DRIVER_CODE, DRIVER_NAME
from dispatch.sheets.words import loose, quoted


class TruckTable(Table):
    name, title, model = "trucks", gettext_lazy("Trucks"), Truck
    about = gettext_lazy("Home depot, capacity and usual driver. Costs and shifts are optional.")
    sheet_names = "truck, fleet, vehicles, รถ, รถบรรทุก"
    asks = ("unit",)
    all_columns = (
        Column(
            "code",
            label(Truck, "code"),
            labels.line,
            "truck code, truck id, truck no, vehicle id, รหัส, รหัสรถ",
            "id, truck, vehicle, name, plate, licence plate, license plate, registration, ทะเบียน, ทะเบียนรถ",
        ),
        Column(
            "home",
            label(Truck, "home"),
            labels.line,
            "home depot, คลังประจำ",
            "depot, base, garage, คลัง, คลังสินค้า, อู่",
        ),
        Column(
            "capacity",
            label(Truck, "capacity_kg"),
            numbers.kg,
            "payload, max load, ความจุ, น้ำหนักบรรทุก, พิกัดบรรทุก",
            "load, weight, tonnes, tons, kg, น้ำหนัก, ตัน",
            required=True,
            units=numbers.MASS,
            field="capacity_kg",
        ),
        Column(
            "cost_per_km", label(Truck, "cost_per_km"), numbers.plain, "cost km, baht km, ต้นทุนต่อกม, บาท กม"
        ),
        Column(
            "cost_per_tonne_km",
            label(Truck, "cost_per_tonne_km"),
            numbers.plain,
            "cost per ton km, cost tonne km, cost per tkm, ต้นทุนต่อตันกม",
        ),
        Column("efficiency", label(Truck, "efficiency"), numbers.plain, "cost factor"),
        Column("wage", label(Truck, "wage"), numbers.plain, "daily wage, driver wage, ค่าแรง, ค่าจ้าง"),
        Column(
            "starts",
            label(Truck, "starts_min"),
            times.minute,
            "start, start time, shift start, shift starts, เริ่มงาน, เวลาเริ่ม, เริ่มกะ",
            field="starts_min",
        ),
        Column(
            "ends",
            label(Truck, "ends_min"),
            times.minute,
            "end, end time, shift end, shift ends, เลิกงาน, เวลาเลิก, จบกะ",
            clears=True,
            field="ends_min",
        ),
        ACTIVE,
        Column("driver", label(Truck, "driver"), labels.line, DRIVER_NAME, "usual driver", clears=True),
        Column("driver_code", gettext_lazy("driver's code"), labels.line, DRIVER_CODE, clears=True),
        Column(
            "driver_phone", gettext_lazy("driver's phone"), labels.line, "เบอร์คนขับ", f"phone, {PHONE.also}"
        ),
    )
    example = {
        "code": "T1",
        "home": "D1",
        "capacity_tonnes": 15,
        "cost_per_km": 12,
        "cost_per_tonne_km": 0.4,
        "efficiency": 1,
        "wage": 600,
        "starts": "06:00",
        "ends": "18:00",
        "active": "yes",
        "driver": "Driver's name",
        "driver_code": "E1",
        "driver_phone": "080 000 0000",
    }

    def export(self) -> Iterable[Cells]:
        for truck in Truck.objects.select_related("home", "driver").order_by("pk"):
            driver = truck.driver or Driver()
            yield vars(truck) | {
                "home": truck.home.code,
                "capacity_tonnes": tonnes_cell(truck.capacity_kg),
                "starts": time_cell(truck.starts_min),
                "ends": time_cell(truck.ends_min),
                "active": "yes" if truck.active else "no",
                "driver": driver.name,
                "driver_code": driver.code,
                "driver_phone": driver.phone,
            }

    def prepare(self, found: list[Record]) -> None:
        self._sites = Sites()
        self._trucks = Directory(Truck.objects.select_related("home", "driver"))
        self._drivers = Directory(Driver.objects.order_by("pk"))
        self._drivers.reserve(record.values.get("driver_code", "") for record in found)
        self._holders = {truck.driver_id: truck for truck in self._trucks.rows if truck.driver_id}
        self._uncoded: Counter[int] = Counter()

    def draft(self, record: Record) -> tuple[Entry, Editable | None]:
        values = {key: value for key, value in record.values.items() if not key.startswith("driver")}
        code = values.get("code") or self._numbered(self._home(values, None))
        stored = self._trucks.coded(code)
        self.claim_code(code, stored, record)
        values |= {"code": stored.code if stored else code, "home": self._home(values, stored)}
        truck = edited(stored, Truck, values)
        entry = Entry(record.number, truck, {"code": "", "home": ""} | values | {"home": truck.home.code})
        if {"driver", "driver_code"} & record.values.keys():
            truck.driver = self._driver(record, entry, stored)
        entry.values["driver"] = truck.driver.name if truck.driver else None
        return entry, stored

    def conclude(self) -> None:
        # Dropping one truck keeps its driver where they are, which may in turn stop another.
        while clashes := self._clashes():
            for entry, holder in clashes:
                message = _("%(driver)s is the usual driver of %(truck)s.")
                names = {"driver": quoted(entry.values["driver"]), "truck": quoted(holder)}
                self.fault(entry.number, BadCell(message % names, "driver"))
            dropped = {entry.number for entry, _holder in clashes}
            self.report.entries = [entry for entry in self.report.entries if entry.number not in dropped]
        entries, note = self.report.entries, self.report.note
        note(_("These drivers are added:"), [str(row) for e in entries for row in e.needs if not row.pk])
        note(
            _("These trucks have no driver, so they are not on the roster until they get one:"),
            [entry.values["code"] for entry in entries if not entry.values["driver"]],
        )
        if self._uncoded:
            note(_("Trucks without a code are numbered in the file's order, within each depot."))

    def save(self, edits: Edits, entries: list[Entry]) -> None:
        """A driver has one truck at any moment, so those who change trucks are first taken off the old."""
        rows = {entry.row.pk: entry.row for entry in entries}
        released = [edited(holder, Truck, {"driver": None}) for _entry, holder in self._takeovers(entries)]
        edits.save_all(released)
        for truck in released:
            rows[truck.pk].revision = truck.revision
        super().save(edits, entries)

    def _takeovers(self, entries: list[Entry]) -> list[tuple[Entry, Truck]]:
        """Each entry that takes the driver of another truck, with that truck."""
        holders = (
            (entry, self._holders.get(getattr(entry.row, "driver_id", None) or 0)) for entry in entries
        )
        return [(entry, holder) for entry, holder in holders if holder and holder.pk != entry.row.pk]

    def _clashes(self) -> list[tuple[Entry, Truck]]:
        in_file = {entry.row.pk for entry in self.report.entries}
        return [pair for pair in self._takeovers(self.report.entries) if pair[1].pk not in in_file]

    def _numbered(self, home: Site) -> str:
        self._uncoded[home.pk] += 1
        return f"{home.code[:50]}-T{self._uncoded[home.pk]}"

    def _home(self, values: Cells, stored: Truck | None) -> Site:
        if "home" in values:
            return self._sites.find(values["home"], Site.Kind.DEPOT, "home")
        depots = [stored.home] if stored else self._sites.of_kind(Site.Kind.DEPOT)
        if len(depots) != 1:
            raise BadCell(_("Name the truck's home depot. It must be among the sites already."), "home")
        return depots[0]

    def _driver(self, record: Record, entry: Entry, truck: Truck | None) -> Driver | None:
        name, code = record.values.get("driver"), record.values.get("driver_code")
        if not (name or code):
            return None
        usual = truck.driver if truck else None
        if code:
            stored = self._drivers.coded(code)
        else:
            stored = usual if usual and usual.name == name else self._drivers.find(str(name), "driver")
        values = {"name": name} if name and code else {}
        if stored is None:
            values = {"name": name or code, "code": code or self._drivers.new_code(str(name))}
        if "driver_phone" in record.values:
            values["phone"] = record.values["driver_phone"]
        driver = edited(stored, Driver, values)
        self.claim(
            ("driver", stored.pk if stored else loose(str(code or name))), record, driver.name, "driver"
        )
        for fault in checks.faults_of(driver):
            raise BadCell(str(fault), "driver" if fault.column == "name" else f"driver_{fault.column}")
        if stored is None or differences(stored, driver)[1]:
            entry.needs.append(driver)
        return driver
