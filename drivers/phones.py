"""The phones that drivers are signed in on. Sign-ins run on real time, not the operation's."""

from datetime import datetime, timedelta
from typing import Any

from django.contrib.auth import logout
from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import CharField, DateTimeField, QuerySet
from django.http import HttpRequest
from django.utils import timezone

from dispatch import access
from dispatch.models import Change, Driver
from dispatch.prepared import Prepared, Slot
from dispatch.services import audit
from dispatch.services.changing import tell_driver
from drivers.models import Phone

# The longest that browsers keep a cookie. Use of the app starts it again.
SIGNED_IN_FOR = timedelta(days=400)
RENEW_EVERY = timedelta(hours=1)


def signed_in(now: datetime | Slot | None = None) -> QuerySet[Phone]:
    return Phone.objects.filter(
        session__expire_date__gt=now or timezone.now(), driver__active=True, driver__user__is_active=True
    )


_of_session = Prepared(
    lambda: (
        signed_in(Slot("now", DateTimeField()))
        .filter(session=Slot("key", CharField()))
        .select_related("driver__user")
    )
)


def of_session(key: str) -> Phone | None:
    """The phone that is signed in with this session, with its driver."""
    return next(iter(_of_session(key=key, now=timezone.now())), None)


def notice_sign_in(request: HttpRequest, user: User, **_: Any) -> None:
    if driver := access.driver_of(user):
        keep_signed_in(request, driver)


def keep_signed_in(request: HttpRequest, driver: Driver) -> None:
    """List this browser among the driver's phones, and put off the end of its session."""
    session, now = request.session, timezone.now()
    if Phone.objects.filter(session=session.session_key or "", seen_at__gt=now - RENEW_EVERY).exists():
        return
    session.set_expiry(int(SIGNED_IN_FOR.total_seconds()))
    session.save()
    details = {"driver": driver, "seen_at": now, "user_agent": request.headers.get("User-Agent", "")[:300]}
    Phone.objects.update_or_create(session_id=session.session_key, defaults=details)


@transaction.atomic
def revoke(phone: Phone, by: User) -> None:
    """End the phone's session. Its open socket then finds that it is signed out, and closes."""
    summary = f"{phone.driver} was signed out of a phone ({phone})"
    audit.record(None, by, Change.Kind.CONTROL, summary, about=phone.driver)
    phone.session.delete()
    tell_driver(phone.driver_id)


def sign_out(request: HttpRequest) -> None:
    driver = access.driver_of(request.user)
    logout(request)
    if driver:
        tell_driver(driver.pk)
