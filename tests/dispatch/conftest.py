import pytest


@pytest.fixture
def t1(office):
    """One truck, whose driver has acknowledged a plan to fetch 10 t from the mill."""
    shift = office.truck()
    office.stock(office.mill, 10)
    office.demand(10)
    office.plan()
    office.acknowledge(shift)
    return shift
