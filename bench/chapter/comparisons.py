"""The comparisons, each as a Markdown table."""

import statistics
from collections.abc import Iterable, Sequence
from pathlib import Path

from run import Problem

from chapter.runs import Runner, Timing, require_equal

METHODS = ["auto", "scmd-full", "scmd-partial", "scmd-midway", "scmd-naive"]
METHODS += ["cp-decomposition", "cp-decomposition-gac", "mip"]
HEURISTICS = ["derivative", "top", "bottom", "influence", "betweenness", "triangle"]
HEURISTICS += ["similarity", "simmelian", "degree", "forest-fire", "random"]


def flags(method: str, *settings: str) -> list[str]:
    return ["--method", method, *(word for pair in settings for word in ("--set", pair))]


def table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = [f"| {' | '.join(row)} |" for row in [header, *rows]]
    lines.insert(1, "|---|" + "--:|" * (len(header) - 1))
    return "\n".join(lines)


def finished(timings: Sequence[Timing]) -> str:
    return str(sum(timing.finished for timing in timings))


def par10(timings: Sequence[Timing]) -> str:
    return f"{statistics.mean(t.seconds * (1 if t.finished else 10) for t in timings):.3f}"


def mean_ms(timings: Sequence[Timing]) -> str:
    return f"{1000 * statistics.geometric_mean(timing.seconds for timing in timings):.1f}"


def time_methods(
    runner: Runner, problems: list[Problem], methods: Sequence[str], limit: float
) -> dict[str, list[Timing]]:
    return {m: [runner.time(problem, flags(m), limit) for problem in problems] for m in methods}


def methods_table(timings: dict[str, list[Timing]]) -> str:
    rows = [[f"`{m}`", finished(each), mean_ms(each), par10(each)] for m, each in timings.items()]
    return table(["Method", "Finished", "Geometric mean (ms)", "PAR10 (s)"], rows)


def speed_up(*groups: dict[str, list[Timing]]) -> str:
    ratios = []
    stopped = 0
    for timings in groups:
        others = [each for method, each in timings.items() if method != "auto"]
        for ours, theirs in zip(timings["auto"], zip(*others, strict=True), strict=True):
            best = min(theirs, key=lambda timing: timing.seconds)
            if best.seconds > 1:
                ratios.append(best.seconds / ours.seconds)
                stopped += not best.finished
    if not ratios:
        return "On no problem does the best of the other methods need over a second."
    return (
        f"Where the best of the other methods needs over a second, `auto` is "
        f"{statistics.geometric_mean(ratios):.0f} times faster (geometric mean of {len(ratios)} "
        f"problems, {stopped} of them timeouts counted at the limit)."
    )


def cactus(timings: dict[str, list[Timing]], path: Path) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(7, 4), layout="constrained")
    axes = figure.subplots()
    for method, each in timings.items():
        seconds = sorted(timing.seconds for timing in each if timing.finished)
        width = 3 if method == "auto" else 1.3
        axes.plot(range(1, len(seconds) + 1), seconds, label=method, linewidth=width)
    axes.set(xlabel="Problems finished", ylabel="Seconds for each", yscale="log")
    axes.grid(alpha=0.3)
    figure.legend(loc="outside right center", frameon=False)
    figure.savefig(path, dpi=100)


def heuristics_table(runner: Runner, problems: list[Problem], limit: float) -> str:
    rows = []
    for heuristic in HEURISTICS:
        row = [f"`{heuristic}`"]
        for value in (1, 0):
            chosen = flags("scmd-full", f"branch.heuristic={heuristic}", f"branch.value={value}")
            timings = [runner.time(problem, chosen, limit) for problem in problems]
            row += [finished(timings), par10(timings)]
        rows.append(row)
    header = ["Heuristic", "Finished, 1 first", "PAR10 (s)", "Finished, 0 first", "PAR10 (s)"]
    return table(header, rows)


def diagrams_table(runner: Runner, problems: list[Problem], limit: float) -> str:
    variants = {
        "Order of derivation": ["bdd.order=derivation"],
        "The same, with sifting": ["bdd.order=derivation", "bdd.reorder=dynamic"],
        "Default order": [],
        "Default, with sifting": ["bdd.reorder=dynamic"],
    }
    searches = [["scmd-full"], ["scmd-partial"], ["mip"]]
    searches += [[m, "branch.heuristic=top", "branch.value=0"] for m in METHODS[1:3]]
    rows = []
    for name, settings in variants.items():
        runs = [
            [runner.time(problem, flags(*search, *settings), limit) for problem in problems]
            for search in searches
        ]
        sizes = [timing.diagram_nodes for timing in runs[0] if timing.diagram_nodes]
        row = [name, f"{statistics.geometric_mean(sizes):.0f}", str(max(sizes))]
        rows.append(row + [mean_ms(timings) for timings in runs])
    header = ["Diagram", "Nodes", "Largest", "Full", "Partial", "MIP"]
    return table([*header, "Full, Top-0", "Partial, Top-0"], rows)


def budgets_table(runner: Runner, problem: Problem, limit: float) -> str:
    """The listed budget is half of the decisions, so the sweep runs from 10% to 90% of them."""
    budgets = [max(1, round(problem.budget * step / 5)) for step in range(1, 10)]
    runs = {m: [runner.time(problem, flags(m), limit, k) for k in budgets] for m in METHODS}
    for method, timings in runs.items():
        for budget, timing, ours in zip(budgets, timings, runs["auto"], strict=True):
            if timing.finished and ours.finished:
                require_equal(timing.objective, ours.objective, f"{method} at budget {budget}")
    rows = [
        [f"`{method}`", *(f"{1000 * t.seconds:.0f}" if t.finished else "-" for t in timings)]
        for method, timings in runs.items()
    ]
    return table(["Budget", *map(str, budgets)], rows)
