"""Answer a repeated write from its receipt, instead of doing it again."""

import hashlib
import json
import re
from collections.abc import Callable
from datetime import timedelta

from django.db import transaction
from django.utils import timezone
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.utils.encoders import JSONEncoder

from dispatch.api.errors import ApiError, Detail, invalid
from dispatch.api.guards import body_of
from dispatch.models import ApiReceipt

HEADER = "Idempotency-Key"
KEY_PATTERN = r"^[!-~]{1,200}$"
KEPT_FOR = timedelta(hours=24)


def once(request: Request, write: Callable[[], Response]) -> Response:
    """The receipt commits with the write or not at all, so a crash cannot leave one without the other.

    A twin that arrives meanwhile waits on the receipt's unique key, and then gets the same answer.
    """
    key = request.headers.get(HEADER)
    if key is None:
        return write()
    if not re.fullmatch(KEY_PATTERN, key):
        raise invalid(
            [Detail(HEADER, "invalid", "Use 1 to 200 ASCII characters and no space, such as a UUID.")]
        )
    now, fingerprint = timezone.now(), _fingerprint(request)
    ApiReceipt.objects.filter(at__lt=now - KEPT_FOR).delete()
    with transaction.atomic():
        receipt, is_new = ApiReceipt.objects.get_or_create(
            user=request.user, key=key, defaults={"fingerprint": fingerprint, "at": now}
        )
        if is_new:
            return _kept(write(), receipt)
    if receipt.fingerprint != fingerprint:
        raise ApiError(422, "key_reused", f"This {HEADER} was used for a different request.")
    return Response(
        json.loads(receipt.body), receipt.status, headers=receipt.headers | {"Idempotent-Replayed": "true"}
    )


def _kept(response: Response, receipt: ApiReceipt) -> Response:
    receipt.status, receipt.body = response.status_code, json.dumps(response.data, cls=JSONEncoder)
    receipt.headers = {name: response[name] for name in ("ETag", "Location") if name in response}
    receipt.save()
    return response


def _fingerprint(request: Request) -> str:
    target = json.dumps([request.method, request.path, request.headers.get("If-Match")])
    return hashlib.sha256(target.encode() + body_of(request)).hexdigest()
