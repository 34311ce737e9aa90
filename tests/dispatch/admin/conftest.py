import pytest


@pytest.fixture(autouse=True)
def quick_passwords(settings):
    settings.PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]


@pytest.fixture
def live(office):
    """A planned day: one truck, which takes 10 t from the mill to the depot."""
    office.shift = office.truck()
    office.edit(office.shift.truck, driver=office.shift.driver)
    office.the_stock, office.the_demand = office.stock(office.mill, 10), office.demand(30)
    office.plan()
    office.parcels.clear()
    return office
