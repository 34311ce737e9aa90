"""Race the optimiser and its peers on problem files, or with none, fill docs/optimizer-benchmarks.md."""

import argparse
import math
import os
import platform
import re
from importlib.metadata import version
from pathlib import Path

from benchmarks.optimizer.experiments import DOCS, SECTIONS
from benchmarks.optimizer.files import REFERENCE, race_entries, read_entry
from optimizer import ProblemError
from optimizer.solver import warm_up

BUSY = "\n\n**The machine was busy, so every figure under a time limit is worse than it should be.**"
PACKAGES = ("numba", "highspy", "ortools", "pyvroom", "pyvrp")


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.optimizer", description=__doc__)
    parser.add_argument("files", nargs="*", type=Path, metavar="FILE", help="a problem file")
    parser.add_argument("--seconds", type=float, help="for each solver on each file (default: 10)")
    parser.add_argument("--seed", type=int, default=100, help="of the first generated problem of each kind")
    parser.add_argument("--only", nargs="+", choices=SECTIONS, metavar="SECTION", help=", ".join(SECTIONS))
    options = parser.parse_args()
    if not options.files:
        if options.seconds is not None:
            parser.error("--seconds is for problem files; generated problems have their own times")
        run_sections(options.only or list(SECTIONS), options.seed)
    elif options.only:
        parser.error("--only is for generated problems, not for files")
    else:
        run_files(parser, options.files, 10 if options.seconds is None else options.seconds)


def run_files(parser: argparse.ArgumentParser, paths: list[Path], seconds: float) -> None:
    if not 0 < seconds < math.inf:
        parser.error("--seconds must be above 0")
    entries = []
    for path in (path for path in paths if path.name != REFERENCE):  # a wildcard brings it along
        try:
            entries.append(read_entry(path))
        except (OSError, ProblemError, ValueError) as error:
            parser.exit(2, f"{path}: {error}\n")
    if not entries:
        parser.error(f"{REFERENCE} is not a problem file")
    warm_up("mde")
    print(race_entries(entries, seconds))


def run_sections(names: list[str], seed: int) -> None:
    """Each section is written as it ends, so a run that is cut short keeps what it measured."""
    page, machine = DOCS / "optimizer-benchmarks.md", describe_machine(os.getloadavg()[0])
    warm_up("mde")
    warm_up("de")
    print(machine)
    for name in names:
        content = SECTIONS[name](seed)
        fill_page(page, {"machine": machine, name: content})
        print(f"\n{name}\n\n{content}", flush=True)


def describe_machine(load: float) -> str:
    info = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", info.read_text()) if info.exists() else None
    packages = ", ".join(f"{name} {version(name)}" for name in PACKAGES)
    return (
        f"Measured on {os.cpu_count()} cores ({model[1] if model else platform.machine()}), with a load "
        f"average of {load:.1f} beforehand.\nPython {platform.python_version()}, {packages}."
    ) + (BUSY if load > (os.cpu_count() or 1) else "")


def fill_page(path: Path, sections: dict[str, str]) -> None:
    """Replace what stands between `<!-- name -->` and `<!-- /name -->`."""
    page = path.read_text("utf-8")
    for name, content in sections.items():
        opening, closing = f"<!-- {name} -->", f"<!-- /{name} -->"
        page = f"{page[: page.index(opening)]}{opening}\n{content}\n{page[page.index(closing) :]}"
    path.write_text(page, "utf-8")


if __name__ == "__main__":
    main()
