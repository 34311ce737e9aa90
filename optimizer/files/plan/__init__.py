"""The plan file, `dispatch-plan/1` and `dispatch-plan/2`."""

from optimizer.files.plan.reading import parse_plan, read_plan
from optimizer.files.plan.writing import dump_plan

__all__ = ["dump_plan", "parse_plan", "read_plan"]
