"""`python -m optimizer`: solve a problem file, or check a plan against one."""

import argparse
import json
import signal
import sys
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import TypeVar

from optimizer.evaluation import evaluate
from optimizer.files.fields import ProblemError
from optimizer.files.plan import dump_plan, read_plan
from optimizer.files.problem import read_problem
from optimizer.methods import METHODS, check_options
from optimizer.result import Progress

BROKEN_RULE, BAD_INPUT = 1, 2
CLEAR_LINE = "\r\x1b[K"

Content = TypeVar("Content")


class Refusal(Exception):
    """Bad input, in words for the user."""


def main(argv: Sequence[str] | None = None) -> int:
    args = _parser().parse_args(argv)
    try:
        return args.command(args)
    except Refusal as refusal:
        print(refusal, file=sys.stderr)
        return BAD_INPUT
    except KeyboardInterrupt:
        return 128 + signal.SIGINT


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="python -m optimizer", description="Plan a day of hauls.")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    solve = commands.add_parser("solve", help="print a plan; Ctrl-C prints the best so far")
    solve.set_defaults(command=_solve)
    solve.add_argument("problem", metavar="PROBLEM.json")
    solve.add_argument("--seconds", type=float, help="time limit (default: 1, unless --iterations is given)")
    solve.add_argument("--iterations", type=int, help="without --seconds, a seed always gives the same plan")
    solve.add_argument("--seed", type=int, default=0)
    solve.add_argument("--method", choices=METHODS, default="mde", help="all but mde are the paper's own")
    solve.add_argument("--start", metavar="PLAN.json", help="a plan to start from; it need not fit")
    solve.add_argument("--change-cost", type=float, default=0.0, help="for each truck whose hauls change")

    check = commands.add_parser("check", help="price a plan and list the rules it breaks")
    check.set_defaults(command=_check)
    check.add_argument("problem", metavar="PROBLEM.json")
    check.add_argument("plan", metavar="PLAN.json")
    return parser


def _solve(args: argparse.Namespace) -> int:
    problem = _read(read_problem, args.problem)
    start = None if args.start is None else _read(read_plan, args.start)
    seconds = 1.0 if args.seconds is None and args.iterations is None else args.seconds
    try:
        check_options(problem, seconds, args.iterations, args.method, args.change_cost)
    except ValueError as error:
        raise Refusal(str(error)) from error

    from optimizer.solver import solve, warm_up  # noqa: PLC0415 - bad input should not wait for numba

    with _status_line() as show:
        show("Loading the solver. The first run compiles it, which takes under a minute.")
        warm_up(args.method)
        with _interrupt_flag() as interrupted:
            result = solve(
                problem,
                seconds=seconds,
                iterations=args.iterations,
                seed=args.seed,
                method=args.method,
                start=start,
                change_cost=args.change_cost,
                cancelled=interrupted.is_set,
                progress=lambda progress: show(_describe(progress)),
            )
    print(json.dumps(dump_plan(problem, result), indent=1))
    return 0


def _check(args: argparse.Namespace) -> int:
    evaluation = evaluate(_read(read_problem, args.problem), _read(read_plan, args.plan))
    figures = ("objective", "cost", "revenue", "profit", "unserved_kg")
    report = {name: round(getattr(evaluation, name), 4) for name in figures}
    print(json.dumps(report | {"violations": [v.message for v in evaluation.violations]}, indent=1))
    return BROKEN_RULE if evaluation.violations else 0


def _read(reader: Callable[[str], Content], path: str) -> Content:
    try:
        return reader(path)
    except ProblemError as error:
        raise Refusal("\n".join(f"{path}: {line}" for line in str(error).splitlines())) from error


def _describe(progress: Progress) -> str:
    line = f"{progress.seconds:5.1f} s  objective {progress.objective:,.2f}"
    if progress.bound:
        line += f"  at most {max(progress.objective / progress.bound - 1, 0):.2%} above the optimum"
    return line


@contextmanager
def _status_line() -> Iterator[Callable[[str], None]]:
    """One line on a terminal, rewritten in place and cleared at the end."""

    def show(text: str) -> None:
        if sys.stderr.isatty():
            print(CLEAR_LINE + text, end="", file=sys.stderr, flush=True)

    try:
        yield show
    finally:
        show("")


@contextmanager
def _interrupt_flag() -> Iterator[threading.Event]:
    interrupted = threading.Event()
    previous = signal.signal(signal.SIGINT, lambda *_: interrupted.set())
    try:
        yield interrupted
    finally:
        signal.signal(signal.SIGINT, previous)
