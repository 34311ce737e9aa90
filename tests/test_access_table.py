"""Who gets through every door: each URL, API operation, bulk action and socket, tried by everybody.

A new route fails `test_every_route_is_in_the_table` until it has a line here.
"""

from collections import defaultdict
from uuid import uuid4

import pytest
from asgiref.sync import async_to_sync
from channels.testing import WebsocketCommunicator
from django.conf import settings
from django.contrib import admin
from django.urls import get_resolver, resolve

from dispatch import asgi
from dispatch.board.controls import CONTROLS
from dispatch.sheets.tables import TABLES
from tests.support import access
from tests.support.access import Door

# "token" has a dispatcher's API token and no session. "scraper" has the token for /metrics.
DISPATCHERS = {"dispatcher", "administrator"}
DRIVERS = {"driver", "other driver"}
PRODUCERS, SUPPLIERS, DEPOTS = ({kind, f"other {kind}"} for kind in ("producer", "supplier", "depot"))
STAFF = PRODUCERS | SUPPLIERS | DEPOTS
OFFICE = DISPATCHERS | STAFF
SIGNED_IN = OFFICE | DRIVERS | {"no role"}
EVERYBODY = SIGNED_IN | {"nobody", "token", "scraper"}
OUTSIDERS = EVERYBODY - DISPATCHERS - {"token", "producer", "supplier", "depot", "driver"}

# For each quantity: who has such a list, who sees the scene's row, and who may add and delete.
QUANTITIES = {
    "stock": (PRODUCERS, {"producer"}, PRODUCERS),
    "demand": (DEPOTS, {"depot"}, DEPOTS),
    "order": (PRODUCERS | SUPPLIERS, {"producer", "supplier"}, PRODUCERS),
}
MASTER_DATA = ["site", "leg", "truck", "driver", "day", "shift", "sitehours"]
RECORDS = ["plan", "solve", "report", "load", "change"]
NONE = set()


def get(url, who):
    return Door("GET", url, who)


def post(url, who, data=None, writes=False):
    return Door("POST", url, who, data, writes)


def general_doors():
    yield get("/", DISPATCHERS | DRIVERS)  # The others are sent on to admin.
    yield get("/healthz", EVERYBODY)
    yield get("/metrics", {"scraper"})
    yield get("/demo/dispatcher/0123456789abcdef0123/", NONE)
    yield get("/media/photos/", NONE)


def driver_doors():
    yield from (get(f"/driver/{page}", DRIVERS) for page in ("", "worker.js", "session/"))
    yield post("/driver/sign-out/", DRIVERS)
    yield get("/driver/sign-in/", EVERYBODY)
    yield get("/driver/photo/{uid}/", DISPATCHERS | {"driver", "producer"})
    yield Door("PUT", "/driver/photo/{uid}/", {"driver"})
    yield get("/driver/access/{driver}/", DISPATCHERS)
    yield post("/driver/access/{driver}/", DISPATCHERS, {"issue": ""}, writes=True)


def board_doors():
    yield get("/board/", DISPATCHERS)
    pages = ["", "snapshot/", "trucks/{shift}/log/", "plans/{plan}/", "sheets/", "sheets/{shift}/"]
    for page in (*pages, "report/", "report.xlsx", "report/needs.csv"):
        yield get("/board/{on}/" + page, DISPATCHERS)
    yield post("/board/2026-03-09/open/", DISPATCHERS, writes=True)
    for control in CONTROLS:
        yield from (post(f"/board/{{on}}/{how}/{control}/", DISPATCHERS) for how in ("preview", "do"))


def sheet_doors():
    yield from (get(url, OFFICE) for url in ("/sheets/", "/sheets/all/export.xlsx"))
    for name in TABLES:
        who = DISPATCHERS | QUANTITIES.get(name.removesuffix("s"), [NONE])[0]
        yield from (
            get(f"/sheets/{name}/{file}", who) for file in ("export.csv", "export.xlsx", "template.csv")
        )
        yield post(f"/sheets/{name}/import/", who)
        yield get(f"/sheets/{name}/import/{uuid4()}/", who)


def admin_doors():
    yield get("/admin/login/?next=/", EVERYBODY - OFFICE)  # The others are sent on to the front page.
    yield post("/admin/logout/", NONE)  # Everybody ends at the sign-in page.
    for page in ("", "jsi18n/", "password_change/", "password_change/done/"):
        yield get(f"/admin/{page}", OFFICE)
    yield get("/admin/day/{on}/", STAFF)
    yield from (
        get(f"/admin/{page}", NONE) for page in ("dispatch/", "auth/user/", "r/{stock_type}/{stock}/")
    )
    yield get("/admin/dispatch/site/{site}/distances/", DISPATCHERS)
    yield post("/admin/dispatch/person/{admin}/delete/", NONE, {"post": "yes"})
    for model, field in [
        ("order", "producer"),
        ("order", "supplier"),
        ("shift", "truck"),
        ("truck", "driver"),
    ]:
        yield get(
            f"/admin/autocomplete/?app_label=dispatch&model_name={model}&field_name={field}", DISPATCHERS
        )
    for model in (*MASTER_DATA, "person"):
        yield from model_doors(model, DISPATCHERS, DISPATCHERS, DISPATCHERS, DISPATCHERS)
    for model in RECORDS:
        yield from model_doors(model, DISPATCHERS, DISPATCHERS, NONE, NONE)
    yield from model_doors("apitoken", DISPATCHERS, DISPATCHERS, DISPATCHERS, NONE)
    for model, roles in QUANTITIES.items():
        lists, sees, adds = (DISPATCHERS | who for who in roles)
        yield from model_doors(model, lists, sees, adds, sees & adds)
        yield get(f"/admin/dispatch/{model}/?on=all&q=mill", lists)
        # A stale edit is told what happened in the meantime.
        stale = {"seen_revision": 1, "kg": 1, "available_kg": 1}
        yield post(f"/admin/dispatch/{model}/{{{model}}}/change/", sees, stale)


