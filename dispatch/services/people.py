"""Who may sign in to the office, and in which role."""

from typing import Any

from django.contrib.auth.models import User
from django.core.exceptions import PermissionDenied
from django.db import transaction

from dispatch import access
from dispatch.models import Change, Member, Person, Site
from dispatch.services import audit, sign_ins


def may_manage(by: access.Visitor, person: User | None = None) -> bool:
    """Whoever sets a password can sign in with it, so only a superuser may touch a superuser."""
    outranked = person is not None and person.is_superuser and not getattr(by, "is_superuser", False)
    return access.is_dispatcher(by) and not outranked


@transaction.atomic
def save(person: Person, role: str, site: Site | None, password: str, by: User) -> None:
    """An empty password leaves the present one."""
    stored = Person.objects.select_for_update().filter(pk=person.pk).first()
    if not may_manage(by, stored):
        raise PermissionDenied
    before = _facts(stored) if stored else {}
    if password:
        person.set_password(password)
        sign_ins.unlock(person.username)
    person.save()
    person.member, _ = Member.objects.update_or_create(user=person, defaults={"role": role, "site": site})
    after = _facts(person)
    changes = [f"{name} {before[name]} → {after[name]}" for name in before if before[name] != after[name]]
    what = ", ".join([*changes, *(["new password"] if password else [])]) if stored else f"added as {role}"
    if what:
        summary = f"Person {person.username}: {what}"
        audit.record(None, by, Change.Kind.EDIT, summary, about=person, before=before, after=after)


@transaction.atomic
def delete(person: Person, by: User) -> None:
    if not may_manage(by, person) or person.pk == by.pk:
        raise PermissionDenied
    summary = f"Person {person.username} deleted"
    audit.record(None, by, Change.Kind.EDIT, summary, about=person, before=_facts(person))
    person.delete()


def _facts(person: User) -> dict[str, Any]:
    member = Member.objects.filter(user=person).select_related("site").first()
    return {
        "username": person.username,
        "name": person.get_full_name() or "none",
        "active": "yes" if person.is_active else "no",
        "role": member.role if member else "none",
        "site": member.site.code if member and member.site else "none",
    }
