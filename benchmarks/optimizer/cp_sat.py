"""OR-Tools CP-SAT on the MIP over routes."""

import numpy as np
from ortools.sat.python import cp_model

from benchmarks.optimizer.mip import RouteMip
from optimizer.kernels.tables import Tables


def solve_with_cp_sat(tables: Tables, seconds: float) -> tuple[np.ndarray | None, float]:
    mip, model, solver = RouteMip(tables), cp_model.CpModel(), cp_model.CpSolver()
    variables = [model.new_int_var(0, most, "") for most in mip.most]
    for terms, most in mip.rows:
        model.add(cp_model.LinearExpr.weighted_sum([variables[v] for v in terms], [*terms.values()]) <= most)
    model.minimize(cp_model.LinearExpr.weighted_sum(variables, [round(100 * cost) for cost in mip.costs]))
    solver.parameters.max_time_in_seconds, solver.parameters.num_workers = seconds, 2
    solver.parameters.subsolvers.append("max_lp")  # far better here than its default for two workers
    if solver.solve(model) not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return None, solver.wall_time
    return mip.routes_of([solver.value(variable) for variable in variables]), solver.wall_time
