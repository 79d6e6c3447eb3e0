#!/usr/bin/env python3
"""Redraws the comparisons of Latour's chapter 6, with auto beside them, and checks every answer.

Prints Markdown tables, and draws a cactus plot with the packages of chapter/requirements.txt. Runs
are remembered in the output folder; remove it to measure afresh.
"""

import argparse
from pathlib import Path

from chapter import comparisons
from chapter.runs import Runner
from process import DATA, ODDSMITH, ROOT
from run import Problem, problems_in


def published(*folders: str) -> list[Problem]:
    listed = (each for name in folders for each in problems_in(DATA / "benchmarks" / name))
    return list(dict.fromkeys(listed))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--time-limit", type=float, default=3, metavar="SECONDS")
    parser.add_argument(
        "--short-limit", type=float, default=0.5, metavar="SECONDS", help="for the other tables"
    )
    parser.add_argument("--program", type=Path, default=ODDSMITH)
    parser.add_argument("--output", type=Path, default=ROOT / "build" / "pipelines")
    options = parser.parse_args()
    options.output.mkdir(parents=True, exist_ok=True)
    runner = Runner(options.program, options.output / "runs.jsonl")
    limit, short = options.time_limit, options.short_limit

    def show(title: str, text: str) -> None:
        print(f"## {title}\n\n{text}\n", flush=True)

    small = published("social-small", "grids-small")
    first = comparisons.time_methods(runner, small, comparisons.METHODS, limit)
    show(f"Methods on {len(small)} small problems, {limit} s", comparisons.methods_table(first))
    comparisons.cactus(first, options.output / "cactus.png")

    large = published("social")[::25] + published("grids")[::4]
    rivals = ["auto", "scmd-full", "scmd-partial", "mip"]
    second = comparisons.time_methods(runner, large, rivals, limit)
    show(f"Methods on {len(large)} larger problems, {limit} s", comparisons.methods_table(second))
    show("Speed-up", comparisons.speed_up(first, second))

    some = small[::2]
    title = f"Heuristics of scmd-full on {len(some)} problems, {short} s"
    show(title, comparisons.heuristics_table(runner, some, short))
    few = small[::4]
    title = f"Diagrams of {len(few)} problems: geometric means of nodes and ms, {2 * short} s"
    show(title, comparisons.diagrams_table(runner, few, 2 * short))
    for problem in (published("social-small")[1], published("grids-small")[3]):
        title = f"Budgets of {problem.path.name}: ms, {2 * short} s"
        show(title, comparisons.budgets_table(runner, problem, 2 * short))


if __name__ == "__main__":
    main()
