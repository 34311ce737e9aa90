"""Small files, and importing them."""

import io

from openpyxl import Workbook

from dispatch.sheets import importing
from dispatch.sheets.options import Options
from dispatch.sheets.tables import TABLES


def workbook(**sheets):
    book = Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def checked(name, content, by=None, **options):
    table = TABLES[name](by, Options(**options))
    importing.check(table, content.encode() if isinstance(content, str) else content)
    return table


def load(name, content, by=None, **options):
    table = checked(name, content, by, **options)
    assert table.report.faults == []
    importing.save(table)
    return table.report


def rows(name, content, *keys, **options):
    report = checked(name, content, **options).report
    assert report.faults == []
    return [tuple(entry.values[key] for key in keys) for entry in report.entries]


def faults(name, content, by=None, **options):
    return checked(name, content, by, **options).report.faults


def actions(report):
    return [entry.action for entry in report.entries]
