"""Who lands where, and that no path shows one site's rows to another."""

import pytest
from django.contrib import admin
from django.contrib.auth.models import User

from dispatch.models import Demand, Order, Site, Stock
from tests.support.pages import Page, browse, list_of, page_of

SECRETS = ["Works", "77.7", "4321"]


@pytest.fixture
def theirs(live):
    """The works' rows, which are none of the mill's business. Nor are prices."""
    live.order(live.mill, 1, value_per_tonne=4000)
    live.order(live.mill, 1, value_per_tonne=4321)
    return live.stock(live.works, 77.7), live.order(live.works, 77.7)


def post(page, url, data):
    token = {"csrfmiddlewaretoken": page.client.cookies["csrftoken"].value}
    return Page(page.client, page.client.post(url, data | token, follow=True))


def leaks(page):
    return [secret for secret in SECRETS if secret in page.text.replace(",", "") or f'"{secret}' in page.html]


def test_each_role_lands_where_its_work_is(live, client):
    landings = {
        live.dispatcher(): "/board/",
        live.staff(live.mill): "/admin/",
        live.shift.driver.user: "/driver/",
    }
    for user, url in landings.items():
        client.force_login(user)
        assert client.get("/").url == url


def test_an_account_without_a_role_is_told_so_and_can_sign_out(office):
    page = browse(User.objects.create(username="new", is_staff=True), "/")
    assert (page.status, page.url) == (403, "/admin/")
    assert "this account has no role" in page
    assert page.submit().go("/").url.startswith("/admin/login/")


def test_a_driver_is_pointed_back_to_the_route(live):
    page = browse(live.shift.driver.user, list_of(Stock))
    assert page.status == 403
    assert "signed in as a driver" in page


@pytest.mark.parametrize(
    ("site", "open_to_them"), [("mill", {Stock, Order}), ("quarry", {Order}), ("depot", {Demand})]
)
def test_staff_reach_only_their_kinds_of_list(office, site, open_to_them):
    page = browse(office.staff(office.sites[site]), "/")
    ours = [model for model in admin.site._registry if model._meta.app_label == "dispatch"]
    for url in ("", "1/history/", "1/change/"):
        answers = {model: page.go(list_of(model) + url).status for model in ours}
        assert {model for model, status in answers.items() if status != 403} == open_to_them
    may_add = {model for model in ours if page.go(f"{list_of(model)}add/").status != 403}
    assert may_add == (set() if site == "quarry" else open_to_them)


def test_no_page_shows_another_sites_rows_or_any_price(live, theirs):
    page = browse(live.staff(live.mill), "/")
    own = [live.the_stock, Order.objects.get(producer=live.mill)]
    queries = [
        "",
        "?on=all",
        "?q=Works",
        "?_popup=1",
        f"?producer__id__exact={live.works.pk}",
        "?_facets=1",
        "add/",
    ]
    urls = [
        "/admin/",
        "/admin/dispatch/",
        *(list_of(model) + query for model in (Stock, Order) for query in queries),
        *(page_of(row, view) for row in (*theirs, *own) for view in ("change", "history", "delete")),
        *(f"{page_of(row)}?_popup=1&_to_field=id" for row in theirs),
        f"{list_of(Site)}?_popup=1",
        page_of(live.works, "distances"),
        "/admin/autocomplete/?app_label=dispatch&model_name=order&field_name=producer",
    ]
    found = {url: leaks(page.go(url)) for url in urls}
    # The search box repeats what was typed into it.
    assert {url for url, leaked in found.items() if leaked} == {
        f"{list_of(m)}?q=Works" for m in (Stock, Order)
    }
    assert "Nothing here yet" in page.go(f"{list_of(Stock)}?q=Works")
    dispatcher = browse(live.dispatcher(), "/admin/")
    assert leaks(dispatcher.go(urls[-1])) == ["Works"]
    assert leaks(dispatcher.go(page_of(own[1], "history"))) == ["4321"]


def test_a_conflict_does_not_tell_staff_the_price_that_changed(live):
    page = browse(live.staff(live.depot), "/")
    live.edit(live.the_demand, value_per_tonne=4321)
    conflict = page.submit({"demand-kg": "5"}, "demand-form")
    assert "changed after you opened it" in conflict
    assert not leaks(conflict)


def test_nothing_posted_changes_or_names_another_sites_rows(live, theirs):
    stock, order = theirs
    page = browse(live.staff(live.mill), list_of(Stock))
    seen = {"seen": f"{stock.pk}:{stock.revision}", "seen_revision": stock.revision}
    chosen = {"_selected_action": stock.pk, **seen}
    answers = [
        post(page, page_of(stock), {"kg": "1", **seen}),
        post(page, page_of(stock, "delete"), {"post": "yes", **seen}),
        post(page, list_of(Stock), {"action": "delete_selected", "index": 0, **chosen}),
        post(page, list_of(Stock), {"action": "delete_selected", "post": "yes", **chosen}),
        post(page, list_of(Stock), {"action": "copy_to_next_day", "index": 0, **chosen}),
        page.submit({"form-0-id": stock.pk, "form-0-kg": "1"}),
        post(page, "/admin/", {"card": f"order-{order.pk}", f"order-{order.pk}-kg": "1"}),
    ]
    assert not any(map(leaks, answers))
    assert [row.kg for row in (*live.works.stocks.all(), *live.works.orders_placed.all())] == [77_700] * 2


def test_fields_that_are_not_theirs_are_ignored(live):
    order = live.order(live.mill, 5)
    extras = {"value_per_tonne": "1", "producer": live.works.pk, "seen_revision": order.revision}
    supplier = browse(live.staff(live.quarry), page_of(order))
    post(supplier, page_of(order), {"kg": "9", "available_kg": "2", **extras})
    order.refresh_from_db()
    assert (order.kg, order.available_kg, order.value_per_tonne, order.producer) == (
        5_000,
        2_000,
        500,
        live.mill,
    )
    assert supplier.go(page_of(order, "delete")).status == 403

    post(
        browse(live.staff(live.port), "/"),
        f"{list_of(Demand)}add/",
        {"on": live.day, "kg": 1, "depot": live.depot.pk},
    )
    assert live.port.demands.get().kg == 1_000
