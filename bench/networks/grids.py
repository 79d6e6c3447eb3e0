"""Reinforces the large grids, and simulates each plan beside the best known one.

It needs NumPy and SciPy. Run it from the project's root, as

build/python-env/bin/python bench/networks/grids.py
"""

import argparse
import csv
import gzip
import json
import re
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

sys.path.insert(0, str(Path(__file__).resolve().parent.parent))

from process import DATA, ODDSMITH, measure
from tables import print_head, print_row

LARGE = DATA / "data" / "large"
SUPPLY = ("--sources", "generators", "--weight", "load", "--clamp-weights")
# By the chance that a line holds: the seconds, the share of the best known gain, and the gap.
TARGETS = {0.9: (10, 0.995, 0.01), 0.4: (30, 0.99, 0.1), 0.999: (10, 0.99, 0.05)}
TARGETS[0.99999] = TARGETS[0.999]


@dataclass(frozen=True)
class Grid:
    """All generators are the last bus."""

    loads: NDArray[np.float64]
    ends: NDArray[np.int64]
    rows: NDArray[np.int64]  # Of the branches in service, from 1.

    def unfed(self, holds: NDArray[np.bool_]) -> float:
        tails, heads = self.ends[holds].T
        links = coo_array((np.ones(len(tails)), (tails, heads)), (len(self.loads),) * 2)
        labels = connected_components(links, directed=False)[1]
        return float(self.loads[labels != labels[-1]].sum())


def read_grid(path: Path) -> Grid:
    text = re.sub("%.*", "", gzip.decompress(path.read_bytes()).decode())

    def table(name: str) -> list[list[float]]:
        body = text.split(f"mpc.{name} = [")[1].split("]")[0]
        return [[float(cell) for cell in row.split()] for row in body.split(";") if row.split()]

    buses = table("bus")
    place = {bus[0]: index for index, bus in enumerate(buses)}
    place |= {generator[0]: len(buses) for generator in table("gen") if generator[7] > 0}
    loads = np.zeros(len(buses) + 1)
    for bus in buses:
        loads[place[bus[0]]] += max(0.0, bus[2])
    lines = [(row, line) for row, line in enumerate(table("branch"), 1) if line[10] > 0]
    ends = [(place[line[0]], place[line[1]]) for _, line in lines]
    return Grid(loads, np.array(ends), np.array([row for row, _ in lines]))


def gains(
    grid: Grid, plans: list[list[int]], usual: float, raised: float, worlds: int
) -> list[float]:
    """On common worlds or, where failures are too rare for that, from single failures alone."""
    chosen = [np.isin(grid.rows, plan) for plan in plans]
    if usual > 0.99:
        whole = grid.unfed(grid.rows > 0)
        return [
            (raised - usual) * sum(grid.unfed(grid.rows != row) - whole for row in plan)
            for plan in plans
        ]
    draw = np.random.default_rng(1)
    totals = np.zeros(len(plans))
    for _ in range(worlds):
        luck = draw.random(len(grid.rows))
        before = grid.unfed(luck < usual)
        totals += [before - grid.unfed(luck < np.where(each, raised, usual)) for each in chosen]
    return [float(total) / worlds for total in totals]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--worlds", type=int, default=10_000)
    parser.add_argument("--only", type=float, nargs="+", choices=TARGETS, default=list(TARGETS))
    arguments = parser.parse_args()
    met = True
    print_head("Buses", "Probability", "Gain", "Of the best known", "Gap", "Seconds", "MB")
    for row in csv.DictReader((LARGE / "expected.tsv").read_text().splitlines(), delimiter="\t"):
        flags = row["arguments"].split()
        if row["command"] != "reinforce" or float(flags[1]) not in arguments.only:
            continue
        usual, raised = float(flags[1]), float(flags[3])
        seconds, least_share, most_gap = TARGETS[usual]
        limits = ("--threads=2", "--memory-limit=2G", f"--time-limit={seconds}", "--json")
        path = LARGE / row["file"]
        done = measure([ODDSMITH, "reinforce", path, *flags, *SUPPLY, *limits], 120, 16 << 30)
        result: dict[str, Any] = json.loads(done.output)
        grid = read_grid(path)
        best = [int(each) for each in row["best_plan_rows"].split(",")]
        own, known = gains(grid, [result["edge_rows"], best], usual, raised, arguments.worlds)
        met &= own >= least_share * known and result["gain_gap"] <= most_gap
        gap = "Proved" if result["status"] == "optimal" else f"{result['gain_gap']:.1%}"
        print_row(
            f"{len(grid.loads) - 1:,}",
            usual,
            f"{result['gain']:.4g}",
            f"{own / known:.1%}",
            gap,
            f"{done.seconds:.2f}",
            done.peak_bytes >> 20,
        )
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main())
