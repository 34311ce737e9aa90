import pytest

from dispatch.live.day import live_truck
from dispatch.services import days
from tests.support.airwaves import Airwaves
from tests.support.cab import PHONE, Cab
from tests.support.stack import eventually


@pytest.fixture
def shift(office):
    """One truck, planned by the worker to take 8 t from the mill to the depot."""
    shift = office.truck()
    office.edit(office.mill, phone="043 111 222", notes="Gate 2. <b>Weigh in</b> first.")
    office.stock(office.mill, 8)
    office.demand(30)
    days.request_plan(office.day, None)
    eventually(lambda: live_truck(shift).shown_stops)
    return shift


@pytest.fixture
def open_cab(stack, visit):
    """Open the driver's page on a small phone, over a network that the test can cut."""
    networks = []

    def open_cab(user, path="/driver/", **options):
        networks.append(airwaves := Airwaves(stack.port))
        return Cab(visit(user, airwaves.url + path, **PHONE | options), airwaves)

    yield open_cab
    for airwaves in networks:
        airwaves.close()


@pytest.fixture
def cab(shift, open_cab):
    """The driver of `shift`, who has acknowledged the morning's route."""
    cab = open_cab(shift.driver.user)
    cab.tap("Got it")
    eventually(lambda: live_truck(shift).delivery == "acknowledged")
    return cab


@pytest.fixture
def open_board(office, visit):
    """Open the dispatcher's board, with the panel of one truck showing."""

    def open_board(shift):
        board = visit(office.dispatcher(), "/board/")
        board.locator(f'button[data-truck="{shift.pk}"]:visible').first.click()
        return board

    return open_board
