"""The working memory of one thread's search."""

from typing import NamedTuple

import numpy as np

from optimizer.kernels.index import Index
from optimizer.kernels.rng import Rng
from optimizer.kernels.settings import SETTINGS
from optimizer.kernels.tables import Record, Tables, record

MAX_TOUCHED = 24  # routes in one step
MAX_WAITING = 128  # needs
MAX_FREED = 16  # stocks
MAX_CANDIDATES = 256  # trucks tried for one haul
MAX_SOURCES = 12
MAX_REFUSED = 3

ACCOUNT = record(  # one for each quantity
    left_kg=int,  # unserved, or still in stock
    price=float,  # per kg: a guess at what serving a need costs, or at what a scarce stock is worth
    urge=float,  # what the search would pay for a kg of a need: its price, or more while it stays short
    charge=float,  # per unserved kg, for now. It is at most the need's loss
    is_waiting=bool,
)
OFFER = record(  # a haul that could be added
    score=float, cost=float, truck=int, need=int, stock=int, kg=int, load_after=int, unload_after=int
)
SOURCE = record(  # a stock, as seen from the need in hand
    stock=int,
    kg=int,  # the most that a haul can take
    km=float,
    scarcity=float,  # per kg
    site=int,
    first_min=int,
    last_min=int,
    service_min=int,
    max_capacity_kg=int,
)
STEP = record(
    rise=float,  # in cost and charges
    true_rise=float,  # in the objective
    wage_rise=float,  # in wages alone
    tolerance=float,  # the most that `rise` may be
    work=int,  # a count of effort that, unlike the clock, is the same in every run
    is_broken=bool,  # whether a route has failed to fit
    touched=int,  # how much of each list below is filled
    waiting=int,
    freed=int,
    candidates=int,
    sources=int,
    refused=int,
    touched_trucks=(int, MAX_TOUCHED),
    waiting_needs=(int, MAX_WAITING),
    freed_stocks=(int, MAX_FREED),
    candidate_trucks=(int, MAX_CANDIDATES),
    source_list=(SOURCE, MAX_SOURCES + 1),  # and one that is near the truck
    has_more_sources=bool,
    enough_kg=int,  # in a stock, for it to be listed
    quickest_min=int,  # from the start of loading to the need, among the sources
    budget=float,  # the most that the haul may cost, if the step is to be accepted
    is_thorough=bool,  # whether to try offers that are seldom the best
    refused_offers=(OFFER, MAX_REFUSED),
    offer=OFFER,
    worth=float,  # per kg and
    follow_up=float,  # per haul: the guess at what an offer's remainder will cost
    boldness=float,  # the chance of adding a haul that does not pay by itself
    settings=SETTINGS,
)
STATE = record(
    objective=float,  # change costs included
    charged=float,  # the same with the charges in place of the losses, when last counted
    best=float,
    change_cost=float,
    thrift=float,  # for now, wages count this many times more, which pushes the work onto fewer trucks
    haul_cost=float,  # the mean
    shares_trucks=bool,  # whether any truck takes several hauls at once
    load_kg=int,  # what the largest truck holds
    owned=int,  # how much of each column of `Plan.rosters` is filled
    changed=int,
    unsaved=int,
    short=int,
)
ROSTER = record(
    owned=int,  # the trucks that this thread may change
    changed=int,  # those that had left their starting route when last counted
    unsaved=int,  # those whose route may differ from `Plan.best`
    first_model=int,  # these are by truck. So many of `Plan.models` suit it from there, the best first
    models=int,
    is_owned=bool,
    is_touched=bool,
    is_unsaved=bool,
)


class Plan(NamedTuple):
    tables: Tables
    routes: np.ndarray  # by truck, like the next two
    best: np.ndarray
    start: np.ndarray
    models: np.ndarray  # routes that the relaxation thinks well of
    saved: np.ndarray  # the touched routes as they were before the step, then a spare one
    accounts: np.ndarray
    bays: np.ndarray
    links: Index
    rosters: np.ndarray
    short: np.ndarray  # the needs that were short when last counted
    step: Record
    state: Record
    rng: Rng
