"""Turn given routes into a valid plan that serves all it easily can, whatever the clock says."""

import numpy as np

from optimizer.engine.encoding import routes_of
from optimizer.engine.searcher import Part, Searcher
from optimizer.kernels.building import QUEUE, install, serve
from optimizer.kernels.entries import ENTRY
from optimizer.run import Run


def build(searcher: Searcher, routes: np.ndarray, prices: np.ndarray, run: Run) -> float:
    """Leave the plan in the searcher's routes, and return its objective, change costs included."""
    plan, rng = searcher.plan, np.random.default_rng(searcher.plan.rng)
    tables, accounts = plan.tables, plan.accounts
    accounts["price"] = accounts["urge"] = prices
    accounts["charge"] = tables.quantities["loss"]
    whole = Part(np.arange(len(tables.trucks)), np.ones(len(tables.sites), bool))
    searcher.take_over(routes_of(tables, np.zeros(0, ENTRY)), whole)
    install(plan, routes)
    needs = np.flatnonzero(accounts["left_kg"][: tables.needs])
    # The dearest to miss go first.
    needs = rng.permutation(needs)
    needs = needs[np.argsort(-accounts["charge"][needs], kind="stable")]
    queue = np.array([(0, len(needs), 0)], QUEUE)[0]
    while queue["head"] < queue["tail"] and not run.is_cancelled:
        serve(plan, needs, queue)
    return float(plan.routes["cost"].sum() + accounts["left_kg"] @ tables.quantities["loss"])
