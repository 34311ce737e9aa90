"""The preview's choices about how to read a file."""

from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _

from dispatch.models import Site
from dispatch.sheets.encodings import CODE_PAGES
from dispatch.sheets.layout import Layout
from dispatch.sheets.options import Options
from dispatch.sheets.report import Report
from dispatch.sheets.tables import Table
from dispatch.sheets.words import text_of

_FROM_FILE = [("", _("as the file shows"))]
_PICK, _UNREAD = "column-", "-"
_ENCODINGS = [("utf-8", "UTF-8"), *((page, f"{script} ({page})") for page, script in CODE_PAGES.items())]


def _choice(label: Any, choices: list[Any]) -> forms.ChoiceField:
    return forms.ChoiceField(label=label, choices=_FROM_FILE + choices, required=False)


def _with_example(layout: Layout, index: int) -> str:
    """A header such as TAMBON_T says little without one of its values."""
    cells = (row.at(index) for row in layout.grid.rows[:100] if row.number > layout.header.number)
    example = next((text_of(cell)[:25] for cell in cells if cell != ""), None)
    return f"{layout.headers[index]} ({example})" if example else layout.headers[index]


class DayForm(forms.Form):
    day = forms.DateField(label=_("Day"), required=False, widget=forms.DateInput({"type": "date"}))


class OptionsForm(DayForm):
    site_kind = _choice(_("Kind of new sites"), Site.Kind.choices)
    unit = _choice(_("Weights are in"), [("t", _("tonnes")), ("kg", _("kg"))])
    sheet = forms.CharField(label=_("Sheet"), required=False, strip=False, widget=forms.Select)
    encoding = _choice(_("Encoding"), _ENCODINGS)
    decimal = _choice(_("Decimal mark"), [(".", "1,234.5"), (",", "1.234,5")])
    date_order = _choice(_("Order of dates"), [("dmy", _("day first")), ("mdy", _("month first"))])

    def __init__(self, data: QueryDict) -> None:
        super().__init__(data, label_suffix="")

    def options(self) -> Options:
        self.is_valid()
        picks = {key.removeprefix(_PICK): self.data[key] for key in self.data if key.startswith(_PICK)}
        columns = {name: "" if header == _UNREAD else header for name, header in picks.items() if header}
        return Options(columns=columns, **self.cleaned_data)

    def offer(self, table: Table, report: Report) -> None:
        """Keep the choices that mean something for this file, and add one for each column."""
        wanted = {*table.asks, "decimal", "sheet" if report.sheets else "encoding"}
        wanted |= {"date_order"} if "day" in wanted else set()
        self.fields["sheet"].widget.choices = _FROM_FILE + [(name, name) for name in report.sheets]
        self.fields = {name: field for name, field in self.fields.items() if name in wanted}
        if layout := report.layout:
            headers = [(header, _with_example(layout, index)) for index, header in enumerate(layout.headers)]
            for column in table.columns:
                found = f"✓ {layout.headers[layout.places[column]]}" if column in layout.places else "—"
                choices = [("", found), (_UNREAD, _("do not read")), *headers]
                label = capfirst(column.label)
                self.fields[_PICK + column.name] = forms.ChoiceField(
                    label=label, choices=choices, required=False
                )

    def settings(self) -> list[forms.BoundField]:
        return [field for field in self if not field.name.startswith(_PICK)]

    def picks(self) -> list[forms.BoundField]:
        return [field for field in self if field.name.startswith(_PICK)]
