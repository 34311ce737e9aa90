from collections.abc import Sequence
from typing import Any

from django.contrib import admin
from django.core.exceptions import PermissionDenied
from django.db.models import Model, QuerySet
from django.http import Http404, HttpRequest, HttpResponse
from django.utils.text import capfirst

from dispatch import access
from dispatch.admin.columns import NOTHING
from dispatch.admin.history import history_page


class OfficeAdmin(admin.ModelAdmin[Any]):
    """Pages for dispatchers only. Rights come from `dispatch.access`, never from Django's permissions."""

    empty_value_display = NOTHING
    # The related rows that lists and forms name.
    joined: Sequence[str] = ()
    # Many more rows of boxes would pass Django's limit on the fields of one request.
    list_per_page = list_max_show_all = 50
    show_facets = admin.ShowFacets.NEVER
    show_full_result_count = False

    def has_module_permission(self, request: HttpRequest) -> bool:
        return self.has_view_permission(request)

    def has_view_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return access.is_dispatcher(request.user)

    def has_add_permission(self, request: HttpRequest) -> bool:
        return access.is_dispatcher(request.user)

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return access.is_dispatcher(request.user)

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return access.is_dispatcher(request.user)

    def get_queryset(self, request: HttpRequest) -> QuerySet[Any]:
        rows = super().get_queryset(request)
        return rows.select_related(*self.joined) if self.joined else rows

    def lookup_allowed(self, lookup: str, value: str, request: HttpRequest) -> bool:
        """Django filters by any field that the address names, which would let one be guessed bit by bit."""
        hidden = ("password", "digest", *([] if access.is_dispatcher(request.user) else ["value_per_tonne"]))
        return not lookup.startswith(hidden) and super().lookup_allowed(lookup, value, request)

    def get_changelist_instance(self, request: HttpRequest) -> Any:
        changelist = super().get_changelist_instance(request)
        changelist.title = capfirst(str(self.opts.verbose_name_plural))
        if not changelist.query:
            # Or Django would offer to "show all" of a list that nobody has searched.
            changelist.full_result_count = changelist.result_count
        return changelist

    def history_view(self, request: HttpRequest, object_id: str, extra_context: Any = None) -> HttpResponse:
        return history_page(self, request, self.visible_row(request, object_id))

    def visible_row(self, request: HttpRequest, object_id: str) -> Model:
        """Another site's row gets the same answer as one that does not exist."""
        if not self.has_view_permission(request):
            raise PermissionDenied
        row: Model | None = self.get_object(request, object_id)
        if row is None:
            raise Http404
        return row

    # The services keep the audit trail, for every way in. Django's own log would be a partial copy of it.

    def log_addition(self, request: HttpRequest, obj: Any, message: Any) -> Any:
        return None

    def log_change(self, request: HttpRequest, obj: Any, message: Any) -> Any:
        return None

    def log_deletions(self, request: HttpRequest, queryset: Any) -> Any:
        return None
