"""OR-Tools CP-SAT, on the MIP over routes."""

from ortools.sat.python import cp_model

from benchmarks.optimizer.peers.answer import Answer
from benchmarks.optimizer.peers.route_mip import RouteMip
from optimizer import Problem


def solve_with_cp_sat(problem: Problem, seconds: float) -> Answer:
    mip, model, solver = RouteMip(problem), cp_model.CpModel(), cp_model.CpSolver()
    variables = [model.new_int_var(variable.least, variable.most, "") for variable in mip.model.variables]
    for terms, most in mip.model.rows:
        model.add(cp_model.LinearExpr.weighted_sum([variables[v] for v in terms], [*terms.values()]) <= most)
    costs = [round(100 * variable.cost) for variable in mip.model.variables]
    model.minimize(cp_model.LinearExpr.weighted_sum(variables, costs))
    solver.parameters.max_time_in_seconds, solver.parameters.num_workers = seconds, 2
    solver.parameters.subsolvers.append("max_lp")  # far better here than its default for two workers
    if solver.solve(model) not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return Answer({}, solver.wall_time)
    return Answer(mip.routes_of([solver.value(variable) for variable in variables]), solver.wall_time)
