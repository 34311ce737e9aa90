"""What must hold on all pages at once."""

import re

import pytest
from django.contrib import admin
from django.contrib.contenttypes.models import ContentType
from django.db import connection
from django.test.utils import CaptureQueriesContext

from dispatch.models import Change, Load, Plan, Report, Shift, Site, SiteHours, Solve, Stock
from dispatch.services import edits
from tests.support.pages import browse, list_of, page_of

RECORDS = [Plan, Solve, Report, Load, Change]


def office_urls():
    """Each list, and the page of its first row."""
    for model in admin.site._registry:
        yield list_of(model)
        if row := model.objects.order_by("pk").first():
            yield page_of(row)


@pytest.fixture
def busy(live):
    live.order(live.mill, 5)
    edits.save(SiteHours(day=live.day, site=live.mill, closes_min=1200), None)
    live.work(live.shift)
    return live


def test_o7_names_stay_text_and_no_page_needs_an_inline_script_or_style(busy):
    busy.edit(busy.mill, name="<b>A&B</b>")
    busy.edit(busy.shift.driver, name="<b>A&B</b>")
    busy.edit(busy.shift.truck, code="<b>A&B</b>")
    dispatcher, staff = browse(busy.dispatcher(), "/admin/"), browse(busy.staff(busy.mill), "/")
    views = [page_of(busy.mill, "history"), page_of(busy.mill, "delete"), page_of(busy.port, "distances")]
    pages = [
        dispatcher,
        staff,
        browse(busy.staff(busy.quarry), "/"),
        *map(dispatcher.go, [*office_urls(), *views]),
    ]
    for page in pages:
        assert page.status == 200, page.url
        assert "<b>A" not in page.html, page.url
        assert not re.search(r"<style|\sstyle=|\son\w+=\"|<script>", page.html), page.url
    assert sum("<b>A&B</b>" in page for page in pages) > 20


def test_query_counts_do_not_grow_with_the_fleet(busy):
    dispatcher, mill, depot = (
        browse(user, "/admin/") for user in (busy.dispatcher(), busy.staff(busy.mill), busy.staff(busy.depot))
    )
    ContentType.objects.get_for_models(Plan, Shift)

    def counts():
        urls = [*map(list_of, admin.site._registry), page_of(Plan.objects.last()), page_of(busy.shift)]
        for page, url in [(mill, "/admin/"), (depot, "/admin/"), *((dispatcher, url) for url in urls)]:
            with CaptureQueriesContext(connection) as queries:
                page.client.get(url)
            yield len(queries)

    few = list(counts())
    for number in range(4):
        plant = Site.objects.create(code=f"p{number}", name="Plant", kind="producer", lat=16.4, lon=102.2)
        busy.stock(plant, 60)
        busy.order(plant, 5)
        busy.staff(plant)
    busy.demand(200)
    shifts = [busy.truck(f"M{number}") for number in range(4)]
    busy.replan()
    for shift in filter(busy.planned, shifts):
        busy.work(shift)
    assert Load.objects.count() > 2
    assert list(counts()) == few


@pytest.mark.parametrize("model", RECORDS)
def test_records_are_read_only(busy, model):
    row = model.objects.first()
    page = browse(busy.dispatcher(), page_of(row))
    token = {"csrfmiddlewaretoken": page.client.cookies["csrftoken"].value, "post": "yes"}
    for url in (page_of(row), page_of(row, "delete"), f"{list_of(model)}add/"):
        assert page.client.post(url, token).status_code == 403


def test_a_plan_shows_its_routes_and_a_list_the_day_that_was_asked_for(live):
    page = browse(live.dispatcher(), page_of(Plan.objects.first()))
    assert "T1 06:40 Mill → Depot, 10 t" in page
    live.at("06:00+1")
    assert "Mill" not in page.go(list_of(Stock))
    for query in ("on=2026-03-02", "on=all"):
        assert "Mill" in page.go(f"{list_of(Stock)}?{query}")
