import pytest

from dispatch.models import Leg
from tests.support.router import LocalRouter


@pytest.fixture
def router(office, settings):
    """The office with no entered legs, and a road router."""
    Leg.objects.all().delete()
    with LocalRouter() as router:
        settings.BACKHAUL_OSRM_URL = router.url
        yield router
