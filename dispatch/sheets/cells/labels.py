"""Text and keywords."""

from datetime import date
from typing import Any

from django.utils.translation import gettext as _

from dispatch.sheets.cells.style import Style
from dispatch.sheets.faults import BadCell
from dispatch.sheets.words import quoted, squashed, text_of, vocabulary

SITE_KINDS = {
    "depot": vocabulary(
        "depot, warehouse, dc, distribution centre, distribution center, คลัง, คลังสินค้า, ศูนย์กระจายสินค้า"
    ),
    "supplier": vocabulary("supplier, vendor, ผู้ขาย, ผู้จัดหา, ซัพพลายเออร์, ผู้ขายวัตถุดิบ, ผู้ส่งวัตถุดิบ"),
    "producer": vocabulary("producer, plant, factory, manufacturer, ผู้ผลิต, โรงงาน"),
}
_YES = vocabulary("yes, y, true, 1, 1.0, x, active, ใช่, ใช้งาน")
_NO = vocabulary("no, n, false, 0, inactive, ไม่, ไม่ใช่, ไม่ใช้งาน")


def line(cell: Any, style: Style) -> str:
    if isinstance(cell, date):
        raise BadCell(_("The spreadsheet has turned this into a date. Format the column as text."))
    return text_of(cell)


def paragraph(cell: Any, style: Style) -> str:
    return cell if isinstance(cell, str) else text_of(cell)


def yes_or_no(cell: Any, style: Style) -> bool:
    word = squashed(text_of(cell))
    if word not in _YES | _NO:
        raise BadCell(_("%(cell)s is neither yes nor no.") % {"cell": quoted(cell)})
    return word in _YES


def kind_named(text: str) -> str | None:
    word = squashed(text).removesuffix("s")
    return next((kind for kind, words in SITE_KINDS.items() if word in words), None)


def site_kind(cell: Any, style: Style) -> str:
    if kind := kind_named(text_of(cell)):
        return kind
    raise BadCell(_("%(cell)s is not depot, supplier or producer.") % {"cell": quoted(cell)})
