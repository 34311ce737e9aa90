"""Random numbers (SplitMix64) whose state belongs to the caller, so that concurrent solves share none."""

import numpy as np

from optimizer.kernels.jit import inlined

Dice = np.ndarray  # one uint64


def new_dice(seed: int, stream: int = 0) -> Dice:
    return np.random.SeedSequence([seed % 2**64, stream]).generate_state(1, np.uint64)


@inlined
def uniform(dice: Dice) -> float:
    """A number in [0, 1)."""
    dice[0] += np.uint64(0x9E3779B97F4A7C15)
    bits = dice[0]
    bits = (bits ^ (bits >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return np.int64(bits >> np.uint64(11)) * 2.0**-53


@inlined
def below(dice: Dice, limit: int) -> int:
    return int(uniform(dice) * limit)
