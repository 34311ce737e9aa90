"""The default method."""

import math
import time
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from optimizer.engine.encoding import Encoding, idle_routes
from optimizer.engine.plans import loads_of, new_plan
from optimizer.engine.relaxation import Relaxation
from optimizer.kernels.annealing import anneal
from optimizer.kernels.dice import new_dice
from optimizer.kernels.neighbourhood import evolve, fill_greedily, new_neighbourhood
from optimizer.kernels.plan import set_losses

P = dict(
    hot=0.03,
    cold=0.002,
    soft=1.5,
    up=1.3,
    down=0.97,
    mde=1,
    moves=4000,
    cycles=1,
    mix=(1, 2, 2, 3, 2, 1, 1),
    shakes=10,
    size=20,
    noise=0.1,
    hard=0.9,
    threads=2,
    verbose=0,
    floor=1.1,
)


def search(problem, start, change_cost, seconds, iterations, seed, cancelled):
    began = time.monotonic()
    encoding = Encoding(problem)
    tables = encoding.tables
    if not len(tables.lanes) or not len(tables.trucks):
        return {}, None
    known = encoding.start(start or {}, change_cost)
    lp = Relaxation(tables)
    lp.solve(lambda: seconds is not None and time.monotonic() - began > seconds / 2)
    pool = lp.pool(P["shakes"], P["noise"], P["size"])
    first = known.routes if start else lp.rounded()
    used = lp.usage > 1e-6
    scale = float(np.average(lp.columns["cost"][used], weights=lp.usage[used])) + 1e-6 if used.any() else 1.0
    mix = np.cumsum(P["mix"]) / sum(P["mix"])
    true = tables.quantities["loss"][: tables.needs]
    t0 = time.monotonic()

    def work(stream):
        dice, hood = new_dice(seed, stream), new_neighbourhood(tables)
        plan = new_plan(tables, known, first)
        fill_greedily(plan, hood, np.flatnonzero(plan.routes["count"] == 0))
        base = lp.prices[: tables.needs] + 1e-9
        factor = np.full(tables.needs, float(P["soft"]))
        stats = np.zeros((len(mix), 2))
        step = 0
        while not (stream == 0 and cancelled and cancelled()):
            done = step / iterations if iterations else (time.monotonic() - t0) / (began + seconds - t0)
            if not 0 <= done < 1:
                break
            step += 1
            phase = done * P["cycles"] % 1
            temperature = scale * P["hot"] * (P["cold"] / P["hot"]) ** phase
            short = plan.network.arcs["flow"][plan.needs["arc"]] < tables.quantities["kg"][: tables.needs]
            factor = np.clip(factor * np.where(short, P["up"], P["down"]), P["floor"], true / base + 2)
            set_losses(plan, true.copy() if phase > P["hard"] else np.minimum(base * factor, true))
            anneal(plan, pool, P["moves"], temperature, dice, mix, stats)
            for _ in range(P["mde"]):
                evolve(plan, hood, lp.prices, temperature, dice)
            if P["verbose"] and stream == 0 and step % P["verbose"] == 0:
                print(
                    f"{step} T{temperature:.0f} {plan.score['cost']:.0f} {plan.score['best']:.0f} short {short.sum()} f {np.median(factor):.1f}",
                    (1e3 * stats[:, 1] / (1 + stats[:, 0])).round(1),
                )
                stats[:] = 0
        P["steps"] = step
        return plan

    with ThreadPoolExecutor(1) as threads:
        other = threads.submit(work, 1) if P["threads"] > 1 else None
        plans = [work(0)] + ([other.result()] if other else [])
    best = min(plans, key=lambda plan: plan.score["best"])
    plan = new_plan(tables, known, best.best_routes)
    return encoding.decode(plan.routes, loads_of(plan)), lp.bound
