"""Times exact evaluation on the Topology Zoo networks in oddsmith and in Graphillion, and fails
unless the values agree to a relative 1e-9 and oddsmith is ahead on every network.

The question is how likely two nodes are to be connected. Each run has a process of its own.
Graphillion gets its edges in memory and the best of its edge orders; oddsmith's time includes
reading the file.
"""

import argparse
import importlib
import json
import math
import os
import statistics
import sys
import tempfile
import time
from collections import Counter
from pathlib import Path
from typing import NamedTuple
from xml.etree import ElementTree

sys.path.insert(0, str(Path(__file__).resolve().parent.parent))

from process import ODDSMITH, SHARED, measure

ZOO = SHARED / "data" / "networks" / "topology_zoo"
PROBABILITY = 0.9
ORDERS = ("greedy", "bfs", "dfs", "as-is")
MEMORY = 3 << 30

Edges = dict[tuple[int, int], float]


class Answer(NamedTuple):
    value: float
    seconds: float
    process_seconds: float


def read_edges(path: Path) -> Edges:
    """Graphillion takes neither loops nor parallel edges, so the latter become one edge."""
    ends = (
        (int(edge.attrib["source"]), int(edge.attrib["target"]))
        for edge in ElementTree.parse(path).iterfind(".//{*}edge")
    )
    counts = Counter((min(a, b), max(a, b)) for a, b in ends if a != b)
    return {edge: 1 - (1 - PROBABILITY) ** count for edge, count in counts.items()}


def farthest(edges: Edges, start: int) -> int:
    seen = layer = {start}
    while True:
        beyond = {node for edge in edges if not layer.isdisjoint(edge) for node in edge} - seen
        if not beyond:
            return min(layer)
        seen, layer = seen | beyond, beyond


def terminals(edges: Edges) -> tuple[int, int]:
    """Two nodes that are far apart."""
    first = farthest(edges, 0)
    return first, farthest(edges, first)


def evaluate_in_graphillion(path: Path, order: str) -> None:
    # Its threads spin while they wait, which costs seconds on a busy machine.
    os.environ.setdefault("OMP_NUM_THREADS", "1")
    graphillion = importlib.import_module("graphillion")
    graphillion.Universe.set_universe([(0, 1)])  # The first call imports more.
    edges = read_edges(path)
    ends = terminals(edges)
    start = time.perf_counter()
    graphillion.Universe.set_universe(list(edges), traversal=order, source=ends[0])
    value = graphillion.GraphSet.reliability(edges, list(ends))
    print(value, time.perf_counter() - start)


def run_graphillion(path: Path, order: str, limit: float) -> Answer | None:
    """Nothing if it runs out of time or memory."""
    done = measure([sys.executable, __file__, "--worker", path, order], limit, MEMORY)
    if done.status == 0:
        value, seconds = map(float, done.output.split())
        return Answer(value, seconds, done.seconds)
    if not done.killed and "bad_alloc" not in done.errors and "MemoryError" not in done.errors:
        sys.exit(f"Graphillion ended with {done.status} on {path.name}: {done.errors}")
    return None


def run_oddsmith(path: Path, limit: float) -> Answer:
    source, target = terminals(read_edges(path))
    with tempfile.NamedTemporaryFile("w") as plan:
        json.dump({"strategy": []}, plan)
        plan.flush()
        flags = f"--sources={source} --targets={target} --probability={PROBABILITY} --reinforced=1"
        flags += " --set=sampling.fallback=false --json --quiet"
        command: list[str | Path] = [ODDSMITH, "reinforce", path, "--strategy", plan.name]
        done = measure([*command, *flags.split()], limit, MEMORY)
    if done.status != 0:
        sys.exit(f"oddsmith ended with {done.status} on {path.name}: {done.errors}")
    result = json.loads(done.output)
    return Answer(result["objective"], result["stats"]["seconds"], done.seconds)


def median_of(answers: list[Answer]) -> Answer:
    return Answer(*map(statistics.median, zip(*answers, strict=True)))


def in_milliseconds(answer: Answer) -> str:
    return f"{1e3 * answer.seconds:9.2f} ms ({1e3 * answer.process_seconds:7.1f})"


def compare(path: Path, runs: int, limit: float) -> bool:
    best: tuple[Answer, str] | None = None
    for order in ORDERS:
        patience = min(limit, 2 * best[0].process_seconds) if best else limit
        answer = run_graphillion(path, order, patience)
        if answer and (not best or answer.seconds < best[0].seconds):
            best = answer, order
    ours, theirs = [], []
    for _ in range(runs):
        ours.append(run_oddsmith(path, limit))
        if best and (answer := run_graphillion(path, best[1], limit)):
            theirs.append(answer)
    own = median_of(ours)
    print(f"{path.stem:10} {own.value:.12f}  oddsmith {in_milliseconds(own)}", end="  ")
    if not best:
        print("Graphillion has no answer, so the value is not compared", flush=True)
        return True
    peer = median_of(theirs or [best[0]])
    print(
        f"Graphillion {in_milliseconds(peer)} {best[1]:7}"
        f"ratio {peer.seconds / own.seconds:.1f}, difference {abs(own.value - peer.value):.0e}",
        flush=True,
    )
    return math.isclose(own.value, peer.value, rel_tol=1e-9) and own.seconds < peer.seconds


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("networks", nargs="*", type=Path, help="GraphML files; by default the Zoo")
    parser.add_argument("--runs", type=int, default=9)
    parser.add_argument("--limit", type=float, default=30, help="seconds for one run")
    parser.add_argument("--worker", nargs=2, help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    if arguments.worker:
        evaluate_in_graphillion(Path(arguments.worker[0]), arguments.worker[1])
        return 0
    paths = arguments.networks or sorted(ZOO.glob("*.graphml"), key=lambda at: at.stat().st_size)
    if not paths:
        sys.exit(f"{ZOO} holds no network")
    print("Medians; in brackets, the whole process.")
    met = [compare(path, arguments.runs, arguments.limit) for path in paths]
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
