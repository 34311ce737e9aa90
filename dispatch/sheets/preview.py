"""A report, as the preview page shows it."""

from typing import Any

from django.utils.text import capfirst
from django.utils.translation import gettext as _

from dispatch.models import Site
from dispatch.sheets.report import Action
from dispatch.sheets.tables import Table
from dispatch.units import format_minute, tonnes

ROWS_SHOWN = 200


def context(table: Table) -> dict[str, Any]:
    report = table.report
    labels = {column.key: column.label for column in table.columns}
    # What will be written comes first, so that one change among thousands of rows is seen.
    order = {"changed": 0, "new": 1, "unchanged": 2}
    entries = sorted(report.entries, key=lambda entry: order[entry.action])[:ROWS_SHOWN]
    keys = [key for key in labels if any(key in entry.values for entry in entries)]
    actions: dict[Action, str] = {"new": _("new"), "changed": _("changed"), "unchanged": _("unchanged")}
    return {
        "report": report,
        "counts": [(action, label, report.count(action)) for action, label in actions.items()],
        "headings": [capfirst(labels[key]) for key in keys],
        "rows": [(e, actions[e.action], [_show(key, e.values.get(key)) for key in keys]) for e in entries],
        "rows_hidden": len(report.entries) - len(entries),
        "unread": _unread(table),
    }


def _unread(table: Table) -> list[str]:
    layout = table.report.layout
    if layout is None:
        return []
    named = (index for index, cell in enumerate(layout.header.cells) if cell != "")
    return [layout.headers[index] for index in named if index not in layout.places.values()]


def _show(key: str, value: Any) -> str:
    if value is None:
        return ""
    if isinstance(value, bool):
        return _("yes") if value else _("no")
    if key == "kind":
        return str(Site.Kind(value).label)
    if key.endswith("kg"):
        return tonnes(value)
    if key.endswith("_min") and key != "service_min":
        return format_minute(value)
    return f"{value:.10g}" if isinstance(value, float) else str(value)
