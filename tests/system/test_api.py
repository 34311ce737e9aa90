import os
import re
import subprocess
import sys
from pathlib import Path

import pytest
from django.contrib.auth.models import User
from playwright.sync_api import expect

from dispatch.models import Site, Stock

ROOT = Path(__file__).parents[2]


@pytest.mark.usefixtures("transactional_db")
def test_the_walk_through_in_the_docs_prints_what_they_say(stack):
    # `serve` made this user, but the database is emptied between tests.
    User.objects.get_or_create(username="admin", defaults={"is_superuser": True})
    assert not Site.objects.exists()
    text = (ROOT / "docs/api.md").read_text()
    script, expected = ("".join(re.findall(rf"```{kind}\n(.*?)```", text, re.S)) for kind in ("sh", "text"))
    environment = {"PATH": f"{Path(sys.executable).parent}:{os.environ['PATH']}", "no_proxy": "127.0.0.1"}
    ran = subprocess.run(
        ["bash", "-e", "-o", "pipefail", "-c", script.replace("http://127.0.0.1:8000", stack.url)],
        cwd=ROOT,
        env=os.environ | environment | {"DJANGO_SETTINGS_MODULE": "dispatch.settings"},
        capture_output=True,
        text=True,
        timeout=180,
    )
    assert (ran.returncode, ran.stderr, ran.stdout) == (0, "", expected)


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
