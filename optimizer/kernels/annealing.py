"""Take steps under acceptance rule AC2, giving each kind of step time by what it has lately gained."""

import math
from typing import NamedTuple

import numpy as np

from optimizer.kernels.evolution import tolerated_rise
from optimizer.kernels.jit import inlined, kernel, pasted
from optimizer.kernels.mde import Evolution, take_turn
from optimizer.kernels.plan import commit, remember_if_best, roll_back
from optimizer.kernels.reference import by_reference
from optimizer.kernels.rounds import review
from optimizer.kernels.state import Plan
from optimizer.kernels.steps import EMPTY, take_step
from optimizer.kernels.tables import record

ITERATION_WORK = 40_000  # about a millisecond
STEP_WORK = 16
LEAST_SHARE = 0.005  # of the work, for a kind that gains nothing
MEMORY = 0.995  # how much of its record a kind keeps from one iteration to the next

KIND = record(weight=float, gain=float, work=float, share=float, allowance=float)


class Weather(NamedTuple):
    temperature: float
    leniency: float  # an unserved kg is charged this many times its need's urge, up to its loss
    stiffen: float  # the factor on the urge of a need that is short, in each iteration
    relent: float  # and of one that is met
    thrift: float  # wages count this many times more


class Round(NamedTuple):
    weather: Weather
    iterations: int
    waits: bool  # whether to let the other thread finish too, which makes the result repeatable
    is_over: np.ndarray  # one flag, shared by the threads


@kernel
def anneal(given_plan: Plan, kinds: np.ndarray, evolution: Evolution, this: Round) -> None:
    plan: Plan = by_reference(given_plan)
    weather = this.weather
    plan.state.thrift = weather.thrift
    review(plan, weather.leniency, 1.0, 1.0)
    for _ in range(this.iterations):
        gain, effort = _iterate(plan, kinds, weather.temperature)
        take_turn(evolution, gain, effort, plan.rng)
        review(plan, weather.leniency, weather.stiffen, weather.relent)
        if this.is_over[0]:
            break
    this.is_over[0] = not this.waits


@pasted
def _iterate(plan: Plan, kinds: np.ndarray, temperature: float) -> tuple[float, float]:
    """Return the gain of the steps that the settings steer, and their effort.

    By work alone the smallest steps would always look best, and by their number the largest.
    """
    step, steered_gain, steered_work, steps = plan.step, 0.0, 0.0, 1
    _allot(kinds)
    kind = _most_owed(kinds)
    while kinds[kind].allowance > 0:
        step.tolerance, step.work, gain = tolerated_rise(temperature, plan.rng), STEP_WORK, 0.0
        if take_step(plan, kind):
            # One lucky step must not outweigh all the others.
            gain = min(max(-step.rise, 0.0), plan.state.haul_cost)
            commit(plan)
            remember_if_best(plan)
        else:
            roll_back(plan)
        kinds[kind].gain += gain
        kinds[kind].work += step.work
        kinds[kind].allowance -= step.work
        if kind <= EMPTY:
            steered_gain, steered_work = steered_gain + gain, steered_work + step.work
            steps += 1
        kind = _most_owed(kinds)
    return steered_gain, math.sqrt(steered_work * steps)


@inlined
def _allot(kinds: np.ndarray) -> None:
    total = 0.0
    for kind in kinds:
        kind.gain, kind.work = MEMORY * kind.gain, MEMORY * kind.work
        kind.share = kind.weight * math.sqrt((kind.gain + 1e-12) / (kind.work + 1))
        total += kind.share
    for kind in kinds:
        kind.share = LEAST_SHARE + (1 - len(kinds) * LEAST_SHARE) * kind.share / total
        kind.allowance += ITERATION_WORK * kind.share


@inlined
def _most_owed(kinds: np.ndarray) -> int:
    chosen = 0
    for kind in range(1, len(kinds)):
        if kinds[kind].allowance * kinds[chosen].share > kinds[chosen].allowance * kinds[kind].share:
            chosen = kind
    return chosen
