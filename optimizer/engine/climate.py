"""How hot and how lenient the search is, for each kind of first plan.

A plan that serves every kg is walled in by plans that miss a few, at a loss far above any temperature. So for
most of a cooling a shortfall is charged little more than serving it would cost, and more while it lasts.
"""

from dataclasses import dataclass, replace

from optimizer.kernels.annealing import Weather

STRICT = 1e100  # a leniency at which every loss is charged in full
WARM_SHARE = 0.85  # of a cooling. The rest is strict, and ends nearly frozen
FREEZE = 0.1  # the last temperature, as a share of the cold one
THRIFTY_SHARE = 0.6  # of a cooling


@dataclass(frozen=True)
class Climate:
    hot: float  # as shares of what a haul costs
    cold: float
    heats: tuple[float, ...]  # successive coolings start at these multiples of `hot`
    iterations_per_haul: float  # that one cooling can use. A longer budget is split into several
    leniency: tuple[float, float]  # at the beginning and at the end
    stiffen: float
    relent: float
    thrift: float = 0.0  # at the beginning
    splits: bool = False  # whether the threads share one plan rather than race

    def weather(self, heat: float, phase: float, haul_cost: float) -> Weather:
        """`phase` runs from 0 to 1 through a cooling that starts at `heat` times the hot temperature."""
        hot, frozen = max(self.hot * heat, self.cold), max(phase - WARM_SHARE, 0) / (1 - WARM_SHARE)
        first, last = self.leniency
        return Weather(
            temperature=haul_cost * hot * (self.cold / hot) ** min(phase / WARM_SHARE, 1) * FREEZE**frozen,
            leniency=STRICT if frozen else first * (last / first) ** phase,
            stiffen=self.stiffen,
            relent=self.relent,
            thrift=self.thrift * max(1 - phase / THRIFTY_SHARE, 0.0),
        )

    def strict(self) -> "Climate":
        return replace(self, leniency=(STRICT, STRICT), thrift=0.0)


# A greedy plan has to be melted. Wages weigh more at first, since a truck is easier to add than to empty.
GREEDY = Climate(0.27, 0.025, (1, 0.5, 0.35, 0.7), 15, (1.1, 4.4), stiffen=1.015, relent=0.999, thrift=1.0)
# Where wages are much of the cost, what counts is to do without one more truck, which takes a long cooling.
WAGED = Climate(0.3, 0.03, (1,), 80, (1.1, 4.4), stiffen=1.015, relent=0.999, thrift=8.0)
# Half of a plan cannot make good the other half's shortfalls.
LARGE = Climate(0.4, 0.025, (1,), 60, (STRICT, STRICT), stiffen=1.025, relent=0.997, splits=True)
# The LP's plan is nearly right, unless the problem is so small that there is time for hotter coolings.
ROUNDED = Climate(0.03, 0.003, (1, 4, 0.5, 16), 5, (1.3, 1.3), stiffen=1.03, relent=0.997)
# As shares of the change cost. Any hotter, and the whole fleet drifts off its routes.
REPLAN = Climate(0.3, 0.04, (1, 2), 5, (1.5, 4.0), stiffen=1.03, relent=0.997)

HIGH_WAGES = 0.2  # as a share of the first plan's cost
SPLIT_GREEDY, SPLIT_ROUNDED = 100, 1000  # working trucks from which the threads share one plan


def choose_climate(working: int, is_rounded: bool, wage_share: float, change_share: float | None) -> Climate:
    """`change_share` is the change cost as a share of a haul's cost, or None if no route is being kept."""
    if change_share is not None:
        # A token change cost must not freeze the search, nor a prohibitive one melt the plan.
        scale = min(max(change_share, 0.02), 0.3)
        return replace(REPLAN, hot=scale * REPLAN.hot, cold=scale * REPLAN.cold)
    if is_rounded:
        return replace(ROUNDED, splits=working >= SPLIT_ROUNDED)
    if working >= SPLIT_GREEDY:
        return LARGE
    return WAGED if wage_share >= HIGH_WAGES else GREEDY
