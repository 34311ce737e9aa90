"""HiGHS, on the MIP over routes and on the textbook MIP for fixed charges."""

import time
from collections.abc import Sequence
from itertools import product

from benchmarks.optimizer.peers.answer import Answer
from benchmarks.optimizer.peers.linear import Linear
from benchmarks.optimizer.peers.route_mip import RouteMip
from optimizer import Demand, Haul, Problem, Stock


def solve_with_highs(problem: Problem, seconds: float) -> Answer:
    mip = RouteMip(problem)
    values, took, _ = _run(mip.model, seconds)
    return Answer(mip.routes_of(values) if values else {}, took)


def solve_fixed_charge(problem: Problem, seconds: float) -> Answer:
    """For generated fixed-charge problems only: a flow in tonnes and a switch for each arc."""
    model, index, flows = Linear(), problem.site_index, {}
    fleets = {demand: [t for t in problem.trucks if t.home == demand.depot] for demand in problem.demands}
    for stock, demand in product(problem.stocks, problem.demands):
        truck, leg = fleets[demand][0], (index[stock.producer], index[demand.depot])
        most = min(stock.kg, demand.kg) // 1000
        flows[stock, demand] = flow = model.variable(problem.km[leg] * truck.cost_per_tonne_km, most)
        switch = model.variable(
            (problem.km[leg] + problem.km[leg[::-1]]) * truck.cost_per_km, 1, is_integer=True
        )
        model.limit({flow: 1, switch: -most}, 0)
    records: list[Stock | Demand] = [*problem.stocks, *problem.demands]
    for record, sign in product(records, (1, -1)):  # each is used up exactly
        model.limit(
            {flow: sign for ends, flow in flows.items() if record in ends}, sign * (record.kg // 1000)
        )
    values, took, bound = _run(model, seconds)
    routes = {
        fleets[demand].pop().id: [Haul(stock.producer, demand.depot, kg)]
        for (stock, demand), flow in flows.items()
        if values and (kg := round(1000 * values[flow]))
    }
    return Answer(routes, took, bound)


def _run(model: Linear, seconds: float) -> tuple[Sequence[float], float, float]:
    """The values, if it found any, the seconds taken, and the bound."""
    highs = model.to_highs(seconds)
    began = time.monotonic()
    highs.run()
    took, solution = time.monotonic() - began, highs.getSolution()
    return solution.col_value if solution.value_valid else [], took, highs.getInfo().mip_dual_bound
