"""How soon the board is usable with a fleet on the road, and what it then costs the browser.

python -m benchmarks.board [--trucks N]
"""

import argparse
import json
import os
import shutil
import statistics
import subprocess
import time
from datetime import UTC, datetime
from pathlib import Path

from playwright.sync_api import Browser, sync_playwright

from benchmarks.installation import MANAGE, scratch_settings, serving
from benchmarks.optimizer.generator import generate
from optimizer import dump_problem

OPENINGS, WATCH_S = 5, 10
MORNING = datetime(2026, 3, 2, 7, 30, tzinfo=UTC)
PASSWORD = "only for this scratch folder"
# Run by `manage.py shell`: wait for the plan, then send every truck with work on its way.
SET_OFF = """
import time
from dispatch.models import Change, Day
from dispatch.simulation.drivers import Drivers
while Change.objects.awaiting_solve().exists():
    time.sleep(0.1)
Drivers(Day.objects.get(), seed=1).act()
"""


def manage(*arguments: str) -> None:
    subprocess.run([*MANAGE, *arguments], check=True)


def sign_in(browser: Browser, url: str) -> list:
    with browser.new_context(base_url=url) as context:
        page = context.new_page()
        page.goto("/admin/login/?next=/healthz")
        page.fill("[name=username]", "admin")
        page.fill("[name=password]", PASSWORD)
        page.press("[name=password]", "Enter")
        page.wait_for_url("**/healthz")
        return context.cookies()


def open_board(browser: Browser, url: str, cookies: list, watch_s: int) -> tuple[float, float, float]:
    """With an empty cache: seconds until usable, CPU seconds by then, and the share of a core after."""
    with browser.new_context(viewport={"width": 1920, "height": 1080}) as context:
        context.add_cookies(cookies)
        page = context.new_page()
        tools = context.new_cdp_session(page)
        tools.send("Performance.enable", {"timeDomain": "threadTicks"})

        def cpu_s() -> float:
            return next(
                m["value"]
                for m in tools.send("Performance.getMetrics")["metrics"]
                if m["name"] == "TaskDuration"
            )

        page.goto(f"{url}/board/{MORNING.date()}/", wait_until="commit")
        usable_ms = page.evaluate(
            """new Promise((done) => (function look() {
                document.querySelector(".row .bar") ? done(performance.now()) : requestAnimationFrame(look);
            })())"""
        )
        opening_s = cpu_s()
        page.wait_for_timeout(1000 * watch_s)
        return usable_ms / 1000, opening_s, (cpu_s() - opening_s) / max(1, watch_s)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--trucks", type=int, default=320)
    problem = generate("day", parser.parse_args().trucks, seed=1)
    scratch = scratch_settings(
        BACKHAUL_ADMIN_PASSWORD=PASSWORD,
        BACKHAUL_TILE_URL="",
        BACKHAUL_TIME_ZONE="UTC",
        BACKHAUL_DEMO_CLOCK=f"{time.time()},{MORNING.timestamp()},1",
    )
    with scratch, serving() as port, sync_playwright() as playwright:
        url, file = f"http://127.0.0.1:{port}", Path(os.environ["BACKHAUL_DATA_DIR"], "problem.json")
        file.write_text(json.dumps(dump_problem(problem)))
        manage("load_problem", str(file), "--plan")
        manage("shell", "--verbosity=0", "--command", SET_OFF)
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        cookies = sign_in(browser, url)
        runs = [open_board(browser, url, cookies, 0) for _ in range(OPENINGS - 1)]
        runs.append(open_board(browser, url, cookies, WATCH_S))
    usable, opening, _ = (statistics.median(column) for column in zip(*runs, strict=True))
    print(f"Usable after {usable:.2f} s, with {opening:.2f} s of the page's CPU (medians of {OPENINGS}).")
    print(f"Then it takes {runs[-1][2]:.0%} of a core. The machine's load was {os.getloadavg()[0]:.1f}.")


if __name__ == "__main__":
    main()
