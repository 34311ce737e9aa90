import os
import time
from pathlib import Path

import pytest
from django.db import connection

from dispatch.models import Change, Report
from dispatch.models.changes import subject_of
from dispatch.services import days
from tests import settings
from tests.faults.installations import SOLVE_SECONDS, Cluster, Embedded, wait_until_healthy
from tests.faults.people import Board, Clerk, Phone
from tests.support.office import Office
from tests.support.stack import eventually


@pytest.fixture(scope="package")
def switches(tmp_path_factory):
    return tmp_path_factory.mktemp("switches")


@pytest.fixture(scope="package")
def installation(django_db_setup, switches):
    """On the tests' own database, so TEST_DATABASE chooses which."""
    search_path = os.pathsep.join(map(str, [Path(__file__).parent / "sabotage", Path(__file__).parents[2]]))
    environment, log = (
        {"PYTHONPATH": search_path, "SABOTAGE_DIR": str(switches)},
        switches.parent / "faults.log",
    )
    environment["BACKHAUL_SOLVE_SECONDS"] = str(SOLVE_SECONDS)
    if connection.vendor == "sqlite":
        installation = Embedded(log, environment)
    else:
        installation = Cluster(log, environment, settings.postgres)
    yield installation
    installation.stop()


class WorkingDay:
    """One truck with one haul planned, and stock for more. The phone and the board use different servers."""

    def __init__(self, installation):
        self.installation = installation
        self.office = office = Office()
        self.shift = office.truck(ends=None)
        office.stock(office.mill, 100)
        self.demand = office.demand(10)
        days.request_plan(office.day, None)
        self.wait_for_plan(10)
        first, second = installation.ports
        self.phone = Phone(self.shift, first)
        self.clerk = Clerk(office.staff(office.depot), self.demand, first)
        self.board = Board(office.dispatcher(), office.day, second)
        self.board.wait_until_down()

    def planned_tonnes(self):
        return self.office.figures().planned_kg / 1000

    def wait_for_plan(self, tonnes):
        waiting = Change.objects.awaiting_solve()
        eventually(lambda: not waiting.exists() and self.planned_tonnes() == tonnes, 90)

    def recover(self, tonnes):
        """Bring the broken part back, and see the plan and the board catch up."""
        self.installation.revive()
        connection.close()
        began = time.monotonic()
        self.wait_for_plan(tonnes)
        self.measured("planning resumed in", time.monotonic() - began)
        eventually(lambda: self.board.items()["totals"]["planned_kg"] == tonnes * 1000)
        self.board.wait_until_down()

    def measured(self, what, seconds):
        print(f"{what} {seconds:.2f} s")

    def check_each_happened_once(self):
        """Also after the phone has sent everything again, as it does when receipts are lost."""
        for report in list(self.phone.acknowledged):
            self.phone.deliver(report)
        sent = {report["uid"] for report in self.phone.acknowledged}
        assert {str(uid) for uid in Report.objects.values_list("uid", flat=True)} == sent
        assert Change.objects.filter(subject__startswith="report:").count() == len(sent)
        edits = Change.objects.filter(subject=subject_of(self.demand)).exclude(by=None).order_by("pk")
        assert [edit.after["kg"] for edit in edits] == self.clerk.acknowledged


@pytest.fixture
def day(installation, switches, transactional_db):
    wait_until_healthy(installation)
    day = WorkingDay(installation)
    yield day
    for switch in switches.iterdir():
        switch.unlink()
    installation.revive()
    day.phone.close()
    day.board.close()
