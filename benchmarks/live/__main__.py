"""python -m benchmarks.live --trucks 320 --seconds 120 --json"""

import argparse
import json
import os
import signal
from contextlib import ExitStack
from importlib import import_module

import django

from benchmarks.installation import scratch_settings
from benchmarks.live.servers import Postgres

MOST_TRUCKS, MOST_SECONDS, MOST_ON_SQLITE = 10_000, 3600, 1000


def parse() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        "python -m benchmarks.live", description="Play a fleet on the real stack."
    )
    add = parser.add_argument
    add("--trucks", type=int, default=320)
    add("--seconds", type=float, default=120, help="how long to play (default: %(default)s)")
    add("--database", choices=["sqlite", "postgresql"], help=f"default: sqlite up to {MOST_ON_SQLITE} trucks")
    add(
        "--whole-day",
        action="store_true",
        help="play 06:00 to 19:00 in that time, tapping when a stop is due",
    )
    add("--quality", type=int, default=0, metavar="N", help="compare N published plans with a 10 s solve")
    add("--seed", type=int, default=1)
    add("--json", action="store_true")
    options = parser.parse_args()
    if not (
        1 <= options.trucks <= MOST_TRUCKS and 5 <= options.seconds <= MOST_SECONDS and options.seed >= 0
    ):
        parser.error(
            f"--trucks is from 1 to {MOST_TRUCKS}, --seconds from 5 to {MOST_SECONDS}, --seed from 0"
        )
    options.database = options.database or ("sqlite" if options.trucks <= MOST_ON_SQLITE else "postgresql")
    return options


def main() -> None:
    options = parse()
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    with ExitStack() as cleanup:
        # The day is played on a clock of its own, so it is mid-day at any hour.
        cleanup.enter_context(scratch_settings(BACKHAUL_DEMO_CLOCK="0,0,1"))
        if options.database == "postgresql":
            os.environ["DATABASE_URL"] = cleanup.enter_context(Postgres()).new_database("backhaul")
        django.setup()
        figures = import_module("benchmarks.live.run").run(options)
    if options.json:
        print(json.dumps(figures, indent=1))
    else:
        print("\n".join(f"{name:28} {value}" for name, value in figures.items()))


main()
