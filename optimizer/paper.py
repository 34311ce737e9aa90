"""The five methods of Supattananon and Akararungruangkul (2019), doi 10.3390/joitmc5040084.

The paper gives no values for F, T, K or the population. Those here are ours.
"""

import math
from itertools import count

import numpy as np

from optimizer.engine.encoding import Encoding
from optimizer.kernels.evolution import Rules, new_population
from optimizer.kernels.lanes.published import Champion, Decoder, decode, iterate, populate
from optimizer.kernels.lanes.tables import Lanes
from optimizer.kernels.rng import new_rng
from optimizer.kernels.tables import NONE
from optimizer.methods import PUBLISHED
from optimizer.model import Problem, Routes
from optimizer.relaxation.lanes import as_lanes, entries_of, idle_chains
from optimizer.run import Run

MEMBERS = 30
TEMPERATURE = 0.001  # T × K, as a share of the best objective in the first population


def run_published(problem: Problem, run: Run, method: str) -> Routes:
    encoding = Encoding(problem)
    tables, rng = as_lanes(encoding.tables), new_rng(run.seed)
    decoder = new_decoder(problem, tables)
    length = len(tables.trucks) + len(decoder.entries)
    population, best = new_population(MEMBERS, length), Champion(np.zeros(length), np.array([math.inf]))
    populate(tables, decoder, population, best, rng)
    rules = Rules(
        acceptance=PUBLISHED.index(method),
        fixed_chance=np.random.default_rng(rng).random(),
        temperature=float(TEMPERATURE * best.cost[0]),
    )
    for iteration in count() if run.iterations is None else range(run.iterations):
        run.found(best.cost[0])
        if run.is_over():
            break
        elapsed = max((iteration + 1) / (run.iterations or math.inf), run.elapsed / (run.seconds or math.inf))
        iterate(tables, decoder, population, best, rules, elapsed, rng)
    decode(tables, decoder, best.keys)
    return encoding.decode(entries_of(encoding.tables, tables, decoder.routes, decoder.kg))


def new_decoder(problem: Problem, tables: Lanes) -> Decoder:
    entries = [index for index, site in enumerate(problem.sites) if site.kind != "depot"]
    origin, destination = tables.lanes["origin"], tables.lanes["destination"]
    shortest_first = np.argsort(problem.km[origin, destination], kind="stable")
    material = shortest_first[tables.lanes["stock"][shortest_first] == NONE]
    partners = np.full((len(entries), len(entries)), NONE)
    for entry, site in enumerate(entries):
        lanes = material[(origin[material] == site) | (destination[material] == site)]
        partners[entry, : len(lanes)] = lanes
    fleet = len(tables.trucks)
    return Decoder(
        entries=np.array(entries, int),
        partners=partners,
        truck_order=np.zeros(fleet, int),
        entry_order=np.zeros(len(entries), int),
        left_kg=np.zeros(len(tables.quantities), int),
        routes=idle_chains(fleet),
        kg=np.zeros((fleet, 2), int),
    )
