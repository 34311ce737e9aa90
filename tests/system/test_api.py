import os
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, suppress
from datetime import timedelta
from http.client import HTTPConnection
from pathlib import Path

import pytest
from django.utils import timezone
from playwright.sync_api import expect

from dispatch.models import ApiUsage, Change, Stock
from tests.support.api import Api
from tests.support.stack import Stack, eventually, free_port

ROOT = Path(__file__).parents[2]


def test_the_walk_through_in_the_docs_prints_what_they_say(tmp_path):
    text = (ROOT / "docs/api.md").read_text()
    script, expected = ("".join(re.findall(rf"```{kind}\n(.*?)```", text, re.S)) for kind in ("sh", "text"))
    # A new installation, with time enough to find the best route on a busy machine.
    fresh = {"BACKHAUL_DATA_DIR": str(tmp_path / "data"), "DATABASE_URL": "", "BACKHAUL_SOLVE_SECONDS": "4"}
    shell = {"PATH": f"{Path(sys.executable).parent}:{os.environ['PATH']}", "no_proxy": "127.0.0.1"}
    with Stack(tmp_path / "log", **fresh) as stack:
        ran = subprocess.run(
            ["bash", "-e", "-o", "pipefail", "-c", script.replace("http://127.0.0.1:8000", stack.url)],
            cwd=ROOT,
            env=os.environ | fresh | shell | {"DJANGO_SETTINGS_MODULE": "dispatch.settings"},
            capture_output=True,
            text=True,
            timeout=180,
        )
    assert (ran.returncode, ran.stderr) == (0, "")
    assert ran.stdout == expected


def test_the_docs_page_works_offline_under_the_csp_and_can_write(office, stack, visit):
    page = visit(office.staff(office.mill), "/api/v1/docs/#/stocks/stocks_update")
    operation = page.locator("#operations-stocks-stocks_update")
    operation.get_by_role("button", name="Try it out").click()
    operation.get_by_placeholder("producer").fill("mill")
    operation.locator("textarea").fill('{"kg": 4000}')
    operation.get_by_role("button", name="Execute").click()
    expect(operation.locator(".live-responses-table .response .response-col_status")).to_have_text("201")
    assert Stock.objects.get().kg == 4000
    fetched = page.evaluate("performance.getEntriesByType('resource').map((entry) => entry.name)")
    assert all(url.startswith(stack.url) for url in fetched)


def send(port, method, path, body=None, **headers):
    with suppress(ConnectionRefusedError), closing(HTTPConnection("127.0.0.1", port, timeout=60)) as web:
        web.request(method, f"/api/v1/{path}", body, {"Content-Type": "application/json", **headers})
        return web.getresponse().status
    return None


@pytest.fixture
def two_ports(stack):
    """The stack's web process and a second one, with the broker frozen."""
    port, broker = free_port(), stack.child("valkey")
    command = [
        sys.executable,
        "-m",
        "daphne",
        "-b",
        "127.0.0.1",
        "-p",
        str(port),
        "dispatch.asgi:application",
    ]
    with subprocess.Popen(
        command, cwd=ROOT, env=os.environ | {"DJANGO_SETTINGS_MODULE": "dispatch.settings"}
    ) as web:
        try:
            eventually(lambda: send(port, "GET", ""), 120)
            broker.suspend()
            yield [stack.port, port]
        finally:
            broker.resume()
            web.kill()


def test_keys_conditions_and_throttles_hold_across_processes_without_the_broker(office, two_ports, settings):
    token = {"Authorization": f"Bearer {Api(office.staff(office.mill)).secret}"}

    def at_once(method, path, body, headers):
        with ThreadPoolExecutor(8) as pool:
            return sorted(
                pool.map(
                    lambda n: send(two_ports[n % 2], method, path, body(n), **token, **headers), range(8)
                )
            )

    new, stock = '{"day": "today", "producer": "mill", "kg": 100}', "stocks/today/mill/"
    assert at_once("POST", "stocks/", lambda _: new, {"Idempotency-Key": "twins"}) == [201] * 8
    assert at_once("PUT", stock, '{{"kg": {}}}'.format, {"If-Match": '"1"'}) == [200] + [412] * 7
    assert at_once("PUT", stock, '{{"kg": 1{}}}'.format, {}) == [200] * 8
    assert Change.objects.filter(subject__startswith="stock:").count() == Stock.objects.get().revision == 10
    ApiUsage.objects.update(
        requests=settings.BACKHAUL_API_PER_MINUTE - 3, since=timezone.now() + timedelta(seconds=30)
    )
    assert at_once("GET", stock, lambda _: None, {}) == [200] * 3 + [429] * 5
