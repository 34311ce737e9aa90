"""Road distances, as a list of legs or as a square table of km."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import cached_property

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from openpyxl.utils import get_column_letter

from dispatch.models import Editable, Leg, Site
from dispatch.sheets import checks, records, squares
from dispatch.sheets.cells import labels, numbers
from dispatch.sheets.columns import Column
from dispatch.sheets.directory import Directory
from dispatch.sheets.faults import BadCell, Unreadable
from dispatch.sheets.grid import MAX_ROWS, Grid
from dispatch.sheets.records import NOTHING, Record
from dispatch.sheets.report import Entry
from dispatch.sheets.tables.base import Cells, Table, edited
from dispatch.sheets.tables.common import label
from dispatch.sheets.words import quoted, text_of

_KM = Column(
    "km",
    label(Leg, "km"),
    numbers.km,
    "distance, road distance, kilometres, kilometers, miles, ระยะทาง, กม",
    "length",
    required=True,
    units=numbers.LENGTH,
)


class DistanceTable(Table):
    name, title, model = "distances", gettext_lazy("Road distances"), Leg
    about = gettext_lazy("Optional: a list of legs, or a square table of km.")
    sheet_names = "distance, road distances, legs, roads, km, ระยะทาง"
    asks = ("site_kind",)
    all_columns = (
        Column("from", label(Leg, "origin"), labels.line, "origin, from site, จาก, ต้นทาง", "source", True),
        Column(
            "to", label(Leg, "destination"), labels.line, "destination, to site, ถึง, ไป, ปลายทาง", "", True
        ),
        _KM,
        Column(
            "minutes",
            label(Leg, "minutes"),
            numbers.minutes,
            "min, mins, hours, duration, travel time, driving time, นาที, เวลาเดินทาง",
            "time, เวลา",
            clears=True,
            units=numbers.DURATION,
        ),
        Column("road_factor", label(Leg, "road_factor"), numbers.plain, "factor"),
    )
    example = {"from": "D1", "to": "P1", "km": 42.5, "minutes": 50, "road_factor": 1}

    def export(self) -> Iterable[Cells]:
        """Only what people entered. Imported again, the router's legs would count as entered."""
        legs = Leg.objects.filter(source=Leg.Source.ENTERED).order_by("pk")
        for values in legs.values_list("origin__code", "destination__code", "km", "minutes", "road_factor"):
            yield dict(zip(self.example, values, strict=True))

    def fits(self, grid: Grid) -> bool:
        return super().fits(grid) or self._square(grid) is not None

    def records(self, grid: Grid) -> list[Record]:
        if super().fits(grid) or (square := self._square(grid)) is None:
            return super().records(grid)
        if sum(cell != "" for cell in square.cells()) > MAX_ROWS:
            raise Unreadable(
                _("A table may hold %(most)s distances. Split this one.") % {"most": f"{MAX_ROWS:,}"}
            )
        self.report.note(_("Read as a table of distances, from the place at the side to the place on top."))
        return list(self._square_records(square, grid))

    def prepare(self, found: list[Record]) -> None:
        self._stored = {(leg.origin_id, leg.destination_id): leg for leg in Leg.objects.all()}

    def draft(self, record: Record) -> tuple[Entry, Editable | None]:
        values = dict(record.values)
        origin, destination = self._site(values.pop("from"), "from"), self._site(values.pop("to"), "to")
        if origin is destination:
            raise BadCell(_("A leg joins two different sites."), "to")
        self.claim((origin.code, destination.code), record, f"{origin} → {destination}", "to")
        shown = {"from": origin.code, "to": destination.code} | values
        stored = self._stored.get((origin.pk, destination.pk))
        if stored and stored.source == Leg.Source.ROUTER:
            # The router's minutes were for the router's km.
            values.setdefault("minutes", None)
        leg = edited(stored, Leg, values | {"source": Leg.Source.ENTERED})
        leg.origin, leg.destination = origin, destination
        new_sites: list[Editable] = [site for site in (origin, destination) if not site.pk]
        return Entry(record.number, leg, shown, needs=new_sites), stored

    def conclude(self) -> None:
        added = [site.name for site in self._sites.rows if not site.pk]
        self.report.note(_("These sites are added, without a position:"), added)

    @cached_property
    def _sites(self) -> Directory[Site]:
        return Directory(Site.objects.order_by("pk"))

    def _site(self, text: str, column: str) -> Site:
        if site := self._sites.find(text, column):
            return site
        if not self.options.site_kind:
            message = _(
                "No site has the code or name %(name)s. Import it first, or choose a kind for new sites."
            )
            raise BadCell(message % {"name": quoted(text)}, column, "site_kind")
        site = Site(code=self._sites.new_code(text), name=text, kind=self.options.site_kind)
        for fault in checks.faults_of(site):
            raise BadCell(str(fault), column)
        self._sites.add(site)
        return site

    def _square(self, grid: Grid) -> squares.Square | None:
        return squares.find(grid, lambda text: bool(self._sites.coded(text) or self._sites.alike(text)))

    def _square_records(self, square: squares.Square, grid: Grid) -> Iterator[Record]:
        style = records.base_style(grid, list(square.cells()), self.options)
        style = replace(style, unit=_KM.unit_in(text_of(square.header.at(square.side))))
        top = {
            index: (name, site)
            for index, name in square.places.items()
            if (site := self._place(name, square.header.number, name))
        }
        for row in square.body:
            if all(cell == "" for cell in row.cells[square.side + 1 :]):
                continue
            if any(cell != "" for cell in row.cells[len(square.header.cells) :]):
                self.fault(row.number, BadCell(_("This row has more cells than there are places on top.")))
                continue
            origin = self._place(text_of(row.at(square.side)), row.number, get_column_letter(square.side + 1))
            for index, (name, destination) in top.items():
                cell = row.at(index)
                if origin is None or origin is destination or str(cell).lower() in NOTHING:
                    continue
                try:
                    km = records.value_of(_KM, cell, style)
                    yield Record(row.number, {"from": origin.code, "to": destination.code, "km": km}, name)
                except BadCell as bad:
                    self.fault(row.number, bad, name)

    def _place(self, name: str, number: int, header: str) -> Site | None:
        """An unknown place is one fault, not one for each of its cells."""
        try:
            if not name:
                raise BadCell(_("This cell must not be empty."))
            return self._site(name, header)
        except BadCell as bad:
            self.fault(number, bad, header)
            return None
