"""Random numbers (SplitMix64) whose state belongs to the caller, so that concurrent solves share none."""

import numpy as np

from optimizer.kernels.jit import inlined

Rng = np.ndarray  # one uint64


def new_rng(seed: int, stream: int = 0) -> Rng:
    return np.random.SeedSequence([seed % 2**64, stream]).generate_state(1, np.uint64)


@inlined
def uniform(rng: Rng) -> float:
    """A number in [0, 1)."""
    rng[0] += np.uint64(0x9E3779B97F4A7C15)
    bits = rng[0]
    bits = (bits ^ (bits >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return np.int64(bits >> np.uint64(11)) * 2.0**-53


@inlined
def below(rng: Rng, limit: int) -> int:
    return int(uniform(rng) * limit)


@inlined
def chance(rng: Rng, probability: float) -> bool:
    return uniform(rng) < probability
