import pytest

from benchmarks.optimizer.generator import KINDS, TRADES, disturb, generate, generate_fixed_charge
from optimizer import Haul, dump_problem, evaluate, parse_problem

DAYS = [kind for kind in KINDS if kind != "trip"]


@pytest.mark.parametrize(
    ("kind", "wanted_kg", "minutes"),
    [
        ("trip", 393_000, 14_376),
        ("day", 811_500, 6_922),
        ("midday", 543_500, 6_554),
        ("overload", 2_190_000, 5_772),
    ],
)
def test_published_figures_keep_their_problems(kind: str, wanted_kg: int, minutes: int) -> None:
    problem = generate(kind, 28, seed=1)
    assert (sum(need.kg for need in problem.needs), problem.minutes.sum()) == (wanted_kg, minutes)


@pytest.mark.parametrize("kind", DAYS)
@pytest.mark.parametrize(("trucks", "sites"), [(1, 4), (30, 50)])
def test_a_day_is_valid_and_repeatable(kind: str, trucks: int, sites: int) -> None:
    written = dump_problem(generate(kind, trucks, 1, sites))
    problem = parse_problem(written)
    assert (len(problem.trucks), len(problem.sites)) == (trucks, sites)
    assert problem.format == (2 if kind in TRADES else 1)
    assert written == dump_problem(generate(kind, trucks, 1, sites))
    assert written != dump_problem(generate(kind, trucks, 2, sites))


@pytest.mark.parametrize("kind", KINDS)
def test_an_edit_changes_one_need(kind: str) -> None:
    problem = generate(kind, 20, seed=1)
    for seed in range(6):
        edited = disturb(problem, seed)
        assert sum(old != new for old, new in zip(problem.needs, edited.needs, strict=True)) == 1


def test_an_arc_costs_a_fixed_charge_and_a_rate() -> None:
    problem = parse_problem(dump_problem(generate_fixed_charge(4, 64, seed=1)))
    assert sum(stock.kg for stock in problem.stocks) == sum(demand.kg for demand in problem.demands)
    depot = max(problem.demands, key=lambda demand: demand.kg).depot
    one, two = (evaluate(problem, {f"{depot}-1": [Haul("P1", depot, kg)]}).cost for kg in (1000, 2000))
    assert round(two - one, 6) in range(1, 11)
    assert round(2 * one - two, 6) in range(50, 251)
