"""Read and write one kind of row as one user. Single requests and batches share this."""

from collections.abc import Collection, Mapping
from typing import Any

from django.contrib.auth.models import User
from django.core.exceptions import PermissionDenied
from django.db.models import QuerySet
from django.http import Http404

from dispatch import access
from dispatch.admin.warnings import warnings
from dispatch.api import keys
from dispatch.api.errors import ApiError, Detail, invalid
from dispatch.api.serializers.base import Input, key_field
from dispatch.api.serializers.rows import OFFICE_ONLY, RowSerializer
from dispatch.errors import StaleEdit
from dispatch.models import Demand, Order, Stock
from dispatch.services.edits import Edits

Key = Mapping[str, Any]
# The entity tags of an If-Match header, without their quotes. None if the write is unconditional.
Expected = Collection[str] | None


class Rows:
    def __init__(self, serializer: type[RowSerializer], user: User) -> None:
        self.serializer, self.user, self.model = serializer, user, serializer.Meta.model

    @property
    def allowed(self) -> bool:
        return access.is_dispatcher(self.user) or access.owner_field(self.user, self.model) is not None

    def all(self) -> QuerySet[Any]:
        related = [field.name for field in self.model._meta.fields if field.is_relation and field.editable]
        rows = self.model.objects.select_related(*related) if related else self.model.objects.all()
        return access.visible(self.user, rows)

    def get(self, key: Key) -> Any:
        if (row := self.all().filter(**keys.lookups(key)).first()) is None:
            raise Http404
        return row

    def show(self, row: Any) -> dict[str, Any]:
        return dict(self.serializer(row, context={"user": self.user}).data)

    def key_in(self, data: Any) -> dict[str, Any]:
        names, given = self.serializer.key, _as_object(data)
        reader: Any = type("Key", (Input,), {name: key_field(name) for name in names})
        return dict(reader.read({name: given[name] for name in names if name in given}))

    def create(self, edits: Edits, data: Any) -> Any:
        key = self.key_in(data)
        self._check_own(key)
        if self._stored(key):
            raise ApiError(
                409, "exists", f"This {self.model._meta.model_name} exists. Change it with PUT or PATCH."
            )
        return self._save(edits, None, data)

    def put(self, edits: Edits, key: Key, data: Any, expected: Expected = None) -> tuple[Any, bool]:
        """Create or change. Returns the row, and whether it is new."""
        data = {**key, **_as_object(data)}
        if moved := [name for name, value in self.key_in(data).items() if value != key[name]]:
            raise invalid([Detail(name, "mismatch", "This differs from the URL.") for name in moved])
        self._check_own(key)
        stored = self._stored(key, expected, data.get("revision"))
        return self._save(edits, stored, data), stored is None

    def patch(self, edits: Edits, key: Key, data: Any, expected: Expected) -> Any:
        self.get(key)
        self._check_own(self.key_in({**key, **_as_object(data)}))
        if (stored := self._stored(key, expected, data.get("revision"))) is None:
            raise Http404
        return self._save(edits, stored, data)

    def delete(self, edits: Edits, key: Key, expected: Expected = None, revision: Any = None) -> bool:
        """Returns whether there was such a row."""
        self._check_own(key)
        if stored := self._stored(key, expected, revision):
            edits.delete(stored)
        return stored is not None

    def _check_own(self, key: Key) -> None:
        """Before anything is looked up, so that the answer says nothing about another site's rows."""
        if access.is_dispatcher(self.user):
            return
        field, site = access.owner_field(self.user, self.model), access.staff_site(self.user)
        if not (field and site and key[field] == site.code):
            raise PermissionDenied("You may change only your own site's rows.")

    def _stored(self, key: Key, expected: Expected = None, revision: Any = None) -> Any:
        """Read inside `editing`, which holds the lock, so only a write with a condition is ever stale."""
        stored = self.all().filter(**keys.lookups(key)).first()
        if revision is not None and type(revision) is not int:
            raise invalid([Detail("revision", "invalid", "A revision is a whole number.")])
        current = {str(stored.revision), "*"} if stored else set()
        for wanted in (expected, None if revision is None else [str(revision)]):
            if wanted is not None and not current.intersection(wanted):
                now = f"is now at revision {stored.revision}" if stored else "does not exist"
                raise StaleEdit(f"This row {now}, so nothing was saved. Read it again.")
        return stored

    def _save(self, edits: Edits, stored: Any, data: Mapping[str, Any]) -> Any:
        # Even an unchanged price is refused, or staff could find it by trying.
        if OFFICE_ONLY in data and not access.is_dispatcher(self.user):
            raise PermissionDenied(f"You may not set: {OFFICE_ONLY}.")
        checked = self.serializer(stored, data=data, partial=stored is not None)
        checked.is_valid(raise_exception=True)
        row = stored or self.model()
        for name, value in checked.validated_data.items():
            setattr(row, name, value)
        edits.save(row)
        return row


def add_warnings(rows: list[Any]) -> None:
    """Mark the quantities, just saved, whose totals are below what trucks have already taken."""
    quantities = [row for row in rows if isinstance(row, Stock | Demand | Order)]
    for row, warning in zip(quantities, warnings(quantities), strict=True):
        vars(row)["warning"] = warning


def _as_object(data: Any) -> Mapping[str, Any]:
    if not isinstance(data, Mapping):
        raise invalid([Detail("", "invalid", "Expected a JSON object. To write many rows, use batch/.")])
    return data
