"""Python runs this at start-up in the stack's processes. It lets a test hold a real solve up, or break it."""

import os
import signal
import sys
import time
from pathlib import Path

if "solves" in sys.orig_argv:
    from optimizer import solver

    switches, solve = Path(os.environ["SABOTAGE_DIR"]), solver.solve

    def freezing(cancelled):
        """The search first asks whether it is cancelled just after it has started its clock."""

        def ask():
            if (switches / "freeze").exists():
                (switches / "freeze").rename(switches / f"solving.{os.getpid()}")
                os.kill(os.getpid(), signal.SIGSTOP)
            return cancelled()

        return ask

    def sabotaged(problem, **options):
        if (switches / "raise").exists():
            raise ArithmeticError("sabotaged")
        if (switches / "linger").exists():
            (switches / f"solving.{os.getpid()}").touch()
        while (switches / "linger").exists():
            options["cancelled"]()
            time.sleep(0.05)
        return solve(problem, **options | {"cancelled": freezing(options["cancelled"])})

    solver.solve = sabotaged
