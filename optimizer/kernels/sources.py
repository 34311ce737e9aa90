"""Choose the few stocks that are worth trying for a need."""

import math

from optimizer.kernels.jit import inlined, routine
from optimizer.kernels.rng import below, chance, uniform
from optimizer.kernels.state import MAX_FREED, MAX_SOURCES, Plan
from optimizer.kernels.tables import NEAR_STOCKS, NEVER, NONE, SOURCES, Record

STRAY, STRAY_SAMPLE = 0.5, 8  # the chance of trying the nearest of so many stocks picked at random
NEXT_BEST = 0.7  # the chance of trying each promising stock after the first
FAR_STOCKS = 200  # looked at when the promising ones are empty


@routine
def list_sources(plan: Plan, index: int) -> None:
    """The best stocks that have something left, and some that the step has freed."""
    step, need = plan.step, plan.tables.quantities[index]
    step.sources, step.quickest_min, count = 0, NEVER, need.end_source - need.first_source
    wanted = min(1 + int(2 * (step.settings.sources - 0.5) * uniform(plan.rng)), MAX_SOURCES // 2)
    # Remnants would fill the list, so a stock must hold a share of a load that differs from call to call.
    load_kg = min(plan.accounts[index].left_kg, plan.state.load_kg)
    step.enough_kg = int(load_kg * min(step.settings.enough * uniform(plan.rng), 1))
    for rank in range(SOURCES):
        stock = need.sources[rank]
        if stock == NONE or step.sources == wanted:
            break
        if plan.accounts[stock].left_kg >= step.enough_kg and (
            step.sources == 0 or chance(plan.rng, NEXT_BEST)
        ):
            _add_source(plan, stock, need)
    step.has_more_sources = count > step.sources
    if step.has_more_sources:
        wanted, offset = (
            min(wanted + int(step.settings.freed), MAX_SOURCES - 1),
            below(plan.rng, MAX_FREED * count),
        )
        for turn in range(step.freed):
            if step.sources < wanted:
                _add_source(plan, step.freed_stocks[(offset + turn) % step.freed], need)
        if chance(plan.rng, STRAY):
            _add_source(plan, _stray_source(plan, need), need)
        for turn in range(min(count, FAR_STOCKS)):
            if step.sources:
                break
            _add_source(plan, need.first_source + (offset + turn) % count, need)


@routine
def add_backhaul_source(plan: Plan, site: int, need: Record) -> bool:
    """Describe an unlisted stock near a place where a truck stands empty, if there is one."""
    plan.step.work += 2
    for rank in range(NEAR_STOCKS):
        stock = plan.tables.sites[site].near_stocks[rank]
        if _can_supply(plan, stock, need) and plan.accounts[stock].left_kg >= plan.step.enough_kg:
            if _is_source(plan.step, stock):
                break
            _describe(plan, stock, need)
            return True
    return False


@inlined
def _stray_source(plan: Plan, need: Record) -> int:
    """The nearest of a few stocks picked at random, whatever their price."""
    chosen, least_km = NONE, math.inf
    for _ in range(STRAY_SAMPLE):
        stock = need.first_source + below(plan.rng, need.end_source - need.first_source)
        km = plan.tables.legs[plan.tables.quantities[stock].site, need.site].km
        if km < least_km and plan.accounts[stock].left_kg >= plan.step.enough_kg:
            chosen, least_km = stock, km
    return chosen


@routine
def _add_source(plan: Plan, stock: int, need: Record) -> None:
    step = plan.step
    if _can_supply(plan, stock, need) and not _is_source(step, stock):
        source = _describe(plan, stock, need)
        minutes = source.service_min + plan.tables.legs[source.site, need.site].minutes
        if source.first_min + minutes <= need.last_min or step.is_thorough:
            step.sources, step.quickest_min = step.sources + 1, min(step.quickest_min, minutes)


@inlined
def _can_supply(plan: Plan, stock: int, need: Record) -> bool:
    return (
        need.first_source <= stock < need.end_source
        and plan.accounts[stock].left_kg >= need.least_kg
        and plan.tables.quantities[stock].site != need.site
    )


@inlined
def _describe(plan: Plan, stock: int, need: Record) -> Record:
    """Write a stock into the place after the listed sources."""
    step, quantity, account = plan.step, plan.tables.quantities[stock], plan.accounts[stock]
    source = step.source_list[step.sources]
    source.stock, source.kg = stock, min(account.left_kg, plan.accounts[step.offer.need].left_kg)
    source.km, source.scarcity = (
        plan.tables.legs[quantity.site, need.site].km,
        step.settings.scarcity * account.price,
    )
    source.site, source.service_min, source.max_capacity_kg = (
        quantity.site,
        quantity.service_min,
        quantity.max_capacity_kg,
    )
    source.first_min, source.last_min = quantity.first_min, quantity.last_min
    return source


@inlined
def _is_source(step: Record, stock: int) -> bool:
    slot = 0
    while slot < step.sources and step.source_list[slot].stock != stock:
        slot += 1
    return slot < step.sources
