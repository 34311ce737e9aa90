"""Price any plan and name each rule it breaks. Shares no code with the search, so it can check it."""

from optimizer.evaluation.fleet import evaluate
from optimizer.evaluation.records import Evaluation, Rule, Schedule, Violation, Visit

__all__ = ["Evaluation", "Rule", "Schedule", "Violation", "Visit", "evaluate"]
