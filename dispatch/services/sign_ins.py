"""Limits on guessing passwords and links. They live in the database, which all web processes share."""

from datetime import datetime, timedelta
from ipaddress import IPv6Address, ip_address, ip_network
from math import ceil

from django.db.models import QuerySet
from django.utils import timezone
from django.utils.crypto import salted_hmac

from dispatch.models import SignInAttempt

WINDOW = timedelta(minutes=15)
# The first is the one a person meets. The others are higher, so that one careless colleague does not lock
# out a whole office, nor one stranger an account.
PER_ACCOUNT_AND_ADDRESS = 5
PER_ADDRESS = 30
PER_ACCOUNT = 50


def admit(username: str, address: str, door: str = "") -> int:
    """Count a try at signing in. Returns 0 if it may go ahead, else the seconds to wait.

    Tries at one `door` do not count at another.
    """
    now = timezone.now()
    SignInAttempt.objects.filter(at__lte=now - WINDOW).delete()
    # Stored before the others are counted, so that tries made at the same moment see each other.
    attempt = SignInAttempt.objects.create(at=now, **_keys(username, address, door))
    others = SignInAttempt.objects.exclude(pk=attempt.pk)
    limits = [
        (others.filter(account=attempt.account, address=attempt.address), PER_ACCOUNT_AND_ADDRESS),
        (others.filter(address=attempt.address), PER_ADDRESS),
        (others.filter(account=attempt.account), PER_ACCOUNT),
    ]
    wait_s = max(_wait_s(tries, limit, now) for tries, limit in limits)
    if wait_s:
        attempt.delete()
    return wait_s


def forgive(username: str, address: str, door: str = "") -> None:
    """The try succeeded."""
    SignInAttempt.objects.filter(**_keys(username, address, door)).delete()


def unlock(username: str) -> None:
    """The account has a new password, so the tries at its old one no longer count."""
    SignInAttempt.objects.filter(account=_digest(username.casefold())).delete()


def _wait_s(tries: QuerySet[SignInAttempt], limit: int, now: datetime) -> int:
    blocking = tries.order_by("-at")[limit - 1 :].first()
    return ceil((blocking.at + WINDOW - now).total_seconds()) if blocking else 0


def _keys(username: str, address: str, door: str) -> dict[str, str]:
    return {"account": _digest(door + username.casefold()), "address": _digest(door + _subscriber(address))}


def _subscriber(address: str) -> str:
    """One IPv6 subscriber holds a whole /64."""
    try:
        parsed = ip_address(address)
    except ValueError:
        return address
    if isinstance(parsed, IPv6Address):
        return str(parsed.ipv4_mapped or ip_network((int(parsed), 64), strict=False))
    return str(parsed)


def _digest(text: str) -> str:
    return salted_hmac(__name__, text, algorithm="sha256").hexdigest()
