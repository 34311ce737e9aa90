"""Admin for the rows that people type. Nothing here writes: it all goes through `services.edits`."""

from collections.abc import Sequence
from typing import Any

from django.contrib import admin
from django.contrib.admin.utils import flatten_fieldsets
from django.core.exceptions import PermissionDenied
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext_lazy as _

from dispatch import access
from dispatch.admin import deleting
from dispatch.admin.columns import column
from dispatch.admin.edit_form import REFUSALS, EditForm, editor, tonnes_field
from dispatch.admin.list_editing import ListEditingAdmin
from dispatch.services.edits import editing


class EditableAdmin(ListEditingAdmin):
    form = EditForm
    actions: Any = ["delete_selected"]
    # Which row it is. An edit cannot turn it into another.
    fixed_fields: Sequence[str] = ()

    def get_queryset(self, request: HttpRequest) -> QuerySet[Any]:
        return access.visible(request.user, super().get_queryset(request))

    # What the form shows

    def locked_fields(self, request: HttpRequest, row: Any) -> set[str]:
        return set(self.fixed_fields) if row else set()

    def sections(self, request: HttpRequest, row: Any) -> Any:
        return super().get_fieldsets(request, row)

    def get_fieldsets(self, request: HttpRequest, obj: Any = None) -> Any:
        sections = self.sections(request, obj)
        locked = self.locked_fields(request, obj)
        if obj and not self.has_change_permission(request, obj):
            locked = set(flatten_fieldsets(sections))
        locked &= {field.name for field in self.opts.fields}
        return [
            (
                title,
                options | {"fields": [column(self.opts, f) if f in locked else f for f in options["fields"]]},
            )
            for title, options in sections
        ]

    def get_readonly_fields(self, request: HttpRequest, obj: Any = None) -> Any:
        shown = flatten_fieldsets(self.get_fieldsets(request, obj))
        return [*self.readonly_fields, *filter(callable, shown)]

    def formfield_for_dbfield(self, db_field: Any, request: HttpRequest, **kwargs: Any) -> Any:
        if db_field.name.endswith("kg"):
            return tonnes_field(db_field)
        field: Any = super().formfield_for_dbfield(db_field, request, **kwargs)
        if db_field.is_relation:
            field.widget.can_delete_related = field.widget.can_view_related = False
        return field

    def get_form(self, request: HttpRequest, obj: Any = None, change: bool = False, **kwargs: Any) -> Any:
        form: Any = super().get_form(request, obj, change, **kwargs)
        form.user, form.refusal = request.user, getattr(request, "refusal", None)
        return form

    # Saving

    def changeform_view(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        try:
            response = super().changeform_view(request, *args, **kwargs)
        except REFUSALS as refusal:
            # Everything was rolled back. This time the form fails with the reason, and keeps what was typed.
            vars(request)["refusal"] = refusal
            return super().changeform_view(request, *args, **kwargs)
        # Only now is the transaction over, and with it the lock that drivers' taps wait for.
        if saved := vars(request).get("saved"):
            self.after_saving(request, [saved])
        return response

    def save_model(self, request: HttpRequest, obj: Any, form: Any, change: bool) -> None:
        with editing(editor(request), expecting=[obj]) as batch:
            form.write(batch)
        vars(request)["saved"] = obj

    # Deleting

    def delete_view(self, request: HttpRequest, object_id: str, extra_context: Any = None) -> HttpResponse:
        row: Any = self.visible_row(request, object_id)
        if not self.has_delete_permission(request, row):
            raise PermissionDenied
        return deleting.confirm_and_delete(self, request, [row])

    @admin.action(permissions=["delete"], description=_("Delete"))
    def delete_selected(self, request: HttpRequest, queryset: QuerySet[Any]) -> HttpResponse:
        return deleting.confirm_and_delete(self, request, list(queryset))
