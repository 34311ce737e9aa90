"""One phone's side of its socket: what it has been shown, and the answer to each thing it sends."""

import time
from collections.abc import Callable

from django.utils import translation
from django.utils.translation import gettext as _

from dispatch.errors import Refused
from dispatch.live.calendar import current_shift
from dispatch.models import Driver, Shift
from dispatch.services import reports
from drivers import census, messages, phones, positions
from drivers.briefing import Json, describe, time_now


class SignedOut(Exception):
    """The phone was revoked, its session ended, or its driver is no longer active."""


class Conversation:
    """Each public method returns the messages to send back."""

    def __init__(self, session_key: str, language: str) -> None:
        phone = phones.signed_in().filter(session=session_key).first()
        if phone is None:
            raise SignedOut
        self.driver_id: int = phone.driver_id
        self._phone_id: int = phone.pk
        self._language = language
        self._fixes = positions.FixTimer()
        self._shown: Json = {}
        self._mark: int | None = None
        self._version = (0, 0)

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
        return [_pong()] if latest and kind == "ping" and self._is_current(latest) else None

    def has_seen(self, version: list[int] | None) -> bool:
        """Whether the phone's day was read after the change that brought a day to this [id, version]."""
        return bool(version and version[0] == self._version[0] and version[1] <= self._version[1])

    def catch_up(self) -> list[Json]:
        """Like `news`, but it reads the day only if the census says that it may have changed."""
        latest = census.current()
        if self._is_current(latest):
            return []
        # The census is older than this reading, so whatever changes in between shows in the next one.
        news = self.news()
        self._mark = latest.mark(self._phone_id, self._shown)
        return news

    def news(self, driver: Driver | None = None) -> list[Json]:
        """The driver's day, unless the phone already shows exactly that."""
        driver = driver or self._driver()
        shift = current_shift(driver)
        day = describe(driver, shift)
        self._version = (shift.day_id, shift.day.version) if shift else (0, 0)
        if day == self._shown:
            return []
        self._shown = day
        return [{"type": "day", **day, **time_now()}]

    def _driver(self) -> Driver:
        phone = phones.signed_in().select_related("driver__user").filter(pk=self._phone_id).first()
        if phone is None:
            raise SignedOut
        return phone.driver

    def _is_current(self, latest: census.Census) -> bool:
        return self._mark is not None and self._mark == latest.mark(self._phone_id, self._shown)

    # What the phone queues

    def _take(self, message: Json, act: Callable[[Driver, Json], None]) -> list[Json]:
        """The day goes first, so a phone that has the receipt also has the result."""
        driver, uid = self._driver(), message.get("uid")
        receipt: Json = {"type": "receipt", "uid": uid if isinstance(uid, str) else None, "ok": True}
        try:
            act(driver, message)
        except Refused as refusal:
            receipt |= {"ok": False, "message": str(refusal)}
        return [*self.news(driver), receipt]

    def _report(self, driver: Driver, message: Json) -> None:
        fields = messages.checked(messages.REPORT, message)
        reports.submit(_own_shift(driver, fields["shift"]), messages.to_tap(fields), driver.user)

    def _acknowledge(self, driver: Driver, message: Json) -> None:
        fields = messages.checked(messages.ACKNOWLEDGE, message)
        reports.acknowledge(_own_shift(driver, fields["shift"]), fields["briefing"], driver.user)

    # Positions

    def _position_if_signed_in(self, message: Json) -> list[Json]:
        return [*self.catch_up(), *self._position(message)]

    def _position(self, message: Json) -> list[Json]:
        try:
            fix = messages.checked(messages.POSITION, message)
        except Refused as refusal:
            return [_error("malformed", str(refusal))]
        at, shift = self._fixes.date(fix, time.time() * 1000), self._shown["shift"]
        if at and positions.is_on_shift(shift):
            positions.record_later(shift["id"], fix, at)
        return []

    def _forget_position(self, driver: Driver, _message: Json) -> None:
        positions.forget(driver.pk)


def _own_shift(driver: Driver, shift_id: int) -> Shift:
    shift = driver.shifts.filter(pk=shift_id).first()
    if shift is None:
        raise Refused(_("That shift is not yours. Tell the dispatcher what you did."))
    return shift


def _pong() -> Json:
    return {"type": "pong", **time_now()}


def _error(code: str, message: str) -> Json:
    return {"type": "error", "code": code, "message": message}
