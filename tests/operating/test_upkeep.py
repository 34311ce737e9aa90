"""Metrics and pruning."""

from prometheus_client.parser import text_string_to_metric_families

from dispatch.board import store
from dispatch.models import Briefing, Change, Day, Load, Plan, Report, Solve
from dispatch.services import days
from dispatch.services.pruning import prune

TOKEN = "a-token-for-the-scraper"


def work_a_day(office):
    shift = office.truck()
    office.stock(office.mill, 100)
    office.demand(10)
    office.plan()
    for tonnes in (20, 30):
        office.demand(tonnes)
        office.replan()
    office.finish(shift)


def test_metrics_need_the_token(client, db, settings):
    assert client.get("/metrics", headers={"Authorization": "Bearer "}).status_code == 404
    settings.BACKHAUL_METRICS_TOKEN = TOKEN
    assert client.get("/metrics").status_code == 401
    assert client.get("/metrics", headers={"Authorization": f"Bearer {TOKEN}x"}).status_code == 401


def test_metrics_show_solves_reports_and_a_change_that_waits(client, office, settings):
    settings.BACKHAUL_METRICS_TOKEN = TOKEN
    work_a_day(office)
    office.demand(40)
    office.wait(2)
    text = client.get("/metrics", headers={"Authorization": f"Bearer {TOKEN}"}).text
    samples = [sample for family in text_string_to_metric_families(text) for sample in family.samples]
    values = {(sample.name, *sample.labels.values()): sample.value for sample in samples}
    assert values["backhaul_up", "database"] == 1
    assert values["backhaul_solves", "2026-03-02", "published"] == 3
    assert values["backhaul_reports", "2026-03-02", "done"] == 6
    assert values["backhaul_replan_wait_seconds",] == 120


def counts():
    return {model.__name__: model.objects.count() for model in (Plan, Solve, Briefing, Report, Load)}


def test_an_old_closed_day_loses_its_working_history_and_keeps_its_facts(client, office, settings):
    work_a_day(office)
    days.close_day(office.day, None)
    _, board = store.snapshot(Day.objects.get(pk=office.day.pk), fresh=True)
    before, figures, edits = counts(), office.figures(), Change.objects.filter(kind="edit").count()

    office.wait(settings.BACKHAUL_KEEP_DAYS * 24 * 60)
    assert prune() == 0
    office.wait(24 * 60)
    assert prune() > 0

    assert counts() == before | {"Plan": 2, "Solve": 0, "Briefing": 1}
    assert set(office.day.changes.values_list("kind", flat=True)) == {"edit", "control"}
    assert Change.objects.filter(kind="edit").count() == edits
    assert office.figures() == figures
    client.force_login(office.dispatcher())
    assert client.get(f"/board/{office.day}/snapshot/").json()["items"] == board
    assert client.get(f"/board/{office.day}/report/").status_code == 200
    assert prune() == 0


def test_open_days_are_never_pruned_and_the_rule_can_be_turned_off(office, settings):
    work_a_day(office)
    office.wait(1000 * 24 * 60)
    assert prune() == 0
    days.close_day(office.day, None)
    settings.BACKHAUL_KEEP_DAYS = 0
    assert prune() == 0
