"""A linear model with whole coefficients, for HiGHS or CP-SAT to minimise."""

from dataclasses import dataclass, field
from typing import NamedTuple

import highspy
import numpy as np


class Variable(NamedTuple):
    cost: float
    least: int
    most: int
    is_integer: bool


class Row(NamedTuple):
    terms: dict[int, int]  # coefficients by variable
    most: int


@dataclass
class Linear:
    variables: list[Variable] = field(default_factory=list)
    rows: list[Row] = field(default_factory=list)

    def variable(self, cost: float, most: int, *, least: int = 0, is_integer: bool = False) -> int:
        self.variables.append(Variable(cost, least, most, is_integer))
        return len(self.variables) - 1

    def limit(self, terms: dict[int, int], most: int) -> None:
        self.rows.append(Row(terms, most))

    def to_highs(self, seconds: float = np.inf) -> highspy.Highs:
        highs, count = highspy.Highs(), len(self.variables)
        options = {"output_flag": False, "threads": 2, "mip_rel_gap": 0.0, "time_limit": float(seconds)}
        for option, value in options.items():
            highs.setOptionValue(option, value)
        cost, least, most, is_integer = np.array(self.variables, float).reshape(-1, 4).T.copy()
        highs.addVars(count, least, most)
        highs.changeColsCost(count, np.arange(count), cost)
        highs.changeColsIntegrality(count, np.arange(count), is_integer.astype(np.uint8))
        for terms, limit in self.rows:
            highs.addRow(-np.inf, limit, len(terms), np.array([*terms]), np.array([*terms.values()], float))
        return highs

    def optimum(self) -> list[int]:
        """Rounded down, which keeps every row whose coefficients are positive."""
        highs = self.to_highs()
        highs.run()
        return [int(value + 1e-6) for value in highs.getSolution().col_value]
