"""Compares the methods of Latour's 2016 thesis, and auto, on its three families of problems.

Each row is a family, a size and a setting, over several thresholds and seeds. Fails if two methods
disagree, if auto takes over a second, or if it takes over 0.1 s and twice as long as another.
"""

import argparse
import csv
import itertools
import json
import math
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

sys.path.insert(0, str(Path(__file__).resolve().parent.parent))

from process import ODDSMITH, measure

METHODS = ["exhaustive", "dfs", "incremental", "lazy-incremental", "auto"]
# Nobody smokes with a probability below 0.3, and few with one above 0.4.
FAMILIES = {
    "messages": ([20, 30], [0.1, 0.4, 0.7]),
    "tell-your-friends": ([10], [0.1, 0.4, 0.7]),
    "friends-and-smokers": ([20, 30], [0.32, 0.35, 0.4]),
}
CONSTRAINTS = {"maxProb": 1, "maxSet": 2, "minProb": 1, "minSet": 2}


class Problem(NamedTuple):
    family: str
    size: int
    setting: str
    constraints: int
    threshold: float
    seed: int


class Outcome(NamedTuple):
    proved: bool
    objective: float | None
    seconds: float
    nodes: int | None
    diagram: int | None


def solve(path: Path, method: str, arguments: argparse.Namespace) -> Outcome:
    flags = ["--json", "--quiet", "--method", method, "--time-limit", str(arguments.time_limit)]
    run = measure([arguments.oddsmith, "solve", path, *flags], arguments.time_limit + 30, 8 << 30)
    if run.status not in (0, 3):
        sys.exit(f"{method} failed with status {run.status}: {run.errors}")
    result = json.loads(run.output)
    stats = result.get("stats", {})
    proved = result.get("status") in ("optimal", "infeasible")
    seconds = run.seconds if proved else arguments.time_limit
    return Outcome(
        proved, result.get("objective"), seconds, stats.get("nodes"), stats.get("products")
    )


def run_problem(problem: Problem, arguments: argparse.Namespace) -> dict[str, Outcome]:
    flags = [f"--{name}={value}" for name, value in problem._asdict().items() if name != "family"]
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "problem.pl"
        command = [arguments.oddsmith, "generate", problem.family, *flags, "-o", path]
        if subprocess.run(command, check=False).returncode != 0:
            sys.exit(f"cannot generate {problem}")
        return {method: solve(path, method, arguments) for method in arguments.methods}


def faults_of(outcomes: dict[str, Outcome], patience: float) -> list[str]:
    faults = []
    proved = {method: each for method, each in outcomes.items() if each.proved}
    values = [math.inf if each.objective is None else each.objective for each in proved.values()]
    if not all(math.isclose(value, values[0], rel_tol=2e-9) for value in values):
        faults.append(f"the methods disagree: {proved}")
    if auto := outcomes.get("auto"):
        if not auto.proved or auto.seconds > patience:
            faults.append(f"auto has no proof after {patience} s")
        best = min((each.seconds for each in proved.values()), default=math.inf)
        if auto.seconds > max(0.1, 2 * best):
            faults.append(f"auto takes {auto.seconds:.3f} s, and another method {best:.3f} s")
    return faults


def summary(outcomes: list[Outcome]) -> str:
    """Nodes and sizes are of the runs that ended."""
    seconds = [each.seconds for each in outcomes]
    proved = [each for each in outcomes if each.proved]
    cells = [f"{len(proved)}/{len(outcomes)}"]
    cells += [f"{1000 * statistics.median(seconds):,.0f}", f"{1000 * max(seconds):,.0f}"]
    for counts in ([each.nodes or 0 for each in proved], [each.diagram or 0 for each in proved]):
        cells.append(f"{statistics.median(counts):,.0f}" if counts else "")
    return " | ".join(cells)


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--oddsmith", type=Path, default=ODDSMITH)
    parser.add_argument("--methods", nargs="+", choices=[*METHODS, "thresholds"], default=METHODS)
    parser.add_argument("--families", nargs="+", choices=FAMILIES, default=list(FAMILIES))
    parser.add_argument("--settings", nargs="+", choices=CONSTRAINTS, default=["maxProb", "maxSet"])
    parser.add_argument("--sizes", nargs="+", type=int, help="default: the thesis's")
    parser.add_argument("--thresholds", nargs="+", type=float, help="default: three a family")
    parser.add_argument("--constraints", type=int, help="default: 1, or 2 for a set's size")
    parser.add_argument("--seeds", type=int, default=10, choices=range(1, 1001), metavar="N")
    parser.add_argument("--time-limit", type=float, default=10, help="seconds a run (default: 10)")
    parser.add_argument("--patience", type=float, default=1, help="seconds that auto may take")
    parser.add_argument("--csv", type=argparse.FileType("w"), help="also write every run here")
    arguments = parser.parse_args()
    if not arguments.oddsmith.is_file():
        parser.error(f"{arguments.oddsmith} does not exist; run make")
    return arguments


def run_row(family: str, size: int, setting: str, arguments: argparse.Namespace) -> list[str]:
    """Prints a line for each method, and returns the faults."""
    constraints = arguments.constraints or CONSTRAINTS[setting]
    faults = []
    runs = []
    for threshold in arguments.thresholds or FAMILIES[family][1]:
        for seed in range(1, arguments.seeds + 1):
            problem = Problem(family, size, setting, constraints, threshold, seed)
            runs.append(run_problem(problem, arguments))
            faults += [f"{problem}: {each}" for each in faults_of(runs[-1], arguments.patience)]
            if arguments.csv:
                rows = [[*problem, method, *outcome] for method, outcome in runs[-1].items()]
                csv.writer(arguments.csv).writerows(rows)
    for method in arguments.methods:
        cells = summary([each[method] for each in runs])
        print(f"| {family} | {size} | {setting} | {method} | {cells} |", flush=True)
    return faults


def main() -> int:
    arguments = parse_arguments()
    if arguments.csv:
        csv.writer(arguments.csv).writerow([*Problem._fields, "method", *Outcome._fields])
    print("| Family | Size | Setting | Method | Proved | Median ms | Most ms | Nodes | Diagram |")
    print("|---|--:|---|---|--:|--:|--:|--:|--:|")
    faults = []
    for family in arguments.families:
        sizes = arguments.sizes or FAMILIES[family][0]
        for size, setting in itertools.product(sizes, arguments.settings):
            faults += run_row(family, size, setting, arguments)
    print("\n".join(faults), file=sys.stderr)
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
