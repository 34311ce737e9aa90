"""The form behind every edit. It remembers the revision that it was opened at, and explains a refusal."""

from collections.abc import Sequence
from typing import Any, cast

from django import forms
from django.contrib.auth.models import User
from django.core.exceptions import NON_FIELD_ERRORS, ValidationError
from django.db import models, transaction
from django.http import HttpRequest
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from dispatch.admin.columns import NOTHING
from dispatch.errors import Refused, StaleEdit
from dispatch.forms import TonnesField
from dispatch.models import Site
from dispatch.services.edits import Edits, editing

Refusal = Refused | ValidationError
REFUSALS = (Refused, ValidationError)
SEEN = "seen_revision"


def editor(request: HttpRequest) -> User:
    return cast(User, request.user)


def tonnes_field(field: models.Field[Any, Any]) -> TonnesField:
    label = _("%(label)s (tonnes)") % {"label": capfirst(field.verbose_name)}
    return TonnesField(label=label, required=not field.blank, help_text=field.help_text)


def form_field(field: models.Field[Any, Any], **options: Any) -> forms.Field | None:
    return tonnes_field(field) if field.name.endswith("kg") else field.formfield(**options)


class EditForm(forms.ModelForm[Any]):
    seen_revision = forms.IntegerField(required=False, widget=forms.HiddenInput)

    # Admin makes a class for each request, and sets these on it.
    user: User
    refusal: Refusal | None = None
    # Where to show the model's errors about a field that the form has in another shape.
    error_fields: dict[str, str] = {}

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **{"label_suffix": "", **kwargs})
        self.initial[SEEN] = self.instance.revision if self.instance.pk else None
        for name, field in self.fields.items():
            # The page sends back what it showed, which tells this person's changes from other people's.
            field.show_hidden_initial = bool(self.instance.pk) and name != SEEN
            if isinstance(field, forms.ModelChoiceField) and field.queryset.model is Site:  # type: ignore[union-attr]
                field.label_from_instance = _site_label  # type: ignore[method-assign,assignment]

    def has_changed(self) -> bool:
        return bool(set(self.changed_data) - {SEEN})

    def full_clean(self) -> None:
        super().full_clean()
        if self.refusal and not self.errors:
            self.show_refusal(self.refusal)

    def add_error(self, field: str | None, error: Any) -> None:
        if not hasattr(error, "error_dict"):
            super().add_error(field, error)
            return
        for name, errors in error.error_dict.items():
            shown_at = self.error_fields.get(name, name)
            super().add_error(shown_at if shown_at in self.fields else NON_FIELD_ERRORS, errors)

    def write(self, batch: Edits) -> None:
        if self.instance.pk:
            self.instance.revision = self.cleaned_data[SEEN] or 0
        batch.save(self.instance)

    def show_refusal(self, refusal: Refusal) -> None:
        self.add_error(None, list(refusal.reasons) if isinstance(refusal, Refused) else refusal)
        if isinstance(refusal, StaleEdit):
            self._show_conflict()

    def _show_conflict(self) -> None:
        """Keep what was typed, beside what is stored now. Saving again is then a choice, and succeeds."""
        data: Any = self.data.copy()  # type: ignore[attr-defined]
        for field in self.visible_fields():
            stored = field.field.prepare_value(field.initial)
            stored = "" if stored is None else stored
            if field.name not in self.changed_data:
                data[field.html_name] = stored
            elif field.field.has_changed(field.initial, field.data):
                message = _("It is now %(value)s. Save again to replace that with yours.")
                self.add_error(field.name, message % {"value": _readable(field.field, stored)})
            data[field.html_initial_name] = stored
        data[self.add_prefix(SEEN)] = self.initial[SEEN]
        self.data = data


def save_together(edited: Sequence[EditForm], by: User) -> bool:
    """Save all of the forms or none. Each one that is refused shows why."""
    if not all(form.is_valid() for form in edited):
        return False
    with transaction.atomic():
        with editing(by, expecting=[form.instance for form in edited]) as batch:
            for form in edited:
                try:
                    form.write(batch)
                except REFUSALS as refusal:
                    form.show_refusal(refusal)
        saved = not any(form.errors for form in edited)
        transaction.set_rollback(not saved)
    return saved


def _site_label(site: Site) -> str:
    """Names may repeat."""
    return site.name if site.code.casefold() == site.name.casefold() else f"{site.name} ({site.code})"


def _readable(field: forms.Field, value: Any) -> str:
    if isinstance(value, bool):
        return _("Yes") if value else _("No")
    if value == "":
        return NOTHING
    if isinstance(field, forms.ChoiceField):
        choices: Any = field.choices
        return next((str(label) for key, label in choices if key == value), NOTHING)
    return _("%(number)s t") % {"number": value} if isinstance(field, TonnesField) else str(value)
