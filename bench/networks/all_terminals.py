"""Times `reliability` of all terminals beside Graphillion, as against_graphillion.py does for two.

It fails unless the values agree to a relative 1e-9 and oddsmith is ahead on every network. The loss
at 0.99999 is beyond Graphillion's doubles, so it is held against a plain sum over partitions in 50
digits, where that takes few enough states.
"""

import argparse
import csv
import json
import sys
from collections import Counter, defaultdict
from decimal import Decimal, getcontext
from pathlib import Path
from xml.etree import ElementTree

sys.path.insert(0, str(Path(__file__).resolve().parent.parent))

from against_graphillion import (
    MEMORY,
    PROBABILITY,
    ZOO,
    Answer,
    cell,
    in_narrow_order,
    median_of,
    time_graphillion,
)
from process import DATA, ODDSMITH, measure
from tables import print_head, print_row

RARE = "0.99999"
MOST_STATES = 300_000

Counts = dict[tuple[int, int], int]


def read_counts(path: Path) -> Counts:
    """How many edges join each two nodes."""
    if path.suffix == ".csv":
        ends = [row[:2] for row in csv.reader(path.read_text().splitlines()[1:])]
    else:
        edges = ElementTree.parse(path).iterfind(".//{*}edge")
        ends = [[edge.attrib["source"], edge.attrib["target"]] for edge in edges]
    number = {name: i for i, name in enumerate(dict.fromkeys(x for pair in ends for x in pair))}
    pairs = ((number[a], number[b]) for a, b in ends if a != b)
    return Counter((min(pair), max(pair)) for pair in pairs)


def run_oddsmith(path: Path, probability: str, limit: float) -> tuple[Answer, float]:
    flags = f"--probability={probability} --set=sampling.fallback=false --json --quiet"
    done = measure([ODDSMITH, "reliability", path, *flags.split()], limit, MEMORY)
    if done.status != 0:
        sys.exit(f"oddsmith ended with {done.status} on {path.name}: {done.errors}")
    result = json.loads(done.output)
    return Answer(result["objective"], result["stats"]["seconds"], done.seconds), result["loss"]


def precise_loss(counts: Counts) -> Decimal | None:
    """A state is the partition of the nodes that have edges both behind and ahead."""
    order = list(in_narrow_order(dict.fromkeys(counts, 1.0)))
    last = {node: index for index, edge in enumerate(order) for node in edge}
    states: dict[frozenset[frozenset[int]], Decimal] = {frozenset(): Decimal(1)}
    for index, edge in enumerate(order):
        fails = (1 - Decimal(RARE)) ** counts[edge]
        done = {node for node in edge if last[node] == index}
        following: dict[frozenset[frozenset[int]], Decimal] = defaultdict(Decimal)
        for blocks, chance in states.items():
            own = {next((b for b in blocks if node in b), frozenset([node])) for node in edge}
            for parts, factor in ((own, fails), ({frozenset().union(*own)}, 1 - fails)):
                left = [part - done for part in parts]
                if all(left) or (index == len(order) - 1 and len(left) == 1):
                    following[blocks - own | frozenset(left)] += chance * factor
        states = following
        if len(states) > MOST_STATES:
            return None
    return 1 - sum(states.values(), Decimal(0))


def compare(path: Path, runs: int, limit: float) -> bool:
    counts = read_counts(path)
    edges = {edge: 1 - (1 - PROBABILITY) ** count for edge, count in counts.items()}
    nodes = tuple(sorted({node for edge in edges for node in edge}))
    own = median_of([run_oddsmith(path, str(PROBABILITY), limit)[0] for _ in range(runs)])
    peer = time_graphillion(edges, nodes, runs, limit)
    error = abs(peer.value / own.value - 1) if peer else None
    truth = precise_loss(counts)
    rare_error = abs(run_oddsmith(path, RARE, limit)[1] / float(truth) - 1) if truth else None
    errors = ("none" if each is None else f"{each:.0e}" for each in (error, rare_error))
    times = (cell(each).strip() for each in (own, peer))
    print_row(path.stem, *times, f"{own.value:.12g}", *errors)
    return max(error or 0, rare_error or 0) <= 1e-9 and own.seconds < (
        peer.seconds if peer else limit
    )


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("networks", nargs="*", type=Path, help="by default germany50 and the Zoo")
    parser.add_argument("--runs", type=int, default=9)
    parser.add_argument("--limit", type=float, default=30, help="seconds for one run")
    arguments = parser.parse_args()
    getcontext().prec = 50
    zoo = sorted(ZOO.glob("*.graphml"), key=lambda path: path.stat().st_size)
    print_head(
        "Network", "oddsmith (ms)", "Graphillion (ms)", "Value", "Its error", "That of the loss"
    )
    paths = arguments.networks or [DATA / "data" / "formats" / "germany50.csv", *zoo]
    met = [compare(path, arguments.runs, arguments.limit) for path in paths]
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
