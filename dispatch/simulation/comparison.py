"""The same day played three ways, to see what replanning earns."""

from typing import Any

from dispatch.simulation.play import Setup, Way, play


def gain_percent(static_profit: float, replanned_profit: float) -> float | None:
    """The paper's Eq. 17. It means nothing for a day that makes no profit."""
    return 100 * (replanned_profit - static_profit) / replanned_profit if replanned_profit > 0 else None


def compare(setup: Setup) -> dict[str, Any]:
    played = {way: play(setup, way) for way in Way}
    replanned = played[Way.REPLANNED]
    gain = gain_percent(played[Way.STATIC].profit, replanned.profit)
    violations = [f"{way}: {violation}" for way, day in played.items() for violation in day.violations]
    return {
        **{f"{way}_profit": round(day.profit, 2) for way, day in played.items()},
        **{f"{way}_unserved_tonnes": day.unserved_kg / 1000 for way, day in played.items()},
        "gain_percent": None if gain is None else round(gain, 3),
        "reroutes_per_truck": round(replanned.reroutes / max(1, len(setup.problem.trucks)), 3),
        "solves": replanned.solves,
        "violations": len(violations),
        "violation_messages": violations,
    }
