"""Tests with nothing left out: Daphne, a Celery worker, the scheduler, Valkey and Chromium."""

import os
import shutil
from pathlib import Path

import pytest
from django.conf import settings
from django.test import Client
from playwright.sync_api import Error, expect, sync_playwright

from tests.support.office import Office
from tests.support.stack import Stack

# Playwright's synchronous API runs an event loop, in which Django would refuse to query.
os.environ["DJANGO_ALLOW_ASYNC_UNSAFE"] = "1"
expect.set_options(timeout=20_000)

QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-quic", "--disable-sync"]


@pytest.fixture(scope="package")
def stack(django_db_setup, tmp_path_factory):
    """`manage.py serve` on the tests' own database, so that a test can set the scene through the ORM."""
    with Stack(tmp_path_factory.mktemp("stack") / "log") as stack:
        yield stack


@pytest.fixture
def office(stack, transactional_db):
    """The small operation on the real clock, where it is between 09:00 and 10:30. The worker plans."""
    return Office()


@pytest.fixture(scope="package")
def browser():
    with sync_playwright() as playwright:
        installed = filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome"]))
        path = next(installed, playwright.chromium.executable_path)
        try:
            browser = playwright.chromium.launch(executable_path=path, args=QUIET)
        except Error:
            if os.environ.get("CI") or Path(path).exists():
                raise
            pytest.skip("Chromium is not installed")
        yield browser
        browser.close()


@pytest.fixture
def visit(browser, stack):
    """Open a page in a browser of its own, signed in as `user`. A script error fails the test."""
    contexts, errors = [], []

    def visit(user, path, **options):
        context = browser.new_context(base_url=stack.url, **options)
        contexts.append(context)
        if user:
            client = Client()
            client.force_login(user)
            name = settings.SESSION_COOKIE_NAME
            context.add_cookies([{"name": name, "value": client.cookies[name].value, "url": stack.url}])
        page = context.new_page()
        page.on("pageerror", errors.append)
        page.on("console", lambda line: "Content Security Policy" in line.text and errors.append(line.text))
        page.goto(path)
        return page

    yield visit
    for context in contexts:
        context.close()
    assert not errors
