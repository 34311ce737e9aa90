"""The plots: the paper's Figure 3, and quality against the number of sites."""

from pathlib import Path

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from benchmarks.optimizer.race import Heat, above


def plot_convergence(heat: Heat, title: str, path: Path) -> None:
    """The best plan so far, against time."""
    outcomes = {name: outcome for name, outcome in heat.outcomes.items() if outcome and outcome.trace}
    bound = max((outcome.bound for outcome in outcomes.values() if outcome.bound), default=None)
    figure, axes = _new_plot(title, "seconds", "the proven bound" if bound else "the best plan found")
    for name, outcome in outcomes.items():
        seconds = [progress.seconds for progress in outcome.trace]
        gaps = [100 * above(progress.objective, bound or heat.best) for progress in outcome.trace]
        axes.step(seconds, gaps, where="post", label=name, linewidth=_width(name))
    _save(figure, axes, path)


def plot_sites(heats: dict[int, Heat], title: str, path: Path) -> None:
    figure, axes = _new_plot(title, "sites", "the best plan found")
    for name in next(iter(heats.values())).outcomes:
        gaps = {sites: 100 * gap for sites, heat in heats.items() if (gap := heat.gap(name)) is not None}
        axes.plot([*gaps], [*gaps.values()], marker="o", label=name, linewidth=_width(name), clip_on=False)
    axes.set_xscale("log")
    axes.set_xticks([*heats], map(str, heats))
    axes.set_xticks([], minor=True)
    _save(figure, axes, path)


def _new_plot(title: str, xlabel: str, base: str) -> tuple[Figure, Axes]:
    figure = Figure(figsize=(7.5, 4), layout="constrained")
    axes = figure.subplots()
    axes.set(title=title, xlabel=xlabel, ylabel=f"objective above {base}")
    axes.set_yscale("symlog", linthresh=1, subs=range(2, 10))  # a gap may be 0
    axes.yaxis.set_major_formatter("{x:g}%")
    axes.grid(alpha=0.3, which="both")
    return figure, axes


def _width(name: str) -> float:
    return 2.5 if name == "mde" else 1.2


def _save(figure: Figure, axes: Axes, path: Path) -> None:
    axes.set_ylim(bottom=min(axes.dataLim.y0, 0))
    figure.legend(loc="outside right upper", frameon=False)
    path.parent.mkdir(exist_ok=True)
    figure.savefig(path, dpi=110)
