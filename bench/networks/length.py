"""Solves ever longer strips of one width at one budget, and fails if a strip ten times as long
takes over 15 times as long, or is not proved.

A strip is a grid with seeded random probabilities. For `reinforce`, every tenth column has a
source, so that each stretch of the strip is as worth a look as any other.
"""

import argparse
import json
import math
import random
import statistics
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

sys.path.insert(0, str(Path(__file__).resolve().parent.parent))

from process import ODDSMITH, measure

MOST_GROWTH = 15
TASKS = {
    "evaluate": "reinforce --reinforced=0.875 --sources=@{sources} --strategy={plan}",
    "reinforce": "reinforce --reinforced=0.875 --sources=@{sources} --budget={budget}",
    "spread": "spread --budget={budget}",
}


class Cost(NamedTuple):
    seconds: float  # From reading the file to the result; infinite without a proof.
    peak_bytes: int
    products: int
    nodes: int


def write_strip(path: Path, width: int, length: int, seed: int) -> None:
    generator = random.Random(seed)
    with path.open("w") as file:
        file.write("from,to,p\n")
        for node in range(width * length):
            across = [node + 1] if (node + 1) % width else []
            along = [node + width] if node + width < width * length else []
            for other in across + along:
                file.write(f"{node},{other},{generator.uniform(0.2, 0.6):.4f}\n")


def run(task: str, length: int, seed: int, arguments: argparse.Namespace) -> Cost:
    with tempfile.TemporaryDirectory() as scratch:
        strip, sources, plan = (Path(scratch) / name for name in ("strip.csv", "sources", "plan"))
        write_strip(strip, arguments.width, length, seed)
        sources.write_text("".join(f"{arguments.width * at}\n" for at in range(0, length, 10)))
        plan.write_text("0 1\n")
        command, *flags = (
            word.format(sources=sources, plan=plan, budget=arguments.budget)
            for word in TASKS[task].split()
        )
        flags += [f"--time-limit={arguments.limit}", "--threads=2", "--json", "--quiet"]
        done = measure([ODDSMITH, command, strip, *flags], 2 * arguments.limit, 8 << 30)
    if not done.output:
        sys.exit(f"{task} at length {length} ended with {done.status}: {done.errors}")
    result = json.loads(done.output)
    exact = result["status"] == "optimal" or (task == "evaluate" and "interval" not in result)
    stats = result["stats"]
    seconds = stats["seconds"] if exact else math.inf
    return Cost(seconds, done.peak_bytes, stats["products"], stats["nodes"])


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", nargs="+", choices=TASKS, default=list(TASKS))
    parser.add_argument("--lengths", nargs="+", type=int, default=[100, 1000, 10_000])
    parser.add_argument("--width", type=int, default=3)
    parser.add_argument("--budget", type=int, default=5)
    parser.add_argument("--strips", type=int, default=5, help="of each length")
    parser.add_argument("--limit", type=float, default=60, help="seconds for one run")
    arguments = parser.parse_args()
    met = True
    for task in arguments.only:
        before: float | None = None  # Seconds for each column.
        for length in arguments.lengths:
            runs = [run(task, length, seed, arguments) for seed in range(arguments.strips)]
            seconds, peak, products, nodes = map(statistics.median, zip(*runs, strict=True))
            growth = 10 * seconds / length / before if before else None
            met &= max(runs).seconds < math.inf and (growth or 0) <= MOST_GROWTH
            print(
                f"{task:10}{length:7} columns {seconds:9.4f} s "
                f"{peak / 1e6:6.0f} MB {products:10.0f} products {nodes:5.0f} search nodes",
                f"  {growth:.1f} times for ten times the length" if growth else "",
                flush=True,
            )
            if seconds == math.inf:
                break
            before = seconds / length
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main())
