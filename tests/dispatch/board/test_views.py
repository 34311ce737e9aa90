"""Who may use the board, and how it answers bad requests."""

import re
from datetime import timedelta
from uuid import uuid4

import pytest
from django.contrib.auth.models import User
from django.core.exceptions import ImproperlyConfigured
from django.template.loader import render_to_string

from dispatch.board.controls import CONTROLS
from dispatch.models import Change, Day, Plan
from dispatch.services import days
from dispatch.tiles import tile_origins


def test_only_dispatchers_see_or_change_anything(office, t1, desk, client):
    pages = ["", "snapshot/", "report/", "report.xlsx", "report/hauls.csv", "sheets/", f"sheets/{t1.pk}/"]
    pages += [f"trucks/{t1.pk}/log/", f"plans/{Plan.objects.get().pk}/"]
    posts = ["open/", *(f"{step}/{name}/" for step in ("do", "preview") for name in CONTROLS)]
    assert {desk.get(page).status_code for page in pages} == {200}
    for user, status in [(office.staff(office.mill), 403), (t1.driver.user, 403), (None, 302)]:
        client.force_login(user) if user else client.logout()
        assert {desk.get(page).status_code for page in pages} == {status}
        assert {client.post(desk.url + path).status_code for path in posts} == {status}


def test_a_preview_prices_a_control_and_changes_nothing(office, t1, desk, django_capture_on_commit_callbacks):
    before, changes = desk.items(), Change.objects.count()
    with django_capture_on_commit_callbacks() as sent:
        effect = desk.post("preview", "take_out", truck=t1).json()
        closing = desk.post("preview", "close").json()

    assert (effect["before"]["profit"], effect["after"]["profit"], effect["after"]["unserved_kg"]) == (
        9200,
        0,
        10_000,
    )
    assert closing["remark"] == "What is left goes to 2026-03-03."
    assert (desk.items(), Change.objects.count(), Day.objects.count(), sent) == (before, changes, 1, [])


def test_a_board_cannot_act_on_another_days_truck(office, t1, desk):
    desk.url = f"/board/{days.open_day(office.day.date + timedelta(days=1))}/"
    refused = desk.post("do", "take_out", truck=t1)
    assert refused.json() == {"reasons": ["Truck: That is not part of this day, or no longer exists."]}
    assert desk.get(f"trucks/{t1.pk}/log/").status_code == 404


@pytest.mark.parametrize(
    ("control", "values", "words"),
    [
        ("add_haul", {"tonnes": "lots"}, "Tonnes: Enter tonnes as a number"),
        ("add_haul", {"tonnes": "11"}, "T1 carries from 1 kg to 10 t"),
        ("add_haul", {"tonnes": "1", "origin": "9" * 30}, "From: Select a valid choice"),
        ("remove_haul", {"haul": "nonsense"}, "no longer in the route"),
        ("settle", {"haul": "1-2-1", "way": "redirect"}, "Choose the site or the truck"),
        ("report", {"kind": "leave", "at": "23:00"}, "Time: That is in the future"),
        ("report", {"kind": "leave", "stop": "x"}, "not on any route"),
        ("report", {"kind": "done"}, "Give the weight"),
        ("report", {"kind": "undo"}, "Only the last report"),
        ("told", {"briefing": "7"}, "no route with that number"),
        ("close", {"into": "2026-03-01"}, "only be carried to a later day"),
        ("seen", {"alert": "x"}, "no longer on the board"),
        ("confirm", {}, "Say which stock or order"),
    ],
)
def test_bad_input_is_refused_with_its_cause(office, t1, desk, control, values, words):
    usual = {"truck": t1, "origin": office.mill, "destination": office.depot, "uid": uuid4()}
    refused = desk.post("do", control, **usual | values)
    assert refused.status_code == 422
    assert words in " ".join(refused.json()["reasons"])


def test_a_phoned_in_report_counts_once_at_the_time_given(office, t1, desk):
    office.at("06:30")
    for _ in range(2):
        desk.post("do", "report", truck=t1, uid="0" * 32, kind="leave", at="06:10")
    (entry,) = [e for e in desk.get(f"trucks/{t1.pk}/log/").json()["entries"] if e["report"]]
    assert (entry["minute"], entry["text"], entry["by"]) == (370, "T1 left for Mill", "dispatcher")
    assert desk.truck(t1)["drive"]["arrives_min"] == 410


def test_an_empty_installation_shows_the_steps_to_a_first_plan(admin_client):
    page = admin_client.get("/board/").text
    steps = re.findall(r'class="card" href="([^"]+)"', page)
    assert len(steps) == 6
    assert {admin_client.get(step).status_code for step in steps} == {200}
    assert ">Done<" not in page


def test_the_steps_give_way_to_the_board(office, desk):
    office.truck()
    assert desk.client.get("/board/").text.count(">Done<") == 3
    office.stock(office.mill, 10)
    office.demand(10)
    assert desk.client.get("/board/").url == desk.url


def test_looking_at_a_day_does_not_open_it(office, desk):
    assert "has not been opened" in desk.client.get("/board/2026-04-01/").text
    assert Day.objects.count() == 1
    assert desk.client.get("/board/2026-02-30/").status_code == 404


def test_error_pages_explain_and_lead_home(office, client):
    client.force_login(User.objects.create(username="nobody"))
    assert "The board is for dispatchers." in client.get("/board/").text
    assert "There is no such page" in client.get("/nowhere/").text
    assert 'href="/"' in render_to_string("500.html")


def test_the_policy_allows_just_the_tile_host():
    assert tile_origins("https://{s}.tiles.example/{z}/{x}/{y}.png") == ["https://*.tiles.example"]
    assert tile_origins("/tiles/{z}/{x}/{y}.png") == tile_origins("") == []
    with pytest.raises(ImproperlyConfigured, match="BACKHAUL_TILE_URL"):
        tile_origins("tiles.example")