def model_doors(model, lists, sees, adds, deletes):
    rows, row = f"/admin/dispatch/{model}/", f"/admin/dispatch/{model}/{{{model}}}/"
    yield from (get(rows, lists), get(f"{rows}add/", adds), get(f"{row}delete/", deletes))
    yield from (get(row + page, sees) for page in ("change/", "history/"))
    # Django redirects this old form of address to change/ without looking the row up.
    yield get(row, OFFICE)


def action_doors():
    def action(model, name, who, writes=True, **more):
        return post(
            f"/admin/dispatch/{model}/",
            who,
            {"action": name, "_selected_action": f"{{{model}}}", **more},
            writes,
        )

    yield action("apitoken", "revoke", DISPATCHERS)
    yield action("apitoken", "delete_selected", NONE, post="yes")
    yield from (action(model, "delete_selected", DISPATCHERS, writes=False) for model in MASTER_DATA)
    for model, (_, sees, adds) in QUANTITIES.items():
        seen, owners = f"{{{model}}}:{1 if model == 'stock' else 2}", DISPATCHERS | (sees & adds)
        yield action(model, "delete_selected", owners, post="yes", seen=seen)
        yield action(model, "copy_to_next_day", owners)
        yield action(model, "copy_to_next_day", owners, select_across=1)
        if model != "demand":
            yield action(model, "confirm_totals", DISPATCHERS | sees)


def api_doors():
    def door(method, path, staff=NONE, data=None, writes=False):
        return Door(method, f"/api/v1/{path}", DISPATCHERS | {"token"} | staff, data, writes)

    yield from (door("GET", path, STAFF) for path in ("", "schema/"))
    yield from (get("/api/v1/docs/", OFFICE), get("/api/v2/", NONE))
    stock = {"day": "today", "producer": "mill", "kg": 1}
    yield door("POST", "batch/", {"producer"}, {"stocks": [stock]}, writes=True)
    rows = {"sites": "mill", "legs": "mill/port", "trucks": "T1", "drivers": "T1", "days": "today"}
    for name, key in (rows | {"shifts": "today/T1", "hours": "today/mill"}).items():
        yield from (door(method, f"{name}/") for method in ("GET", "POST"))
        yield from (door(method, f"{name}/{key}/") for method in ("GET", "PUT", "PATCH", "DELETE"))
    sites = {"stock": {"producer": "mill"}, "demand": {"depot": "depot"}}
    for model, key in (sites | {"order": {"supplier": "quarry", "producer": "mill"}}).items():
        (lists, sees, adds), row = QUANTITIES[model], f"{model}s/today/{'/'.join(key.values())}/"
        yield door("GET", f"{model}s/", lists)
        yield door("POST", f"{model}s/", sees & adds, {"day": "2026-03-03", "kg": 1, **key})
        yield from (door("GET", row + part, sees) for part in ("", "progress/"))
        yield from (
            door(method, row, sees & adds, {"kg": 1}, writes=True) for method in ("PUT", "PATCH", "DELETE")
        )
        if model != "demand":
            yield door("POST", f"{row}confirm/", sees, writes=True)
    yield door("PATCH", "orders/today/quarry/mill/", {"supplier"}, {"available_kg": 1}, writes=True)
    reads = [
        "days/today/figures/",
        "days/today/problem/",
        "routes/today/",
        "routes/today/T1/",
        "loads/",
        "changes/",
    ]
    reads += [
        "plans/",
        "plans/{plan}/",
        "plans/{plan}/routes/",
        "solves/",
        "solves/{solve}/",
        "reports/",
        "reports/{uid}/",
    ]
    posts = ["days/today/plan/", "days/today/close/", "days/today/problem/", "routes/today/T1/acknowledge/"]
    posts += ["plans/{plan}/approve/", "plans/{plan}/reject/", "reports/"]
    yield from (door("GET", path) for path in reads)
    yield from (door("POST", path) for path in posts)


PARTS = [general_doors, driver_doors, board_doors, sheet_doors, admin_doors, action_doors, api_doors]
SOCKETS = {"ws/board/<board_date:on>/": DISPATCHERS, "ws/driver/": DRIVERS}


