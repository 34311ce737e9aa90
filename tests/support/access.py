"""The scene and the machinery for the access table: who tries a door, and what counts as getting in."""

import json
import re
from copy import deepcopy
from io import BytesIO
from typing import Any, NamedTuple
from zipfile import ZipFile

from django.contrib.auth.models import User
from django.contrib.contenttypes.models import ContentType
from django.core.files.base import ContentFile
from django.db import connection, transaction
from django.test import Client

from dispatch.models import Change, Leg, Load, Plan, Site, SiteHours, Solve, Stock
from dispatch.services import edits, tokens

METRICS_TOKEN = "for the scraper"
# The mill's stock, its order and the depot's demand, in kg or in tonnes; and their price.
QUANTITIES = re.compile(r"\b(7[.,]?777|6[.,]?666|8[.,]?888)\b")
PRICE = re.compile(r"\b987\.65\b")
_WRITE = re.compile(r'(?:INSERT(?: OR \w+)? INTO|UPDATE|DELETE FROM) "(\w+)"')
_BOOKKEEPING = {"django_session", "dispatch_apiusage"}
# Django's admin sends those who ask for a row that is not theirs to its front page.
_TURNED_AWAY = re.compile(r"/admin/login/|/driver/sign-in/|/admin/$")


class Door(NamedTuple):
    method: str
    url: str
    who: set[str]
    data: Any = None
    # Set for a write that succeeds, so that getting in means that the database changed.
    writes: bool = False


class Outcome(NamedTuple):
    status: int
    refused: bool
    wrote: bool
    text: str


def people_of(office):
    """Everybody who can sign in. The mill, the quarry, the depot and truck T1 own the scene's rows."""
    pit = Site.objects.create(code="pit", name="Pit", kind="supplier", lat=16.5, lon=102.5)
    office.shift = office.truck()
    sites = {"producer": office.mill, "supplier": office.quarry, "depot": office.depot}
    sites |= {"other producer": office.works, "other supplier": pit, "other depot": office.port}
    return {name: office.staff(site) for name, site in sites.items()} | {
        "no role": User.objects.create(username="no-role", is_staff=True),
        "driver": office.shift.driver.user,
        "other driver": office.truck("T2", starts="17:59").driver.user,
        "dispatcher": office.dispatcher(),
        "administrator": User.objects.create_superuser("administrator"),
    }


def clients_of(people):
    clients = {name: Client() for name in ["nobody", *people]}
    for name, user in people.items():
        clients[name].force_login(user)
    secrets = {"token": tokens.issue(people["dispatcher"], "table", None)[1], "scraper": METRICS_TOKEN}
    return clients | {name: Client(headers={"Authorization": f"Bearer {s}"}) for name, s in secrets.items()}


def set_scene(office, people):
    """A live day with one row of every kind. Returns what the table's URLs and forms name."""
    stock, demand, order = (
        office.stock(office.mill, 7.777),
        office.demand(8.888),
        office.order(office.mill, 6.666),
    )
    edits.save(hours := SiteHours(day=office.day, site=office.mill, closes_min=1400), None)
    office.plan()
    office.work(office.shift)
    report = office.work(office.shift)
    assert report.site == office.mill
    report.photo.save("ticket.jpg", ContentFile(b"ticket"))
    for need in (demand, order):
        office.edit(need, value_per_tonne=987.65)
    for source in (stock, order):
        type(source).objects.update(suspended=True)
    shift, token = office.shift, tokens.issue(people["producer"], "plant", None)[0]
    rows = {"stock": stock, "demand": demand, "order": order, "sitehours": hours, "report": report}
    rows |= {"shift": shift, "truck": shift.truck, "driver": shift.driver, "apitoken": token}
    rows |= {
        "day": office.day,
        "site": office.mill,
        "person": people["producer"],
        "admin": people["administrator"],
    }
    rows |= {model._meta.model_name: model.objects.first() for model in (Leg, Plan, Solve, Load, Change)}
    others = {
        "on": office.day.date,
        "uid": report.uid,
        "stock_type": ContentType.objects.get_for_model(Stock).pk,
    }
    return {name: row.pk for name, row in rows.items()} | others


class _Writes(list):
    """Watches the queries, and lists the tables whose changes were not rolled back."""

    def __call__(self, execute, sql, params, many, context):
        result = execute(sql, params, many, context)
        if sql.startswith("SAVEPOINT"):
            self.append(sql)
        elif sql.startswith("ROLLBACK TO "):
            del self[self.index(sql.removeprefix("ROLLBACK TO ")) + 1 :]
        elif (write := _WRITE.match(sql)) and (context["cursor"].rowcount or sql.startswith("INSERT")):
            self.append(write[1])
        return result

    @property
    def lasting(self):
        return {table for table in self if not table.startswith("SAVEPOINT")} - _BOOKKEEPING


def knock(client, door, names):
    """Try a door, and then undo whatever happened."""
    writes, cookies = _Writes(), deepcopy(client.cookies)
    with transaction.atomic():
        with connection.execute_wrapper(writes):
            response = _send(client, door, names)
        transaction.set_rollback(True)
    client.cookies = cookies
    refused = response.status_code in {401, 403, 404, 405} or _TURNED_AWAY.match(response.get("Location", ""))
    return Outcome(response.status_code, bool(refused), bool(writes.lasting), _text(response.content))


def _send(client, door, names):
    url = door.url.format(**names)
    if door.method == "POST" and not url.startswith("/api/"):
        return client.post(
            url, {name: str(value).format(**names) for name, value in (door.data or {}).items()}
        )
    body = "" if door.data is None else json.dumps(door.data)
    return client.generic(door.method, url, body, "application/json")


def _text(content):
    if content.startswith(b"PK"):
        with ZipFile(BytesIO(content)) as workbook:
            content = b"".join(workbook.read(name) for name in workbook.namelist() if "theme" not in name)
    return content.decode(errors="replace")
