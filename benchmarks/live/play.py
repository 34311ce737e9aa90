"""The load: who sends what, and when."""

import asyncio
import time
from collections.abc import AsyncIterator, Awaitable, Callable, Sequence
from contextlib import asynccontextmanager
from itertools import count, cycle, islice

from benchmarks.live.browser import Browser
from benchmarks.live.office import Board, Clerk
from benchmarks.live.phone import Phone, Taps
from benchmarks.live.scene import Scene
from dispatch import clock
from dispatch.models import Demand, Order

BOARDS = 5
POSITION_S, PING_S, TAP_S, EDIT_S = 15, 15, 300, 5
PATIENCE_S = 180

Action = Callable[[], Awaitable[None]]


class Crowd:
    def __init__(self, scene: Scene, port: int, seed: int) -> None:
        office = Browser(port, scene.dispatcher)
        self.taps = Taps()
        self.phones = [Phone(Browser(port, cookie), self.taps) for cookie in scene.drivers]
        self._turns = cycle(self.phones)
        self.boards = [Board(office, str(scene.day)) for _ in range(BOARDS)]
        forms = [
            f"/admin/dispatch/{model._meta.model_name}/{row.pk}/change/"
            for model in (Demand, Order)
            for row in model.objects.order_by("pk")
        ]
        self.clerk = Clerk(office, forms, seed)

    @asynccontextmanager
    async def connected(self) -> AsyncIterator[None]:
        clients: list[Phone | Board] = [*self.boards, *self.phones]
        async with asyncio.TaskGroup() as group:
            tasks = [group.create_task(client.stay_connected()) for client in clients]
            tasks.append(group.create_task(in_turn([phone.ping for phone in self.phones], PING_S)))
            if not await until(lambda: self.is_online() and all(board.items for board in self.boards)):
                raise TimeoutError(f"Not every socket had connected after {PATIENCE_S} s.")
            self.taps.drops = 0
            yield
            for task in tasks:
                task.cancel()

    def is_online(self) -> bool:
        return all(phone.is_online for phone in self.phones)

    async def work(self, seconds: float, taps_when_due: bool) -> None:
        async def tap_if_due() -> None:
            for phone in self.phones:
                await phone.tap(if_due_by_ms=clock.now().timestamp() * 1000)

        await asyncio.gather(
            in_turn([phone.send_position for phone in self.phones], POSITION_S, seconds),
            in_turn([lambda: asyncio.to_thread(self.clerk.edit)], EDIT_S, seconds),
            in_turn([tap_if_due], 0.1, seconds)
            if taps_when_due
            else in_turn([self._tap], TAP_S / len(self.phones), seconds),
        )

    async def _tap(self) -> None:
        """A truck with no route has nothing to tap, so the next one takes its turn and the rate holds."""
        if phone := next((phone for phone in islice(self._turns, len(self.phones)) if phone.can_tap), None):
            await phone.tap()

    async def reconnect(self) -> float | None:
        """Cut every socket at once. Returns the seconds until every phone has its day again."""
        began = time.monotonic()
        clients: list[Phone | Board] = [*self.boards, *self.phones]
        for client in clients:
            client.lose_signal()
        return round(time.monotonic() - began, 1) if await until(self.is_online) else None


async def in_turn(actions: Sequence[Action], period_s: float, seconds: float = float("inf")) -> None:
    """Do each action once a period, evenly spread. The timetable does not slip when the server is slow."""
    began = time.monotonic()
    for number in count():
        due_s = number * period_s / len(actions)
        await asyncio.sleep(min(due_s, seconds) - (time.monotonic() - began))
        if due_s >= seconds:
            return
        await actions[number % len(actions)]()


async def until(condition: Callable[[], bool], seconds: float = PATIENCE_S) -> bool:
    deadline = time.monotonic() + seconds
    while not (holds := await asyncio.to_thread(condition)) and time.monotonic() < deadline:
        await asyncio.sleep(0.1)
    return holds
