"""Local search: small random moves, accepted by rule AC2."""

from optimizer.kernels.dice import Dice
from optimizer.kernels.evolution import tolerated_rise
from optimizer.kernels.jit import kernel, routine
from optimizer.kernels.moves import Pool, propose
from optimizer.kernels.plan import Plan, attempt, charge, reload, remember_if_best, unserved_kg

MOVES_PER_REVIEW = 1000
STIFFEN = 1.025  # at a review, the factor on the charge for a need that is short
RELENT = 0.997  # and for one that is met


@kernel
def anneal(plan: Plan, pool: Pool, moves: int, temperature: float, dice: Dice) -> None:
    _review(plan)
    for move in range(1, moves + 1):
        count = propose(plan, pool, dice)
        if count and attempt(plan, count, tolerated_rise(temperature, dice)):
            remember_if_best(plan)
        if move % MOVES_PER_REVIEW == 0 and move < moves:
            _review(plan)


@routine
def _review(plan: Plan) -> None:
    """Charge more for the needs that stay short, and list the trucks that have changed."""
    for index, need in enumerate(plan.needs):
        loss = plan.tables.quantities[index].loss
        charged = (loss - need.discount) * (STIFFEN if unserved_kg(plan, index) else RELENT)
        charge(plan, index, min(max(charged, need.floor), loss))
    reload(plan)
    remember_if_best(plan)
    plan.score.changed = 0
    for route in plan.routes:
        if not route.kept:
            plan.changed[plan.score.changed] = route.truck
            plan.score.changed += 1
