from collections.abc import Iterable
from statistics import median

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from dispatch.models import Editable, Site
from dispatch.roads.table import straight_line_km
from dispatch.sheets.cells import labels, numbers, places, times
from dispatch.sheets.columns import Column
from dispatch.sheets.directory import Directory
from dispatch.sheets.faults import BadCell, Unreadable
from dispatch.sheets.layout import Layout
from dispatch.sheets.records import Record
from dispatch.sheets.report import Entry
from dispatch.sheets.tables.base import Cells, Table, edited
from dispatch.sheets.tables.common import PHONE, label, time_cell
from dispatch.sheets.tables.namesakes import match_by_name
from dispatch.sheets.words import quoted

# A site this far from the others, that would be ten times nearer the other way round, is swapped.
_SUSPECT_KM = 1000
_NOTABLE_MOVE_KM = 5


class SiteTable(Table):
    name, title, model = "sites", gettext_lazy("Sites"), Site
    about = gettext_lazy("Depots, suppliers and producers, each with a name and a position.")
    sheet_names = "site, locations, places, สถานที่"
    asks = ("site_kind",)
    all_columns = (
        Column("code", label(Site, "code"), labels.line, "site code, site id, รหัส, รหัสสถานที่", "id, key, ref"),
        Column(
            "name",
            label(Site, "name"),
            labels.line,
            "site name, ชื่อ, ชื่อสถานที่",
            "site, place, location, location name, plant, plant name, company, สถานที่, ชื่อโรงงาน",
            required=True,
        ),
        Column(
            "kind", label(Site, "kind"), labels.site_kind, "site type, site kind", "type, role, ประเภท, ชนิด"
        ),
        Column("lat", label(Site, "lat"), places.latitude, "latitude, ละติจูด", "y", clears=True),
        Column(
            "lon",
            label(Site, "lon"),
            places.longitude,
            "longitude, lng, long, ลองจิจูด, ลองติจูด",
            "x",
            clears=True,
        ),
        Column(
            "position",
            gettext_lazy("latitude and longitude in one cell"),
            places.position,
            "coordinates, gps, lat lon, lat lng, lat long, พิกัด",
            clears=True,
        ),
        Column(
            "service_min",
            label(Site, "service_min"),
            numbers.minutes,
            "service, service time, stop time, loading time, เวลาบริการ, เวลาขนถ่าย",
            units=numbers.DURATION,
        ),
        Column(
            "opens",
            label(Site, "opens_min"),
            times.minute,
            "open, opens at, opening, opening time, open time, เปิด, เวลาเปิด",
            clears=True,
            field="opens_min",
        ),
        Column(
            "closes",
            label(Site, "closes_min"),
            times.minute,
            "close, closes at, closing, closing time, close time, ปิด, เวลาปิด",
            clears=True,
            field="closes_min",
        ),
        PHONE,
        Column("notes", label(Site, "notes"), labels.paragraph, "note, หมายเหตุ", "remarks", clears=True),
    )
    example = {
        "code": "D1",
        "name": "Khon Kaen depot",
        "kind": "depot",
        "lat": 16.4322,
        "lon": 102.8236,
        "service_min": 30,
        "opens": "06:00",
        "closes": "20:00",
        "phone": "043 000 000",
        "notes": "Gate 2",
    }

    def export(self) -> Iterable[Cells]:
        for site in Site.objects.order_by("pk"):
            hours = {"opens": time_cell(site.opens_min), "closes": time_cell(site.closes_min)}
            yield vars(site) | hours

    def reconsider(self, found: Layout) -> None:
        # A few repeats are mistakes, but a "code" that most rows share is some other kind of code.
        codes = found.texts("code")
        if "code" not in self.options.columns and len(codes) >= max(10, 3 * len(set(codes))):
            message = _("Most values in %(header)s repeat, so it is not used as the sites' code.")
            self.report.note(message % {"header": quoted(found.header_of("code"))})
            found.leave_unread("code")
        # Likewise a "type" of rice or gas, once the person has said what kind the sites are.
        unpicked = self.options.site_kind and "kind" not in self.options.columns
        if unpicked and not any(map(labels.kind_named, found.texts("kind"))):
            found.leave_unread("kind")

    def prepare(self, found: list[Record]) -> None:
        self._sites = Directory(Site.objects.order_by("pk"))
        for record in found:
            values = record.values
            if position := values.pop("position", None):
                values["lat"], values["lon"] = position
            if self.options.site_kind and not self._sites.coded(values.get("code", "")):
                values.setdefault("kind", self.options.site_kind)
        self._sites.reserve(record.values.get("code", "") for record in found)
        self._matches, self._unclear = match_by_name(found, self._sites, ("lat", "lon"))
        known = any(self._stored(record) for record in found)
        if not (self.has("kind") or self.options.site_kind or known):
            raise Unreadable(
                _("The file does not say what kind of sites these are. Choose one."), "site_kind"
            )
        self._centre = _centre([*(vars(site) for site in self._sites.rows), *(r.values for r in found)])
        self._moved: list[str] = []

    def draft(self, record: Record) -> tuple[Entry, Editable | None]:
        values, stored = dict(record.values), self._stored(record)
        if record.number in self._unclear:
            message = _("Several sites are called %(name)s. Give this row its site's code.")
            raise BadCell(message % {"name": quoted(values["name"])}, "name")
        if code := values.get("code"):
            self.claim_code(code, stored, record)
        values["code"] = stored.code if stored else code or self._sites.new_code(values["name"])
        site = edited(stored, Site, values)
        if not site.kind:
            raise BadCell(_("Say whether this is a depot, a supplier or a producer."), "kind", "site_kind")
        self._check_position(site, stored)
        shown = {"code": "", "name": "", "kind": site.kind, "lat": site.lat, "lon": site.lon} | values
        return Entry(record.number, site, shown), stored

    def conclude(self) -> None:
        self.report.note(
            _("These have no position, so they are planned only over distances that you enter:"),
            [entry.values["name"] for entry in self.report.entries if entry.values["lat"] is None],
        )
        self.report.note(_("These move by more than %(km)s km:") % {"km": _NOTABLE_MOVE_KM}, self._moved)

    def _stored(self, record: Record) -> Site | None:
        code = record.values.get("code")
        return self._sites.coded(code) if code else self._matches.get(record.number)

    def _check_position(self, site: Site, stored: Site | None) -> None:
        if (site.lat is None) != (site.lon is None):
            missing = "lat" if site.lat is None else "lon"
            raise BadCell(_("Give both latitude and longitude, or neither."), missing)
        if (
            site.lat is None
            or site.lon is None
            or (stored and (stored.lat, stored.lon) == (site.lat, site.lon))
        ):
            return
        if self._centre and abs(site.lon) <= 90:
            away = straight_line_km(site.lat, site.lon, *self._centre)
            if away > max(_SUSPECT_KM, 10 * straight_line_km(site.lon, site.lat, *self._centre)):
                message = _(
                    "Latitude and longitude look swapped. Try latitude %(lat)s and longitude %(lon)s."
                )
                raise BadCell(message % {"lat": site.lon, "lon": site.lat}, "lat")
        if stored and stored.lat is not None and stored.lon is not None:
            moved_km = straight_line_km(stored.lat, stored.lon, site.lat, site.lon)
            self._moved += [site.name] if moved_km > _NOTABLE_MOVE_KM else []


def _centre(sites: list[Cells]) -> tuple[float, float] | None:
    placed = [site for site in sites if site.get("lat") is not None and site.get("lon") is not None]
    if len(placed) < 3:
        return None
    return median(site["lat"] for site in placed), median(site["lon"] for site in placed)
