"""Python runs this at start-up in the stack's processes. It lets a test hold a real solve up, or break it."""

import os
import sys
import time
from pathlib import Path

if "solves" in sys.orig_argv:
    from optimizer import solver

    switches, solve = Path(os.environ["SABOTAGE_DIR"]), solver.solve

    def sabotaged(problem, **options):
        if (switches / "raise").exists():
            raise ArithmeticError("sabotaged")
        if (switches / "linger").exists():
            (switches / f"solving.{os.getpid()}").touch()
        while (switches / "linger").exists():
            options["cancelled"]()
            time.sleep(0.05)
        return solve(problem, **options)

    solver.solve = sabotaged
