import pytest

from dispatch.models import Change
from dispatch.services import days
from tests.support.board import LAPTOP, Board
from tests.support.stack import eventually


@pytest.fixture
def trucks(office):
    """T1 is to fetch 10 t from the mill, for a profit of 9,200. T2 costs more, and has no work."""
    shifts = office.truck(), office.truck("T2", cost_per_km=12)
    office.stock(office.mill, 10)
    office.demand(10)
    days.request_plan(office.day, None)
    eventually(lambda: not Change.objects.awaiting_solve().exists())
    office.acknowledge(shifts[0])
    return shifts


@pytest.fixture
def open_board(office, visit):
    def open_board(path="/board/", **options):
        board = Board(visit(office.dispatcher(), path, **LAPTOP | options))
        board.is_connected()
        return board

    return open_board


@pytest.fixture
def board(trucks, open_board):
    return open_board()
