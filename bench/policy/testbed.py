"""Runs methods of `oddsmith policy` on the chance test bed, and counts the problems they decide.

Fails if two methods disagree, or if a method decides fewer problems than its target.
"""

import argparse
import json
import statistics
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parent.parent))

from process import ODDSMITH, measure

STAGES = (1, 2, 4)
PAPER = {1: 90, 2: 45, 4: 31}  # Decided of 90 by the paper's global chance constraint, in 240 s.
AUTO_TARGET = 260


@dataclass(frozen=True)
class Outcome:
    problem: str
    status: str
    seconds: float


def solve(path: Path, method: str, seconds: float) -> Outcome:
    flags = ["--json", "--method", method, "--time-limit", str(seconds)]
    run = measure([ODDSMITH, "policy", path, *flags], seconds + 10, 4 << 30)
    if run.status not in (0, 3):
        sys.exit(f"{path.name}: {method} ended with status {run.status}: {run.errors}")
    return Outcome(path.name, json.loads(run.output).get("status", "unknown"), run.seconds)


def print_row(method: str, stages: int, outcomes: list[Outcome]) -> int:
    """Returns how many were decided."""
    times = [each.seconds for each in outcomes if each.status != "unknown"]
    feasible = sum(each.status == "feasible" for each in outcomes)
    median, longest = statistics.median(times or [0]), max(times, default=0)
    print(
        f"| {method} | {stages} | {len(times)} of {len(outcomes)} | {feasible} "
        f"| {median:.3f} | {longest:.3f} |",
        flush=True,
    )
    return len(times)


def survey(folder: Path, method: str, seconds: float, answers: dict[str, str]) -> list[str]:
    """Returns what is wrong. `answers` gathers the statuses of all methods."""
    faults = []
    decided = {}
    for stages in STAGES:
        paths = sorted(folder.glob(f"stages{stages}-*.pl"))
        outcomes = [solve(path, method, seconds) for path in paths]
        decided[stages] = print_row(method, stages, outcomes)
        for each in outcomes:
            if each.status != "unknown":
                if answers.setdefault(each.problem, each.status) != each.status:
                    faults.append(f"{each.problem}: {method} alone says {each.status}")
            elif method == "auto":
                print(f"undecided: {each.problem}", file=sys.stderr)
    if method == "gcc" and any(decided[stages] < PAPER[stages] for stages in STAGES):
        faults.append("gcc decides fewer problems than the paper")
    if method == "auto" and sum(decided.values()) < AUTO_TARGET:
        faults.append(f"auto decides fewer than {AUTO_TARGET} problems")
    return faults


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("methods", nargs="*", default=["auto", "induction", "gcc", "scenario"])
    parser.add_argument("--seconds", type=float, default=1, help="the limit for each problem")
    parser.add_argument("--seed", default="0", help="which draw of the test bed")
    arguments = parser.parse_args()
    answers: dict[str, str] = {}
    faults = []
    with tempfile.TemporaryDirectory() as folder:
        command = [str(ODDSMITH), "generate", "chance-testbed", "--seed", arguments.seed]
        subprocess.run([*command, "-o", folder], check=True, stdout=subprocess.DEVNULL)
        print("| Method | Stages | Decided | Feasible | Median s | Longest s |")
        print("|---|---|---|---|---|---|")
        for method in arguments.methods:
            faults += survey(Path(folder), method, arguments.seconds, answers)
    for fault in faults:
        print(fault, file=sys.stderr)
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
