"""The paper's Figure 3: the best plan so far, against time."""

from pathlib import Path

from matplotlib.figure import Figure

from benchmarks.optimizer.experiments import Field


def plot_convergence(field: Field, title: str, path: Path) -> None:
    traces = {name: outcome.trace for name, outcome in field.items() if outcome and outcome.trace}
    bound = max(outcome.bound or 0 for outcome in field.values() if outcome)
    figure = Figure(figsize=(7.5, 4), layout="constrained")
    axes = figure.subplots()
    for name, trace in traces.items():
        gaps = [100 * (progress.objective / bound - 1) for progress in trace]
        width = 2.5 if name == "mde" else 1.2
        axes.step([progress.seconds for progress in trace], gaps, where="post", label=name, linewidth=width)
    axes.set(title=title, xlabel="seconds", ylabel="best plan, above the proven bound", yscale="log")
    axes.yaxis.set_major_formatter("{x:g}%")
    axes.grid(alpha=0.3, which="both")
    figure.legend(loc="outside right upper", frameon=False)
    path.parent.mkdir(exist_ok=True)
    figure.savefig(path, dpi=110)
