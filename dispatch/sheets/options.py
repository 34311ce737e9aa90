from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date


@dataclass(frozen=True)
class Options:
    """What the person says about a file that the file does not. Empty means "work it out"."""

    # Backhaul's name for a column: the file's header for it, or "" to leave it unread.
    columns: Mapping[str, str] = field(default_factory=dict)
    site_kind: str = ""
    day: date | None = None
    sheet: str = ""
    encoding: str = ""
    # "kg" or "t", for weights that name no unit.
    unit: str = ""
    # "." or ","
    decimal: str = ""
    # "dmy" or "mdy"
    date_order: str = ""
