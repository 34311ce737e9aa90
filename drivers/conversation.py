"""One phone's side of its socket: the answer to each thing it sends."""

import time
from collections.abc import Callable

from django.utils import translation
from django.utils.translation import gettext as _

from dispatch.errors import Refused
from dispatch.live.truck import LiveTruck
from dispatch.models import Driver
from dispatch.services import reports
from dispatch.services.changing import DayChange
from drivers import census, messages, phones, positions
from drivers.briefing import Json, time_now
from drivers.models import Phone
from drivers.screen import Moment, Screen


class SignedOut(Exception):
    """The phone was revoked, its session ended, or its driver is no longer active."""


class Conversation:
    """Each public method returns the messages to send back."""

    def __init__(self, session_key: str, language: str) -> None:
        self._session_key = session_key
        phone = self._phone()
        self.driver_id: int = phone.driver_id
        self._phone_id: int = phone.pk
        self._language = language
        self._fixes = positions.FixTimer()
        self.screen = Screen(phone.pk)

    def answer(self, message: Json) -> list[Json]:
        handlers: dict[str, Callable[[Json], list[Json]]] = {
            "report": lambda message: self._take(message, self._report),
            "acknowledge": lambda message: self._take(message, self._acknowledge),
            "position": self._position_if_signed_in,
            "forget_position": lambda message: self._take(message, self._forget_position),
            "ping": lambda _message: [*self.catch_up(), _pong()],
            "sync": lambda _message: [*self.news(), _pong()],
        }
        handler = handlers.get(str(message.get("type")))
        if handler is None:
            return [_error("unknown_type", f"type must be one of: {', '.join(handlers)}.")]
        with translation.override(self._language):
            return handler(message)

    def answer_at_once(self, message: Json) -> list[Json] | None:
        """The answer to a heartbeat or position that needs no query, as nearly all do. Otherwise None."""
        latest, kind = census.fresh(), message.get("type")
        if latest and kind == "position" and self._phone_id in latest.phones:
            return self._position(message)
        return [_pong()] if latest and kind == "ping" and self.screen.is_current(latest) else None

    def catch_up(self) -> list[Json]:
        """Like `news`, but it reads the day only if the census says that it may have changed."""
        return [] if self.screen.is_current(census.current()) else self.news()

    def news(self) -> list[Json]:
        """The driver's day, unless the phone already shows exactly that."""
        since = Moment.now()
        return self.screen.refresh(self._phone().driver, since)

    def _phone(self) -> Phone:
        phone = phones.of_session(self._session_key)
        if phone is None:
            raise SignedOut
        return phone

    # What the phone queues

    def _take(self, message: Json, act: Callable[[Driver, Json], DayChange | None]) -> list[Json]:
        """The day goes first, so a phone that has the receipt also has the result."""
        since = Moment.now()
        driver, uid, change = self._phone().driver, message.get("uid"), None
        receipt: Json = {"type": "receipt", "uid": uid if isinstance(uid, str) else None, "ok": True}
        try:
            change = act(driver, message)
        except Refused as refusal:
            receipt |= {"ok": False, "message": str(refusal)}
        return [*self.screen.refresh(driver, since, change), receipt]

    def _report(self, driver: Driver, message: Json) -> DayChange:
        fields = messages.checked(messages.REPORT, message)
        tap = messages.to_tap(fields)
        with reports.reporting(self._day_of(driver, fields["shift"]), driver.user) as change:
            reports.record_tap(change, _own_truck(change, driver, fields["shift"]), tap)
        return change

    def _acknowledge(self, driver: Driver, message: Json) -> DayChange:
        fields = messages.checked(messages.ACKNOWLEDGE, message)
        with reports.reporting(self._day_of(driver, fields["shift"]), driver.user) as change:
            truck = _own_truck(change, driver, fields["shift"])
            reports.record_acknowledgement(change, truck, fields["briefing"])
        return change

    def _day_of(self, driver: Driver, shift_id: int) -> int:
        if self.screen.shows(shift_id):
            return self.screen.day_id
        shift = driver.shifts.filter(pk=shift_id).first()
        if shift is None:
            raise _not_theirs()
        return shift.day_id

    # Positions

    def _position_if_signed_in(self, message: Json) -> list[Json]:
        return [*self.catch_up(), *self._position(message)]

    def _position(self, message: Json) -> list[Json]:
        try:
            fix = messages.checked(messages.POSITION, message)
        except Refused as refusal:
            return [_error("malformed", str(refusal))]
        at, shift = self._fixes.date(fix, time.time() * 1000), self.screen.shift
        if at and shift and positions.is_on_shift(shift):
            positions.record_later(shift["id"], fix, at)
        return []

    def _forget_position(self, driver: Driver, _message: Json) -> None:
        positions.forget(driver.pk)


def _own_truck(change: DayChange, driver: Driver, shift_id: int) -> LiveTruck:
    truck = change.truck(shift_id)
    if truck.shift.driver_id != driver.pk:
        raise _not_theirs()
    return truck


def _not_theirs() -> Refused:
    return Refused(_("That shift is not yours. Tell the dispatcher what you did."))


def _pong() -> Json:
    return {"type": "pong", **time_now()}


def _error(code: str, message: str) -> Json:
    return {"type": "error", "code": code, "message": message}
