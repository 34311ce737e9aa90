"""The revisions that a page showed, for deletions and bulk actions, which have no form for each row."""

import re
from collections.abc import Iterable

from django.http import HttpRequest

from dispatch.models import Editable


def token(rows: Iterable[Editable]) -> str:
    """The value for the page's hidden field `seen`."""
    return " ".join(f"{row.pk}:{row.revision}" for row in rows)


def seen(request: HttpRequest) -> dict[int, int]:
    pairs = re.findall(r"\b(\d{1,18}):(\d{1,9})\b", request.POST.get("seen", ""))
    return {int(pk): int(revision) for pk, revision in pairs}
