import pytest

from dispatch import clock, courier
from dispatch.live.memory import forget_everything
from tests.support.office import Office


@pytest.fixture
def office(db):
    """A small operation at 06:00 on a clock that the test moves, with no broker and no worker."""
    office = Office.on_own_clock()
    with clock.driven_by(lambda: office.now), courier.diverted(office.parcels.append):
        yield office


@pytest.fixture(autouse=True)
def nothing_remembered():
    """A test that is rolled back leaves its ids to the next."""
    forget_everything()
