from typing import Any

from django import forms
from django.contrib import admin
from django.contrib.auth import password_validation, update_session_auth_hash
from django.contrib.auth.hashers import UNUSABLE_PASSWORD_PREFIX
from django.contrib.auth.models import User
from django.core.exceptions import ValidationError
from django.db.models import QuerySet
from django.http import HttpRequest
from django.utils.decorators import method_decorator
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _
from django.views.decorators.debug import sensitive_post_parameters

from dispatch.admin.base import OfficeAdmin
from dispatch.admin.columns import badge, column
from dispatch.admin.edit_form import editor
from dispatch.models import Member, Person, Site
from dispatch.services import people


class SiteChoiceField(forms.ModelChoiceField[Site]):
    def label_from_instance(self, obj: Any) -> str:
        return f"{obj.name} ({obj.get_kind_display()}, {obj.code})"


class PersonForm(forms.ModelForm[Person]):
    role = forms.ChoiceField(label=_("Role"), choices=Member.Role.choices, initial=Member.Role.STAFF)
    site = SiteChoiceField(
        Site.objects.all(), label=_("Site"), required=False, help_text=_("Staff see only this site's rows.")
    )
    new_password = forms.CharField(
        label=_("Password"), strip=False, widget=forms.PasswordInput({"autocomplete": "new-password"})
    )
    user: User

    class Meta:
        widgets = {"username": forms.TextInput({"autocomplete": "off", "autocapitalize": "none"})}
        help_texts = {"username": "", "is_active": _("Untick to stop this person from signing in.")}

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **{"label_suffix": "", **kwargs})
        if member := getattr(self.instance, "member", None):
            self.initial.update(role=member.role, site=member.site_id)
        elif self.instance.is_superuser:
            self.initial["role"] = Member.Role.DISPATCHER
        if self.instance.pk:
            self.fields["new_password"].required = False
            self.fields["new_password"].help_text = _("Leave it empty to keep the present one.")

    def clean(self) -> None:
        super().clean()
        role, site = self.cleaned_data.get("role"), self.cleaned_data.get("site")
        if role and (role == Member.Role.STAFF) != bool(site):
            self.add_error("site", _("Site staff need a site, and a dispatcher has none."))
        if role == Member.Role.STAFF and self.instance.is_superuser:
            self.add_error("role", _("An administrator is always a dispatcher."))
        stays = role == Member.Role.DISPATCHER and self.cleaned_data.get("is_active")
        if self.instance.pk == self.user.pk and not stays:
            self.add_error(None, _("You cannot take away your own access. Ask another dispatcher."))
        if password := self.cleaned_data.get("new_password"):
            try:
                password_validation.validate_password(
                    password, User(username=self.cleaned_data.get("username", ""))
                )
            except ValidationError as error:
                self.add_error("new_password", error)


class PersonAdmin(OfficeAdmin):
    form = PersonForm
    actions = None
    joined = ["member__site"]
    fields = ["username", "first_name", "last_name", "role", "site", "new_password", "is_active"]
    list_display = [
        "username",
        "full_name",
        "role",
        "site",
        column(Person._meta, "is_active"),
        column(Person._meta, "last_login"),
    ]
    list_filter = ["member__role", "is_active"]
    search_fields = ["username", "first_name", "last_name", "member__site__name"]
    ordering = ["username"]

    def get_queryset(self, request: HttpRequest) -> QuerySet[Any]:
        """Drivers sign in by link and are not listed, even once their driver has been deleted."""
        by_link = {"member": None, "is_superuser": False, "password__startswith": UNUSABLE_PASSWORD_PREFIX}
        return super().get_queryset(request).filter(driver=None).exclude(**by_link)

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return people.may_manage(request.user, obj)

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return people.may_manage(request.user, obj) and not (obj and obj.pk == request.user.pk)

    def get_fields(self, request: HttpRequest, obj: Any = None) -> Any:
        return self.fields if self.has_change_permission(request, obj) else ["username", "full_name"]

    def get_readonly_fields(self, request: HttpRequest, obj: Any = None) -> Any:
        return ["full_name"]

    def get_form(self, request: HttpRequest, obj: Any = None, change: bool = False, **kwargs: Any) -> Any:
        form: Any = super().get_form(request, obj, change, **kwargs)
        form.user = request.user
        return form

    @method_decorator(sensitive_post_parameters("new_password"))
    def changeform_view(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        return super().changeform_view(request, *args, **kwargs)

    def save_model(self, request: HttpRequest, obj: Person, form: Any, change: bool) -> None:
        typed = form.cleaned_data
        people.save(obj, typed["role"], typed["site"], typed["new_password"], editor(request))
        if obj.pk == request.user.pk:
            update_session_auth_hash(request, obj)

    def get_deleted_objects(self, objs: Any, request: HttpRequest) -> Any:
        # A person's role and tokens go with them, whether or not those can be deleted on their own.
        _tree, _counts, _rights_lacking, protected = super().get_deleted_objects(objs, request)
        return [str(person) for person in objs], {self.opts.verbose_name_plural: len(objs)}, set(), protected

    def delete_model(self, request: HttpRequest, obj: Person) -> None:
        people.delete(obj, editor(request))

    @admin.display(description=_("name"), ordering="first_name")
    def full_name(self, person: Person) -> str:
        return person.get_full_name()

    @admin.display(description=_("role"), ordering="member__role")
    def role(self, person: Person) -> Any:
        if person.is_superuser:
            return _("Administrator")
        member = getattr(person, "member", None)
        return capfirst(member.get_role_display()) if member else badge("warn", _("no role"))

    @admin.display(description=_("site"), ordering="member__site__name")
    def site(self, person: Person) -> Site | None:
        member = getattr(person, "member", None)
        return member.site if member else None
