#!/usr/bin/env python3
"""Solves each problem of some benchmark folders and checks it against expected.tsv.

Prints the number proved, the median time, PAR10 and peak memory for each folder. The exit status is
1 if an answer is wrong or a run crashes, but not if a problem is merely left unproved.
"""

import argparse
import csv
import json
import math
import statistics
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from process import DATA, ODDSMITH, Run, measure
from tables import print_head, print_row

TOLERANCE = 1e-9


@dataclass(frozen=True)
class Problem:
    path: Path
    budget: int
    status: str
    value: float | None


@dataclass(frozen=True)
class Outcome:
    problem: Problem
    run: Run
    result: dict[str, Any]
    fault: str | None

    @property
    def proved(self) -> bool:
        return self.fault is None and self.result.get("status") == "optimal"


def problems_in(folder: Path) -> list[Problem]:
    table = folder.parent / "expected.tsv"
    if not table.is_file():
        sys.exit(f"{table} is missing: run `make data`, or set ODDSMITH_DATA to a copy")
    with table.open(newline="") as file:
        rows = list(csv.DictReader(file, delimiter="\t"))
    return [
        Problem(
            folder.parent / row["file"],
            int(row["budget"]),
            row["status"],
            float(row["value"]) if row["value"] else None,
        )
        for row in rows
        if Path(row["file"]).parent.name == folder.name
    ]


def at_shares(problem: Problem, options: argparse.Namespace) -> list[Problem]:
    """The problem with other budgets, for which no value is known."""
    ground = measure([options.program, "ground", problem.path], 60, 2**32).output
    decisions = sum(line.startswith("?::") for line in ground.splitlines())
    budgets = [max(1, round(decisions * share / 100)) for share in options.shares]
    return [Problem(problem.path, budget, "unknown", None) for budget in budgets]


def run_oddsmith(options: argparse.Namespace, *words: str | Path) -> Run:
    limits = ["--time-limit", str(options.time_limit), "--memory-limit", f"{options.memory}G"]
    command = [options.program, *words, "--json", *limits, *options.flags.split()]
    return measure(command, options.time_limit + 5, int((options.memory + 3) * 2**30))


def fault_in(problem: Problem, run: Run, options: argparse.Namespace) -> str | None:
    if run.status == 3:
        return None
    if run.status != 0:
        return f"exit status {run.status}: {run.errors.strip()}"
    result = json.loads(run.output)
    objective = result["objective"]
    if problem.value is not None:
        if result["bound"] < problem.value * (1 - TOLERANCE):
            return f"the bound {result['bound']} is below the known {problem.value}"
        if problem.status == "optimal" and objective > problem.value * (1 + TOLERANCE):
            return f"the objective {objective} is above the known optimum {problem.value}"
    if len(result["strategy"]) > problem.budget:
        return "the strategy is over the budget"
    with tempfile.NamedTemporaryFile("w") as strategy:
        strategy.write(run.output)
        strategy.flush()
        again = run_oddsmith(options, "evaluate", problem.path, "--strategy", strategy.name)
    fresh = json.loads(again.output or "{}").get("objective")
    if fresh is None or not math.isclose(fresh, objective, rel_tol=TOLERANCE):
        return f"the strategy is worth {fresh} when evaluated afresh, not {objective}"
    return None


def solve(problem: Problem, options: argparse.Namespace) -> Outcome:
    run = run_oddsmith(options, "solve", problem.path, "--budget", str(problem.budget))
    result = json.loads(run.output) if run.status in (0, 3) else {}
    return Outcome(problem, run, result, fault_in(problem, run, options))


def show(outcome: Outcome) -> None:
    result = outcome.result
    state = f"WRONG: {outcome.fault}" if outcome.fault else result.get("status", "no answer")
    print(
        f"  {outcome.problem.path.name}, budget {outcome.problem.budget}: {state}, "
        f"objective {result.get('objective')}, "
        f"gap {result.get('gap')}, {outcome.run.seconds:.3f} s, {outcome.run.peak_bytes >> 20} MB",
        flush=True,
    )


def summarise(folder: Path, outcomes: list[Outcome], time_limit: float) -> None:
    times = [outcome.run.seconds for outcome in outcomes]
    penalised = [outcome.run.seconds if outcome.proved else 10 * time_limit for outcome in outcomes]
    print_row(
        folder.name,
        f"{sum(outcome.proved for outcome in outcomes)} of {len(outcomes)}",
        sum(outcome.fault is not None for outcome in outcomes),
        f"{1000 * statistics.median(times):.1f}",
        f"{max(times):.2f}",
        f"{statistics.mean(penalised):.3f}",
        max(outcome.run.peak_bytes for outcome in outcomes) >> 20,
    )


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folders", nargs="*", type=Path, help="default: all that are listed")
    parser.add_argument("--time-limit", type=float, default=20, metavar="SECONDS")
    parser.add_argument("--memory", type=float, default=3, metavar="GB")
    parser.add_argument("--program", type=Path, default=ODDSMITH)
    parser.add_argument("--flags", default="", help="more flags, as in --flags='--threads 1'")
    parser.add_argument("--show-over", type=float, default=1, metavar="SECONDS")
    parser.add_argument(
        "--shares", type=float, nargs="+", metavar="PERCENT", help="budgets, of the decisions"
    )
    options = parser.parse_args()
    if not options.program.is_file():
        sys.exit(f"{options.program} is missing: run make first")
    names = ("social-small", "grids-small", "social", "grids")
    by_folder: dict[Path, list[Outcome]] = {}
    for folder in options.folders or [DATA / "benchmarks" / name for name in names]:
        outcomes = []
        problems = problems_in(folder.resolve())
        if options.shares:
            problems = [each for problem in problems for each in at_shares(problem, options)]
        for problem in problems:
            outcomes.append(solve(problem, options))
            if not outcomes[-1].proved or outcomes[-1].run.seconds > options.show_over:
                show(outcomes[-1])
        if not outcomes:
            sys.exit(f"expected.tsv lists no problem in {folder}")
        by_folder[folder] = outcomes
    print_head("Problems", "Proved", "Wrong", "Median (ms)", "Slowest (s)", "PAR10 (s)", "MB")
    for folder, outcomes in by_folder.items():
        summarise(folder, outcomes, options.time_limit)
    return 1 if any(each.fault is not None for own in by_folder.values() for each in own) else 0


if __name__ == "__main__":
    sys.exit(main())
