"""How a step ruins and recreates. MDE evolves these, since the best differ from trade to trade."""

import numpy as np

from optimizer.kernels.tables import record

# Each has the value `least` at a key of 0 and `most` at 1. The middle of its range suits most problems.
RANGES = {
    "routes": (2.4, 5.0),  # the most that a step takes strings from
    "string": (2.5, 8.5),  # the most hauls in a string
    "spread": (0.5, 5.5),  # how far from the seed site those routes may be
    "siblings": (0.0, 0.6),  # the chance of removing other hauls for the same needs
    "neighbours": (2.0, 10.0),  # untouched trucks that are tried for a haul
    "sources": (0.8, 3.2),  # promising stocks that are tried, on average
    "freed": (1.0, 5.0),  # and stocks that the step has freed
    "enough": (0.4, 2.2),  # how much of a load a stock must hold to be tried
    "scarcity": (0.2, 1.8),  # how much a stock's price counts
    "worth": (0.5, 3.5),  # how much a heavier haul is favoured, in prices of the need
    "follow_up": (0.0, 5.0),  # how much a haul that finishes the need is favoured, in costs of a haul
    "top_up": (0.3, 1.0),  # the chance of filling hauls before adding one
    "blink": (0.0, 0.05),  # the chance of passing over an offer
}
LEAST, MOST = np.array([*RANGES.values()]).T.copy()
SETTINGS = record(**dict.fromkeys(RANGES, float))
