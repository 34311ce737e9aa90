"""Break one part in mid-day. `pytest tests/faults -s` prints how long each recovery took."""

import time
from contextlib import suppress

import psutil
from django.conf import settings
from django.db import connection

from benchmarks.live.servers import PASSWORD
from dispatch.celery import app
from dispatch.models import Change, Order, Plan, Site, Solve
from dispatch.services import edits
from tests.faults.installations import SOLVE_SECONDS, down
from tests.support.stack import eventually

# The aim is 2 s. A request that waited for a frozen broker would take longer than any bound.
GENEROUS_SAVE_S = 10


def send_again(day, *tasks):
    with app.connection_for_write(day.installation.broker_url) as broker:
        for task in tasks * 10:
            app.send_task(f"dispatch.tasks.{task}", [day.office.day.pk], connection=broker)


def solving_process(switches):
    return psutil.Process(int(eventually(lambda: next(switches.glob("solving.*"), None)).suffix[1:]))


def test_a_planner_killed_in_mid_solve_is_taken_over(day, switches):
    (switches / "linger").touch()
    day.clerk.want(20)
    planner = solving_process(switches)
    # Meanwhile the long solve holds nothing else up.
    day.phone.tap("leave")
    eventually(lambda: day.board.items()["totals"]["wanted_kg"] == 20_000)

    day.installation.kill(planner)
    (switches / "linger").unlink()
    assert day.planned_tonnes() == 10

    day.recover(20)
    assert [item["error"] for item in day.board.items().values() if item.get("error")] == [
        "Its worker stopped."
    ]
    assert "its worker stopped" in day.installation.log.read_text()
    day.check_each_happened_once()


def place_orders(office, count):
    """In one transaction, so that one solve answers them all."""
    with edits.editing(None) as batch:
        for n in range(count):
            plant = Site(code=f"plant{n}", name=f"Plant {n}", kind="producer", lat=16.5, lon=102.1 + n / 50)
            batch.save(plant)
            batch.save(Order(day=office.day, supplier=office.quarry, producer=plant, kg=10_000))


def test_a_planner_paused_past_its_time_limit_still_plans_every_new_order(day, switches):
    (switches / "freeze").touch()
    place_orders(day.office, 6)
    planner = solving_process(switches)
    try:
        eventually(lambda: planner.status() == psutil.STATUS_STOPPED)
        time.sleep(SOLVE_SECONDS + 0.5)
    finally:
        planner.resume()

    eventually(lambda: not Change.objects.awaiting_solve().exists())
    assert day.planned_tonnes() == 70, list(Solve.objects.order_by("pk").values_list("outcome", "seconds"))


def test_a_killed_web_server_loses_nothing_that_it_acknowledged(day):
    day.phone.tap("leave")
    day.clerk.want(20)
    day.installation.kill(day.installation.web())

    day.installation.revive()
    day.phone.tap("arrived")
    day.recover(20)
    day.check_each_happened_once()


def work_without_broker(day):
    took_s = day.clerk.want(20)
    day.measured("saving took", took_s)
    assert took_s < GENEROUS_SAVE_S
    day.phone.tap("leave")
    # Even pages that are opened only now.
    day.board.close()
    day.board.wait_until_down("broker", "worker")
    assert day.planned_tonnes() == 10


def check_live_updates_are_back(day):
    day.clerk.want(30)
    day.board.wait_for(lambda message: message.get("set", {}).get("totals", {}).get("planned_kg") == 30_000)


def test_work_goes_on_while_the_broker_is_dead(day):
    day.installation.kill(day.installation.broker())
    work_without_broker(day)
    day.recover(20)
    check_live_updates_are_back(day)
    day.check_each_happened_once()


def test_work_goes_on_while_the_broker_is_frozen(day):
    broker = day.installation.broker()
    broker.suspend()
    try:
        work_without_broker(day)
    finally:
        broker.resume()
    day.recover(20)
    check_live_updates_are_back(day)
    day.check_each_happened_once()


def test_the_database_crashes_in_mid_solve(day, switches):
    day.phone.tap("leave")
    (switches / "linger").touch()
    day.clerk.want(20)
    solving_process(switches)
    form = day.clerk.fill_in(30)

    day.installation.kill_database()
    (switches / "linger").unlink()
    with suppress(ConnectionError):
        assert not day.clerk.save(form)
    if connection.vendor == "postgresql":
        # Where the board's page asks, once its socket has closed.
        eventually(lambda: "database" in down(day.board.browser.port))

    day.recover(20)
    day.phone.tap("arrived")
    assert day.clerk.save(form)
    day.wait_for_plan(30)
    day.check_each_happened_once()


def test_a_task_that_is_delivered_many_times_acts_once(day, switches):
    (switches / "linger").touch()
    day.clerk.want(20)
    solving_process(switches)
    send_again(day, "replan", "refresh_board")
    (switches / "linger").unlink()
    day.recover(20)

    send_again(day, "replan", "refresh_board")
    day.clerk.want(30)
    day.wait_for_plan(30)
    assert list(Plan.objects.order_by("pk").values_list("version", flat=True)) == [1, 2, 3]
    assert Solve.objects.count() == 3
    day.check_each_happened_once()


def test_a_solver_that_raises_leaves_the_plan_in_force(day, switches):
    (switches / "raise").touch()
    day.clerk.want(20)
    day.phone.tap("leave")
    alert = eventually(lambda: day.board.items().get("alert:failed.solve"))
    assert "ArithmeticError: sabotaged" in alert["detail"]
    assert day.planned_tonnes() == 10

    (switches / "raise").unlink()
    day.recover(20)
    assert "alert:failed.solve" not in day.board.items()
    day.check_each_happened_once()

    log = day.installation.log.read_text()
    assert "ArithmeticError: sabotaged" in log
    assert "a better plan was published (changes answered: 1" in log
    assert not [secret for secret in (settings.SECRET_KEY.strip(), PASSWORD) if secret in log]
