"""What every kind of table shares."""

from collections.abc import Hashable, Iterable, Sequence
from copy import copy
from typing import Any, ClassVar, TypeVar

from django.contrib.auth.models import User
from django.core.exceptions import PermissionDenied
from django.utils.translation import gettext as _
from django_stubs_ext import StrOrPromise

from dispatch import access
from dispatch.models import Editable
from dispatch.services.differences import differences
from dispatch.services.edits import Edits, check_rights
from dispatch.sheets import checks, layout, records
from dispatch.sheets.columns import Column
from dispatch.sheets.faults import BadCell, Fault, Unreadable
from dispatch.sheets.grid import MAX_ROWS, Grid, too_many
from dispatch.sheets.options import Options
from dispatch.sheets.records import Record
from dispatch.sheets.report import Entry, Report
from dispatch.sheets.words import loose, quoted

Row = TypeVar("Row", bound=Editable)
Cells = dict[str, Any]


class Table:
    """One import or export of one kind of row, for one person. `by` is None on the command line."""

    name: ClassVar[str]
    title: ClassVar[StrOrPromise]
    about: ClassVar[StrOrPromise]
    # Other names that its sheet in a workbook may have.
    sheet_names: ClassVar[str]
    model: ClassVar[type[Editable]]
    all_columns: ClassVar[Sequence[Column]]
    # The options that make sense for it, beside those about reading any file.
    asks: ClassVar[Sequence[str]] = ()
    # The headers of an export, each with an example for the template.
    example: ClassVar[Cells]

    def __init__(self, by: User | None = None, options: Options | None = None) -> None:
        self.by, self.options, self.report = by, options or Options(), Report()
        self._rows_seen: dict[Hashable, int] = {}

    @classmethod
    def open_to(cls, user: User) -> bool:
        return access.is_dispatcher(user) or access.owner_field(user, cls.model) is not None

    @property
    def columns(self) -> Sequence[Column]:
        return self.all_columns

    @property
    def headers(self) -> list[str]:
        return list(self.example)

    def export(self) -> Iterable[Cells]:
        raise NotImplementedError

    def reconsider(self, found: layout.Layout) -> None:
        """Drop a column whose header was recognised, but whose cells show it to be something else."""

    def prepare(self, found: list[Record]) -> None:
        """Load what the rows refer to, and look at the file as a whole."""

    def draft(self, record: Record) -> tuple[Entry, Editable | None]:
        """The row as the record would leave it, and as it is stored. Raises BadCell."""
        raise NotImplementedError

    def conclude(self) -> None:
        """Look at the good rows together, and add notes."""

    def save(self, edits: Edits, entries: list[Entry]) -> None:
        needs = list({id(row): row for entry in entries for row in entry.needs}.values())
        edits.save_all(needs)
        for entry in entries if needs else ():
            _relink(entry.row)
        edits.save_all([entry.row for entry in entries])

    def fits(self, grid: Grid) -> bool:
        return not layout.find(grid, self.columns, self.options).faults

    def records(self, grid: Grid) -> list[Record]:
        found = self.report.layout = layout.find(grid, self.columns, self.options)
        self.report.faults += found.faults
        if found.faults:
            return []
        if not found.body:
            raise Unreadable(_("The file has a header, but no rows under it."))
        if len(found.body) > MAX_ROWS:
            raise too_many()
        self.reconsider(found)
        return list(records.read(found, self.options, self.report))

    def check(self, grid: Grid) -> None:
        """Fill the report. Nothing is written."""
        found = self.records(grid)
        if found:
            self.prepare(found)
            for record in found:
                self._take(record)
            self.conclude()

    def has(self, key: str) -> bool:
        return self.report.layout is not None and self.report.layout.has(key)

    def claim(self, key: Hashable, record: Record, what: str, column: str) -> None:
        """Two rows of a file may not be about the same thing."""
        if key in self._rows_seen:
            message = _("%(what)s is in row %(row)s already.")
            raise BadCell(message % {"what": quoted(what), "row": self._rows_seen[key]}, column)
        self._rows_seen[key] = record.number

    def claim_code(self, code: str, stored: Editable | None, record: Record) -> None:
        self.claim(stored.pk if stored else loose(code), record, code, "code")

    def fault(self, number: int, bad: BadCell, header: str | None = None) -> None:
        if header is None and self.report.layout:
            header = self.report.layout.header_of(bad.column)
        self.report.faults.append(Fault(number, header, str(bad), bad.option))

    def _take(self, record: Record) -> None:
        try:
            entry, stored = self.draft(record)
            faults = checks.faults_of(entry.row) or self._judge(entry, stored)
        except BadCell as bad:
            faults = [bad]
        for fault in faults:
            self.fault(record.number, fault, record.column)
        if not faults:
            self.report.entries.append(entry)

    def _judge(self, entry: Entry, stored: Editable | None) -> list[BadCell]:
        changed = set(differences(stored or self.model(), entry.row)[1])
        try:
            check_rights(self.by, entry.row, stored, changed)
        except PermissionDenied as refusal:
            return [BadCell(str(refusal))]
        if stored:
            entry.action = "changed" if changed or entry.needs else "unchanged"
        return []


def edited(stored: Row | None, model: type[Row], values: Cells) -> Row:
    row = copy(stored) if stored else model()
    checks.assign(row, values)
    return row


def _relink(row: Editable) -> None:
    """Give a row the keys of the rows it refers to, which have only now been saved."""
    for field in row._meta.fields:
        relation: Any = field
        if field.is_relation and relation.is_cached(row):
            setattr(row, field.name, getattr(row, field.name))
