import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from itertools import count

import pytest

from benchmarks.optimizer.generator import disturb, generate
from optimizer import Demand, Haul, Order, Stock, changed_trucks
from optimizer.kernels import annealing, building, entries, postponing, rounds, routes, vicinity
from optimizer.kernels.jit import SOURCES, digest_sources
from optimizer.kernels.lanes import columns
from optimizer.run import Run
from optimizer.solver import solve, warm_up
from tests.optimizer.problems import GOODS, MATERIAL, TRUCK, triangle

TWINS = (TRUCK, replace(TRUCK, id="T2", wage=20.0))


def test_takes_material_out_and_goods_back_and_stops_once_that_is_proven():
    polls = count()

    result = solve(triangle(one_trip=True), seconds=3600, cancelled=lambda: next(polls) > 20_000)

    assert not result.cancelled
    assert result.routes == {"T1": (MATERIAL, GOODS)}
    assert result.bound == pytest.approx(result.evaluation.objective)


def test_stops_when_there_is_nothing_to_do():
    result = solve(triangle(demands=(), orders=()), seconds=3600)

    assert (result.routes, result.bound) == ({}, 0)


def test_a_truck_with_no_deadline_makes_many_hauls():
    truck = replace(TRUCK, shift_end_min=None)
    problem = triangle(trucks=(truck,), stocks=(Stock("P", 300_000),), demands=(Demand("D", 300_000),))

    assert solve(problem, seconds=None, iterations=5).evaluation.unserved_kg == 0


@pytest.mark.parametrize(
    ("kind", "gap"), [("trip", 0.02), ("day", 0.02), ("midday", 0.04), ("overload", 0.02)]
)
def test_comes_close_to_its_own_bound(kind, gap):
    result = solve(generate(kind, 140, seed=5), seconds=None, iterations=300)

    assert result.evaluation.violations == ()
    assert result.bound < result.evaluation.objective < result.bound * (1 + gap)


def test_a_seed_gives_the_same_plan_even_while_other_solves_run():
    problem = generate("day", 140, seed=1)

    with ThreadPoolExecutor(3) as threads:
        plans = list(
            threads.map(lambda s: solve(problem, seconds=None, iterations=20, seed=s).routes, [1, 1, 2])
        )

    assert plans[0] == plans[1] != plans[2]


@pytest.mark.parametrize(("change_cost", "truck"), [(14.0, "T2"), (16.0, "T1")])
def test_moves_work_only_if_the_gain_pays_for_both_changes(change_cost, truck):
    start = {"T1": [MATERIAL, GOODS]}

    result = solve(triangle(trucks=TWINS), seconds=None, iterations=10, start=start, change_cost=change_cost)

    assert result.routes == {truck: (MATERIAL, GOODS)}


def test_repairs_a_start_that_no_longer_fits():
    problem = triangle(trucks=TWINS, orders=(Order("S", "P", 3_000),))
    start = {"T1": [MATERIAL, Haul("Gone", "D", 5), GOODS], "Sold": [GOODS]}

    result = solve(problem, seconds=None, iterations=10, start=start, change_cost=100.0)

    assert result.routes == {"T1": (Haul("S", "P", 3_000), GOODS)}


def test_one_changed_quantity_disturbs_few_trucks():
    problem = generate("midday", 100, seed=2)
    start = solve(problem, seconds=None, iterations=300).routes

    for seed in range(3):
        result = solve(disturb(problem, seed), seconds=None, iterations=60, start=start, change_cost=100.0)

        assert result.evaluation.violations == ()
        assert len(changed_trucks(start, result.routes)) <= 15


def test_reports_progress_and_is_cancelled_on_the_calling_thread():
    reports, callers = [], set()

    def cancelled():
        callers.add(threading.current_thread())
        return len(reports) >= 2

    result = solve(generate("day", 28, 1), seconds=3600, cancelled=cancelled, progress=reports.append)

    assert result.cancelled
    assert callers == {threading.current_thread()}
    assert result.evaluation.violations == ()
    assert result.evaluation.objective <= reports[0].objective + 1e-6


def test_cancelled_before_it_begins_it_still_trims_the_start():
    result = solve(triangle(orders=()), start={"T1": [MATERIAL, GOODS]}, cancelled=lambda: True)

    assert result.routes == {"T1": (GOODS,)}


def test_a_solve_with_no_time_left_still_serves_a_new_order_and_searches():
    problem = generate("day", 100, seed=1, sites=90)
    start = solve(replace(problem, orders=problem.orders[:-3]), seconds=None, iterations=100).routes

    replan = solve(problem, seconds=0, start=start, change_cost=100.0)
    fresh, unsearched = solve(problem, seconds=0), solve(problem, seconds=None, iterations=0)

    assert replan.evaluation.unserved_kg < 0.05 * sum(order.kg for order in problem.orders[-3:])
    assert fresh.evaluation.objective < 0.95 * unsearched.evaluation.objective


def test_plans_hundreds_of_sites_on_two_halves_of_the_fleet_repeatably():
    problem = generate("day", 320, seed=1, sites=200)

    first, again = (solve(problem, seconds=None, iterations=400) for _ in range(2))

    assert first.routes == again.routes
    assert (first.evaluation.violations, first.evaluation.unserved_kg) == ((), 0)
    assert first.bound < first.evaluation.objective < 1.5 * first.bound


def test_a_bound_above_the_plan_is_not_hidden(monkeypatch):
    monkeypatch.setattr(Run, "prove", lambda run, _: setattr(run, "bound", 1e9))

    assert solve(triangle(), seconds=None, iterations=1).bound == 1e9


def test_an_error_in_a_callback_stops_the_search():
    with pytest.raises(ZeroDivisionError):
        solve(generate("day", 28, 1), seconds=3600, progress=lambda _: 1 / 0)

    assert not [thread for thread in threading.enumerate() if thread.name.startswith("optimizer")]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"seconds": None}, "seconds, iterations or both"),
        ({"seconds": float("nan")}, "seconds must be"),
        ({"change_cost": -1}, "change_cost must be"),
        ({"method": "magic"}, "method must be one of"),
        ({"method": "de"}, "needs a one_trip problem"),
    ],
)
def test_refuses_bad_options(options, message):
    with pytest.raises(ValueError, match=message):
        solve(triangle(), **options)


def test_each_kernel_is_compiled_once_whatever_the_problem():
    warm_up()
    solve(generate("midday", 320, 1), seconds=None, iterations=1, change_cost=1)

    solve(generate("feed", 150, 1), seconds=None, iterations=1)
    solve(triangle(), seconds=0)

    kernels = [
        annealing.anneal,
        building.install,
        building.serve,
        entries.read_entries,
        entries.write_entries,
    ]
    kernels += [postponing.postpone, rounds.take_over, routes.copy_routes, vicinity.rank_sources]
    kernels += [columns.price_routes, columns.cost_routes]
    assert [len(kernel.signatures) for kernel in kernels] == [1] * len(kernels)


def test_an_edit_to_any_kernel_file_renames_every_cache(tmp_path):
    (tmp_path / "callee.py").write_text("LIMIT = 1")
    before = digest_sources(tmp_path)
    (tmp_path / "callee.py").write_text("LIMIT = 2")

    assert digest_sources(tmp_path) != before
    assert annealing.anneal.py_func.__qualname__.endswith(SOURCES)


def test_the_package_imports_without_numba_or_highs():
    code = "import sys, optimizer.cli; print({'numba', 'highspy'} & set(sys.modules))"

    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"
