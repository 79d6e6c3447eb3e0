"""Times `spread` where it uses sums over clusters, and again on samples. Fails unless each sampled
bound holds the exact value, and five dolphins are proved best in 60 s and 3 GB.
"""

import argparse
import json
import statistics
import sys
from pathlib import Path
from typing import Any

sys.path.insert(0, str(Path(__file__).resolve().parent.parent))

from process import DATA, ODDSMITH, measure

NETWORKS = DATA / "data" / "networks"
DOLPHINS = "social/dolphins.mtx"
TARGET = (DOLPHINS, 0.1, 5)
PROBLEMS = [
    TARGET,
    (DOLPHINS, 0.1, 1),
    (DOLPHINS, 0.1, 10),
    (DOLPHINS, 0.1, 20),
    (DOLPHINS, 0.2, 5),
    (DOLPHINS, 0.5, 5),
    ("power/pglib_opf_case300_ieee.m", 0.4, 5),
    ("topology_zoo/Kdl.graphml", 0.4, 5),
]


def run(problem: tuple[str, float, int], flags: str, limit: float) -> tuple[dict[str, Any], str]:
    """A proof is timed five times."""
    file, probability, budget = problem
    flags += f" --probability={probability} --budget={budget} --time-limit={limit} --threads=2"
    flags += " --memory-limit=3G --json --quiet"
    command: list[str | Path] = [ODDSMITH, "spread", NETWORKS / file, *flags.split()]
    runs = [measure(command, 2 * limit, 8 << 30)]
    if not runs[0].output:
        sys.exit(f"{problem} ended with {runs[0].status}: {runs[0].errors}")
    result = json.loads(runs[0].output)
    if result["status"] == "optimal":
        runs += [measure(command, 2 * limit, 8 << 30) for _ in range(4)]
    return result, (
        f"{result['method']:9}{result['objective']:13.9f}  gap {result['gap']:6.2%} "
        f"{statistics.median(done.seconds for done in runs):6.2f} s "
        f"{max(done.peak_bytes for done in runs) / 1e6:4.0f} MB"
    )


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--limit", type=float, default=10, help="seconds for the other problems")
    arguments = parser.parse_args()
    met = True
    for problem in PROBLEMS:
        limit = 60 if problem == TARGET else arguments.limit
        own, own_line = run(problem, "", limit)
        other, other_line = run(problem, "--method=sampling", limit)
        met &= problem != TARGET or own["status"] == "optimal"
        met &= own["objective"] <= other["bound"]
        print(*problem, f"\n  {own_line}\n  {other_line}", flush=True)
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main())