@pytest.fixture
def people(office, settings):
    settings.BACKHAUL_METRICS_TOKEN = access.METRICS_TOKEN
    return access.people_of(office)


def faults_at(door, name, outcome):
    got_in = outcome.wrote if door.writes else not outcome.refused
    if got_in != (name in door.who) or (outcome.status >= 500 and door.url != "/healthz"):
        yield f"{'let in' if got_in else 'kept out'} with {outcome.status}"
    if outcome.wrote and name not in door.who and "logout" not in door.url:
        yield "changed the database"
    if name in OUTSIDERS - {"scraper"} and access.QUANTITIES.search(outcome.text):
        yield "saw another site's quantity"
    if name not in DISPATCHERS | {"token"} and access.PRICE.search(outcome.text):
        yield "saw a price"


@pytest.mark.parametrize("doors", PARTS)
def test_each_door_opens_to_its_own_people_only(office, people, doors):
    names, clients, faults = access.set_scene(office, people), access.clients_of(people), defaultdict(list)
    assert clients.keys() == EVERYBODY
    for door in doors():
        for name, client in clients.items():
            for fault in faults_at(door, name, access.knock(client, door, names)):
                faults[f"{door.method} {door.url} {door.data or ''}: {fault}"].append(name)
    assert not faults, "\n".join(f"{fault}: {', '.join(who)}" for fault, who in faults.items())


@pytest.mark.parametrize("url", ["/admin/dispatch/order/", "/sheets/all/export.xlsx", "/api/v1/orders/"])
def test_the_table_would_notice_a_quantity_or_a_price(office, people, url):
    names = access.set_scene(office, people)
    client, door = (
        access.clients_of(people)["dispatcher"],
        get(url.replace("order/", "order/{order}/change/"), NONE),
    )
    faults = list(faults_at(door, "other producer", access.knock(client, door, names)))
    assert faults == ["let in with 200", "saw another site's quantity", "saw a price"]


@pytest.mark.parametrize(
    ("name", "query"),
    [("producer", "order/?value_per_tonne__gt=900"), ("dispatcher", "person/?password__startswith=p")],
)
def test_a_list_cannot_be_filtered_by_what_it_hides(people, name, query):
    assert access.clients_of(people)[name].get(f"/admin/dispatch/{query}").status_code == 400


def operations(view, route, methods=None):
    """An API route counts once for each of its methods."""
    offered = getattr(view, "actions", {"any": None}).keys() - {"head"}
    return {(route, method) for method in offered if methods is None or method in {"any", *methods}}


def all_operations(patterns, prefix=""):
    for pattern in patterns:
        route = prefix + str(pattern.pattern).removeprefix("^")
        if hasattr(pattern, "url_patterns"):
            yield from all_operations(pattern.url_patterns, route)
        else:
            yield from operations(pattern.callback, route)


def test_every_route_is_in_the_table():
    names, tried = defaultdict(lambda: 1, on="2026-03-02", uid=uuid4()), set()
    for door in (door for doors in PARTS for door in doors()):
        if not door.url.startswith(("/demo/", "/media/")):
            match = resolve(door.url.format_map(names).partition("?")[0])
            tried |= operations(match.func, match.route, [door.method.lower()])
    assert set(all_operations(get_resolver().url_patterns)) == tried
    assert {str(pattern.pattern) for pattern in asgi.socket_patterns} == SOCKETS.keys()
    offered = {
        (f"/admin/dispatch/{model._meta.model_name}/", name)
        for model, pages in admin.site._registry.items()
        for _, name, _ in (pages._get_base_actions() if pages.actions is not None else ())
    }
    assert offered == {(door.url, door.data["action"]) for door in action_doors()}


@async_to_sync
async def connects(path, client, origin):
    cookie = client.cookies.get(settings.SESSION_COOKIE_NAME)
    headers = {
        "host": "localhost:8000",
        "origin": origin,
        "cookie": cookie and f"{cookie.key}={cookie.value}",
    }
    headers["authorization"] = client.defaults.get("HTTP_AUTHORIZATION")
    socket = WebsocketCommunicator(
        asgi.application, path, [(k.encode(), v.encode()) for k, v in headers.items() if v]
    )
    connected, _ = await socket.connect(30)
    if connected:
        await socket.receive_from(30)
    await socket.disconnect(timeout=30)
    return connected


@pytest.mark.django_db(transaction=True)
@pytest.mark.parametrize(("route", "who"), SOCKETS.items())
def test_each_socket_opens_to_its_own_people_on_our_own_pages(office, people, settings, route, who):
    settings.CHANNEL_LAYERS = {"default": {"BACKEND": "channels.layers.InMemoryChannelLayer"}}
    path, clients = "/" + route.replace("<board_date:on>", str(office.day)), access.clients_of(people)
    assert {
        name for name, client in clients.items() if connects(path, client, "http://localhost:8000")
    } == who
    for origin in (None, "null", "http://elsewhere.example", "http://localhost:9000"):
        assert not any(connects(path, clients[name], origin) for name in who), origin
