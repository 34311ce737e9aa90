import pytest

from tests.support.api import Api


@pytest.fixture
def api(office):
    return Api(office.dispatcher())


@pytest.fixture
def mill(office):
    return Api(office.staff(office.mill))
