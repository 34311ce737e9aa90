"""Tokens for the REST API. They run on real time, like sign-ins."""

import hashlib
import secrets
from datetime import timedelta

from django.contrib.auth.models import User
from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.utils import timezone

from dispatch import access
from dispatch.errors import Refused
from dispatch.models import ApiToken, Change
from dispatch.services import audit, people

PREFIX = "bh_"
# `last_used_at` is this coarse, so that most requests do not write it.
USE_NOTED_EVERY = timedelta(minutes=1)


@transaction.atomic
def issue(user: User, name: str, by: User | None) -> tuple[ApiToken, str]:
    """Returns the token and its secret, which cannot be had again."""
    _check_rights(by, user)
    if not access.works_in_office(user):
        raise Refused(f"{user} is not an active dispatcher or member of a site's staff.")
    secret = PREFIX + secrets.token_urlsafe(32)
    token = ApiToken(user=user, name=name, digest=_digest(secret), prefix=secret[:9])
    token.full_clean()
    token.save()
    audit.record(None, by, Change.Kind.EDIT, f"API token {token} made for {user}", about=token)
    return token, secret


@transaction.atomic
def revoke(token: ApiToken, by: User | None) -> None:
    _check_rights(by, token.user)
    if ApiToken.objects.filter(pk=token.pk, revoked_at=None).update(revoked_at=timezone.now()):
        audit.record(None, by, Change.Kind.EDIT, f"API token {token} of {token.user} revoked", about=token)


def recognise(secret: str) -> ApiToken | None:
    usable = ApiToken.objects.filter(revoked_at=None, user__is_active=True)
    token = usable.select_related("user__member__site").filter(digest=_digest(secret)).first()
    now = timezone.now()
    if token and (token.last_used_at is None or now - token.last_used_at > USE_NOTED_EVERY):
        usable.filter(pk=token.pk).update(last_used_at=now)
    return token


def _check_rights(by: User | None, owner: User) -> None:
    if by and not people.may_manage(by, owner):
        raise PermissionDenied


def _digest(secret: str) -> str:
    # 256 random bits cannot be guessed, so a slow, salted hash would add nothing.
    return hashlib.sha256(secret.encode()).hexdigest()
