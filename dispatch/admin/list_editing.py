"""Editing in a list: one batch, saved whole or not at all, in which only the rows that were touched count."""

import re
from collections.abc import Sequence
from copy import copy
from functools import partial
from typing import Any

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.forms import modelformset_factory
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import redirect
from django.utils.translation import gettext as _

from dispatch.admin.base import OfficeAdmin
from dispatch.admin.columns import column
from dispatch.admin.edit_form import EditForm, editor, save_together

_ID = re.compile(r"[0-9]{1,18}")


class ListEditingAdmin(OfficeAdmin):
    list_form: type[EditForm] = EditForm

    def editable_columns(self, request: HttpRequest) -> Sequence[str]:
        return self.list_editable

    def columns(self, request: HttpRequest) -> Sequence[Any]:
        return self.list_display

    def before_listing(self, request: HttpRequest, rows: Sequence[Any]) -> None:
        """Fetch, for a whole page of rows at once, whatever their columns need."""

    def after_saving(self, request: HttpRequest, rows: Sequence[Any]) -> None:
        """Tell the person anything more that they should know."""

    def get_list_display(self, request: HttpRequest) -> Any:
        read_only = {field.name for field in self.opts.fields} - set(self.editable_columns(request))
        return [column(self.opts, name) if name in read_only else name for name in self.columns(request)]

    def get_changelist_instance(self, request: HttpRequest) -> Any:
        changelist = super().get_changelist_instance(request)
        changelist.list_editable = self.editable_columns(request)
        if request.method != "POST":
            self.before_listing(request, changelist.result_list)
        return changelist

    def get_changelist_formset(self, request: HttpRequest, **kwargs: Any) -> Any:
        class RowForm(self.list_form):  # type: ignore[name-defined]
            user = request.user

            def __init__(self, *args: Any, **kwargs: Any) -> None:
                super().__init__(*args, **kwargs | {"empty_permitted": True})
                for field in self.fields.values() if self.instance.pk else ():
                    field.widget.attrs["aria-label"] = f"{field.label}: {self.instance}"

        return modelformset_factory(
            self.model,
            RowForm,
            fields=self.editable_columns(request),
            formfield_callback=partial(self.formfield_for_dbfield, request=request),
            extra=0,
        )

    def changelist_view(self, request: HttpRequest, extra_context: Any = None) -> HttpResponse:
        if "_save" not in request.POST:
            return super().changelist_view(request, extra_context)
        formset = self._posted_rows(request)
        edited = [form for form in formset if form.has_changed()]
        if save_together(edited, editor(request)):
            messages.success(request, _("Rows saved: %(count)s.") % {"count": len(edited)})
            self.after_saving(request, [form.instance for form in edited])
            return redirect(request.get_full_path())
        return self._show_again(request, formset)

    def _show_again(self, request: HttpRequest, formset: Any) -> HttpResponse:
        # Without its Save, Django builds the list and leaves the rows alone.
        viewing = copy(request)
        viewing.POST = QueryDict()
        response: Any = super().changelist_view(viewing)
        if changelist := getattr(response, "context_data", {}).get("cl"):
            # Django would pair the posted forms with the rows that are in those places now.
            changelist.formset, changelist.result_list = formset, [form.instance for form in formset]
            self.before_listing(request, changelist.result_list)
        return response

    def _posted_rows(self, request: HttpRequest) -> Any:
        if not (self.editable_columns(request) and self.has_change_permission(request)):
            raise PermissionDenied
        ids = [pk for name, pk in request.POST.items() if name.endswith("-id") and _ID.fullmatch(str(pk))]
        rows = self.get_queryset(request).filter(pk__in=ids)
        formset = self.get_changelist_formset(request)(request.POST, queryset=rows)
        gone = [form for form in formset if not form.instance.pk]
        if any(request.POST.get(form.add_prefix("id")) for form in gone):
            messages.warning(request, _("A row was deleted in the meantime, and is left out."))
        formset.forms = [form for form in formset if form.instance.pk]
        return formset
