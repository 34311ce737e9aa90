"""What importing a file would do, row by row."""

import hashlib
from dataclasses import dataclass, field
from datetime import date
from typing import Any, Literal

from dispatch.models import Editable
from dispatch.sheets.faults import Fault
from dispatch.sheets.layout import Layout
from dispatch.sheets.words import quoted

Action = Literal["new", "changed", "unchanged"]
_NAMES_IN_A_NOTE = 5


@dataclass
class Entry:
    """A good row of the file. `row` holds its values, and is not saved yet."""

    number: int
    row: Editable
    # As the preview and `--json` show them.
    values: dict[str, Any]
    action: Action = "new"
    # Rows that must be saved first, such as a truck's new driver.
    needs: list[Editable] = field(default_factory=list)
    # The day of a quantity, which may not be open yet.
    on: date | None = None


@dataclass
class Report:
    entries: list[Entry] = field(default_factory=list)
    faults: list[Fault] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    sheets: list[str] = field(default_factory=list)
    layout: Layout | None = None

    def note(self, text: str, names: list[str] | None = None) -> None:
        """With `names`, the note is made only if there are any, and lists the first few."""
        if names is None:
            self.notes.append(text)
        elif names:
            more = f" (+{len(names) - _NAMES_IN_A_NOTE:,})" if len(names) > _NAMES_IN_A_NOTE else ""
            self.notes.append(f"{text} {', '.join(map(quoted, names[:_NAMES_IN_A_NOTE]))}{more}")

    def count(self, action: Action) -> int:
        return sum(entry.action == action for entry in self.entries)

    @property
    def bad_rows(self) -> int:
        return len({fault.row for fault in self.faults if fault.row})

    @property
    def fingerprint(self) -> str:
        """Differs once anybody has changed a row that the file would write."""
        state = [(entry.number, entry.on, entry.row.pk, entry.row.revision) for entry in self.entries]
        return hashlib.sha256(repr(state).encode()).hexdigest()
