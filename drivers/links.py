"""Sign-in without typing: a link that works once, and expires."""

import hashlib
import secrets
from datetime import datetime, timedelta
from typing import NamedTuple

from django.conf import settings
from django.contrib.auth.models import User
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from dispatch.errors import Refused
from dispatch.models import Change, Driver
from dispatch.services import audit
from drivers.models import SignInLink


class Issued(NamedTuple):
    token: str
    expires_at: datetime


@transaction.atomic
def issue(driver: Driver, by: User | None) -> Issued:
    """Make a link, in place of any that is still unused."""
    if not driver.active:
        raise Refused(f"{driver} is not active, and cannot sign in.")
    withdraw(driver)
    link = Issued(secrets.token_urlsafe(24), timezone.now() + timedelta(hours=settings.BACKHAUL_LINK_HOURS))
    driver.sign_in_links.create(token_hash=_hashed(link.token), expires_at=link.expires_at)
    audit.record(None, by, Change.Kind.CONTROL, f"A sign-in link was made for {driver}", about=driver)
    return link


def unused(driver: Driver) -> SignInLink | None:
    return driver.sign_in_links.filter(used=False, expires_at__gt=timezone.now()).first()


def withdraw(driver: Driver) -> None:
    driver.sign_in_links.filter(used=False).delete()


@transaction.atomic
def redeem(token: str, signed_in_as: Driver | None = None) -> User:
    """Use the link up, and return the user to sign in."""
    link = SignInLink.objects.select_for_update().filter(token_hash=_hashed(token)).first()
    if link is None or not link.driver.active:
        raise Refused(_("This link is not valid. Ask the dispatcher for a new one."))
    # Drivers go back to the link in their chat to open the app.
    if link.driver != signed_in_as:
        if link.used:
            raise Refused(_("This link has already been used. Ask the dispatcher for a new one."))
        if link.expires_at <= timezone.now():
            raise Refused(_("This link has expired. Ask the dispatcher for a new one."))
    link.used = True
    link.save(update_fields=["used"])
    return link.driver.user or _create_user(link.driver)


def _create_user(driver: Driver) -> User:
    user = User.objects.create_user(f"driver-{secrets.token_hex(6)}", first_name=driver.name[:150])
    driver.user = user
    driver.save(update_fields=["user"])
    return user


def _hashed(token: str) -> str:
    return hashlib.sha256(token.encode()).hexdigest()
