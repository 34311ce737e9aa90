"""Hand a thread its part of a plan, and keep the books between steps."""

import numpy as np

from optimizer.kernels.index import clear_index, link_route
from optimizer.kernels.jit import kernel, routine
from optimizer.kernels.plan import enter, remember_if_best
from optimizer.kernels.reference import by_reference
from optimizer.kernels.routes import copy_route
from optimizer.kernels.state import Plan
from optimizer.kernels.timing import TAKE


@kernel
def take_over(given_plan: Plan, routes: np.ndarray, trucks: np.ndarray, has_site: np.ndarray) -> None:
    """Work on these trucks of `routes`, with what all the routes leave at these sites.

    Two threads that are given different trucks and sites can never claim the same kg or the same bay.
    """
    plan: Plan = by_reference(given_plan)
    tables, state = plan.tables, plan.state
    for index, quantity in enumerate(tables.quantities):
        plan.accounts[index].left_kg = quantity.kg
    for minute in range(len(plan.bays)):
        plan.bays[minute] = tables.free_bays[minute]
    for truck in range(len(tables.trucks)):
        enter(plan, routes[truck], TAKE)
        plan.rosters[truck].is_owned = plan.rosters[truck].is_unsaved = False
    for index, quantity in enumerate(tables.quantities):
        plan.accounts[index].left_kg *= has_site[quantity.site]
    clear_index(tables, plan.links)
    for slot, truck in enumerate(trucks):
        copy_route(routes[truck], plan.routes[truck])
        copy_route(routes[truck], plan.best[truck])
        link_route(tables, plan.links, routes[truck])
        plan.rosters[slot].owned, plan.rosters[truck].is_owned = truck, True
    state.owned, state.unsaved = len(trucks), 0
    recount(plan)
    state.best = state.objective


@routine
def review(plan: Plan, leniency: float, stiffen: float, relent: float) -> None:
    """Raise the urge of the needs that stay short, lower that of the others, and charge accordingly."""
    discount = 0.0
    for index in range(plan.tables.needs):
        account, loss = plan.accounts[index], plan.tables.quantities[index].loss
        account.urge = min(max(account.urge * (stiffen if account.left_kg else relent), account.price), loss)
        account.charge = min(leniency * account.urge, loss)
        discount += account.left_kg * (loss - account.charge)
    for slot in range(plan.state.owned):
        discount -= plan.state.thrift * plan.routes[plan.rosters[slot].owned].wage
    recount(plan)
    remember_if_best(plan)
    plan.state.charged = plan.state.objective - discount


@routine
def recount(plan: Plan) -> None:
    """List the short needs and the changed trucks, and rid the objective of rounding errors."""
    state = plan.state
    state.objective, state.short, state.changed = 0.0, 0, 0
    for need in range(plan.tables.needs):
        if plan.accounts[need].left_kg:
            state.objective += plan.accounts[need].left_kg * plan.tables.quantities[need].loss
            plan.short[state.short] = need
            state.short += 1
    for slot in range(state.owned):
        route = plan.routes[plan.rosters[slot].owned]
        state.objective += route.cost
        if state.change_cost and not route.is_kept:
            plan.rosters[state.changed].changed = route.truck
            state.changed += 1
