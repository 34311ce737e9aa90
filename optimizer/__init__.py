"""Backhaul's optimiser, a plain library that knows nothing of Django.

Importing this package is cheap. The search needs numba and HiGHS, so it is imported apart:
`from optimizer.solver import solve`.
"""

from optimizer.evaluation import Evaluation, Rule, Schedule, Violation, Visit, evaluate
from optimizer.files.fields import ProblemError
from optimizer.files.problem import dump_problem, parse_problem, read_problem
from optimizer.model import Breaks, Demand, Haul, Order, Problem, Routes, Site, Stock, Truck, changed_trucks
from optimizer.result import Progress, Result
from optimizer.unserved import Reason, Unserved, explain_unserved

__all__ = [
    "Breaks",
    "Demand",
    "Evaluation",
    "Haul",
    "Order",
    "Problem",
    "ProblemError",
    "Progress",
    "Reason",
    "Result",
    "Routes",
    "Rule",
    "Schedule",
    "Site",
    "Stock",
    "Truck",
    "Unserved",
    "Violation",
    "Visit",
    "changed_trucks",
    "dump_problem",
    "evaluate",
    "explain_unserved",
    "parse_problem",
    "read_problem",
]
