"""One run: set the scene, start `serve`, play, and add up."""

import asyncio
import gc
import sys
import time
from argparse import Namespace
from math import ceil
from typing import Any

from django.conf import settings
from django.core.management import call_command
from django.db.models import Count

from benchmarks.installation import serving
from benchmarks.live import audit
from benchmarks.live.meter import Meter
from benchmarks.live.play import EDIT_S, Crowd, in_turn, until
from benchmarks.live.scene import set_scene
from dispatch import clock
from dispatch.models import Day
from dispatch.stack.command import allow_many_sockets
from optimizer.solver import warm_up

DAWN_MIN, MID_DAY_MIN, DUSK_MIN = 6 * 60, 10 * 60, 19 * 60
SETTLE_S = 60
MEMORY_SAMPLES = 6


def run(options: Namespace) -> dict[str, Any]:
    start_min = DAWN_MIN - 15 if options.whole_day else MID_DAY_MIN
    speed = 60 * (DUSK_MIN - DAWN_MIN) / options.seconds if options.whole_day else 1
    _say(f"Planning for {options.trucks:,} trucks.")
    allow_many_sockets()
    warm_up()
    call_command("migrate", verbosity=0)
    scene = set_scene(options.trucks, options.seed, start_min)
    settings.BACKHAUL_DEMO_CLOCK = clock.demo_setting(scene.day.moment_of(start_min), speed)
    with serving(BACKHAUL_DEMO_CLOCK=settings.BACKHAUL_DEMO_CLOCK) as port:
        _say(f"Playing for {options.seconds:g} s.")
        figures, moments = asyncio.run(_play(Crowd(scene, port, options.seed), scene.day, options))
    if moments:
        _say("Solving the same moments for longer.")
        figures["quality_gap_percent"] = [moment.gaps_percent() for moment in moments]
    return {"trucks": options.trucks, "seconds": options.seconds, "database": options.database, **figures}


async def _play(crowd: Crowd, day: Day, options: Namespace) -> tuple[dict[str, Any], list[audit.Moment]]:
    async with crowd.connected():
        # A collection would stop every phone at once, and the pause would count against the server.
        gc.disable()
        meter, began = Meter(), time.monotonic()
        sampling = [lambda: asyncio.to_thread(meter.sample_memory)]
        await asyncio.gather(
            crowd.work(options.seconds, options.whole_day),
            in_turn(sampling, options.seconds / MEMORY_SAMPLES, options.seconds),
        )
        meter.sample_memory()
        usage = {"cores": meter.cores_used(time.monotonic() - began), "memory_mb": dict(meter.memory_mb)}
        await _settle(crowd, day)
        timings = await asyncio.to_thread(_timings, crowd, day)
        moments = [await _published_moment(crowd, day) for _ in range(options.quality)]
        reconnect_s = await crowd.reconnect()
        losses = await _settle(crowd, day)
    outcome = {"lost": sum(losses.values()), "lost_by_kind": losses, "reconnect_s": reconnect_s}
    return timings | outcome | usage, moments


async def _settle(crowd: Crowd, day: Day) -> dict[str, int]:
    """Wait for what is still on its way. Whatever has not come by then is lost."""
    deadline = time.monotonic() + SETTLE_S
    while any((losses := await asyncio.to_thread(audit.losses, crowd, day)).values()):
        if time.monotonic() > deadline:
            break
        await asyncio.sleep(2)
    return losses


async def _published_moment(crowd: Crowd, day: Day) -> audit.Moment:
    await crowd.work(EDIT_S, taps_when_due=False)
    await until(lambda: not day.changes.awaiting_solve().exists(), SETTLE_S)
    return await asyncio.to_thread(audit.Moment.of, day)


def _timings(crowd: Crowd, day: Day) -> dict[str, Any]:
    decisions, taps = list(audit.decision_seconds(crowd)), crowd.taps
    return {
        "edit_to_plan_p95_s": _percentile(decisions, 95),
        "edit_to_plan_p50_s": _percentile(decisions, 50),
        "arrival_to_route_p95_ms": _percentile(taps.arrival_ms, 95),
        "arrival_to_route_p50_ms": _percentile(taps.arrival_ms, 50),
        "any_tap_p95_ms": _percentile(taps.answer_ms, 95),
        "saving_p95_ms": _percentile(crowd.clerk.saving_ms, 95),
        "edits": len(crowd.clerk.saved_at),
        "taps": len(taps.answer_ms),
        "arrivals": len(taps.arrival_ms),
        "solves": dict(day.solves.values_list("outcome").annotate(Count("pk"))),
        "sockets_dropped": taps.drops,
        "board_snapshots": sum(board.snapshots for board in crowd.boards),
    }


def _percentile(values: list[float], percent: int) -> float | None:
    return round(sorted(values)[ceil(len(values) * percent / 100) - 1], 2) if values else None


def _say(text: str) -> None:
    print(text, file=sys.stderr, flush=True)
