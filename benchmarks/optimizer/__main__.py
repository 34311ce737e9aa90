"""Run every benchmark and write the figures into docs/optimizer-benchmarks.md."""

import argparse
import os
import platform
import re
from importlib.metadata import version
from pathlib import Path

from benchmarks.optimizer import experiments
from benchmarks.optimizer.contenders import ABLATIONS, OURS, PEERS
from benchmarks.optimizer.plot import plot_convergence
from optimizer.solver import warm_up

DOCS = Path(__file__).parents[2] / "docs"
BUSY = "\n\n**The machine was busy, so every figure under a time limit is worse than it should be.**"
PLOTTED = "trip-320, 1 s"


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.optimizer", description=__doc__)
    parser.add_argument("--seed", type=int, default=100, help="of the first problem of each kind")
    seed = parser.parse_args().seed
    load = os.getloadavg()[0]
    warm_up("mde")
    warm_up("de")
    results = experiments.race(OURS | PEERS | ABLATIONS, seeds=[seed, seed + 1])
    plot_convergence(results[PLOTTED][0], PLOTTED, DOCS / "images" / "optimizer-convergence.png")
    sections = {
        "machine": describe_machine(load),
        "peers": experiments.gap_table(results, OURS | PEERS),
        "bound": experiments.bound_table(results),
        "ablation": experiments.gap_table(results, ["mde", *ABLATIONS]),
        "rules": experiments.acceptance_rules(seeds=range(seed, seed + 8)),
        "replanning": experiments.replanning(seed),
        "large": experiments.large_fleet(seed),
    }
    fill_page(DOCS / "optimizer-benchmarks.md", sections)
    print(*sections.values(), sep="\n\n")


def describe_machine(load: float) -> str:
    info = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", info.read_text()) if info.exists() else None
    packages = ", ".join(f"{name} {version(name)}" for name in ("numba", "highspy", "ortools", "pyvroom"))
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
