"""The rule on breaks. Each idle spell of a break's length pays for one full stint at the wheel."""

import math

from optimizer.model import Breaks


class Driver:
    """Counts the driving since the last break, taking each break as late on its leg as is allowed."""

    def __init__(self, rule: Breaks, driven_min: int) -> None:
        self.stint_min, self.break_min = rule.after_driving_min, rule.minutes
        self.driven_min = driven_min
        self.legs: list[tuple[int, int]] = []  # minutes of driving, and breaks taken

    def rest_due_min(self, leg_min: int) -> int:
        """The idle time that the next leg cannot be driven without."""
        return max((self.driven_min + leg_min - 1) // self.stint_min, 0) * self.break_min

    def drive(self, leg_min: int, idle_min: int) -> None:
        breaks = idle_min // self.break_min
        self.driven_min = max(self.driven_min + leg_min - breaks * self.stint_min, 0)
        self.legs.append((leg_min, breaks))

    def first_leg_rest_min(self) -> int:
        """The rest on the first leg, or at its end, that a wait before leaving cannot replace."""
        (first_min, _), *later = self.legs
        allowed_min = self.stint_min  # of driving behind the driver at a stop, working back from home
        for leg_min, breaks in reversed(later):
            allowed_min = min(allowed_min + breaks * self.stint_min - leg_min, self.stint_min)
        return max(math.ceil((first_min - allowed_min) / self.stint_min), 0) * self.break_min
