"""Times exact evaluation on the Topology Zoo networks in oddsmith and in Graphillion, and fails
unless the values agree to a relative 1e-9 and oddsmith is ahead on every network.

The question is how likely two nodes are to be connected. Each run has a process of its own.
Graphillion gets its edges in memory, and the best of its own edge orders and a narrow one that is
found for it at no charge. oddsmith's time includes reading the file and decomposing the network.
Graphillion also answers on a copy that was shrunk for it, which checks the value where the whole
network is beyond it.
"""

import argparse
import importlib
import json
import math
import os
import pickle
import statistics
import sys
import tempfile
import time
from collections import Counter, defaultdict
from pathlib import Path
from typing import NamedTuple
from xml.etree import ElementTree

sys.path.insert(0, str(Path(__file__).resolve().parent.parent))

from process import DATA, ODDSMITH, measure

ZOO = DATA / "data" / "networks" / "topology_zoo"
PROBABILITY = 0.9
ORDERS = ("as-is", "greedy", "bfs", "dfs")  # The first keeps the narrow order.
MEMORY = 3 << 30

Edges = dict[tuple[int, int], float]
Ends = tuple[int, ...]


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


def terminals(edges: Edges) -> Ends:
    """Two nodes that are far apart."""
    first = farthest(edges, 0)
    return first, farthest(edges, first)


def shrunk(edges: Edges, ends: Ends) -> Edges:
    """Without dead ends, and with edges in series or in parallel made one."""
    around: dict[int, dict[int, float]] = defaultdict(dict)
    for (a, b), chance in edges.items():
        around[a][b] = around[b][a] = chance
    while thin := [node for node in around if node not in ends and len(around[node]) <= 2]:
        others = around.pop(thin[0])
        for other in others:
            del around[other][thin[0]]
        if len(others) == 2:
            (a, first), (b, second) = others.items()
            around[a][b] = around[b][a] = 1 - (1 - around[a].get(b, 0)) * (1 - first * second)
    return {(a, b): chance for a in around for b, chance in around[a].items() if a < b}


def grow(around: dict[int, set[int]], start: int) -> tuple[float, dict[int, int]]:
    """Adds the node that leaves the smallest frontier, until all are in. Gives a guess at the
    states that this takes, and the nodes' positions."""
    position: dict[int, int] = {}
    outside = {node: len(others) for node, others in around.items()}  # Neighbours not yet in.

    def growth(node: int) -> tuple[int, int, int]:
        closed = sum(other in position and outside[other] == 1 for other in around[node])
        return (outside[node] > 0) - closed, 2 * outside[node] - len(around[node]), node

    candidates, frontier, states = {start}, 0, 0.0
    while candidates:
        node = min(candidates, key=growth)
        frontier += growth(node)[0]
        states += 3.0**frontier
        position[node] = len(position)
        for other in around[node]:
            outside[other] -= 1
        candidates = {other for other in candidates | around[node] if other not in position}
    return states, position


def in_narrow_order(edges: Edges) -> Edges:
    around: dict[int, set[int]] = defaultdict(set)
    for a, b in edges:
        around[a].add(b)
        around[b].add(a)
    starts = list(around)[:: 1 + len(around) // 200]
    _, position = min((grow(around, start) for start in starts), key=lambda grown: grown[0])
    order = sorted(edges, key=lambda edge: sorted((position[end] for end in edge), reverse=True))
    return {edge: edges[edge] for edge in order}


def evaluate_in_graphillion(question: Path, order: str) -> None:
    # Its threads spin while they wait, which costs seconds on a busy machine.
    os.environ.setdefault("OMP_NUM_THREADS", "1")
    graphillion = importlib.import_module("graphillion")
    graphillion.Universe.set_universe([(0, 1)])  # The first call imports more.
    edges, ends = pickle.loads(question.read_bytes())
    start = time.perf_counter()
    graphillion.Universe.set_universe(list(edges), traversal=order, source=ends[0])
    value = graphillion.GraphSet.reliability(edges, list(ends))
    print(value, time.perf_counter() - start)


def run_graphillion(edges: Edges, ends: Ends, order: str, limit: float) -> Answer | None:
    """Nothing if it runs out of time or memory."""
    with tempfile.NamedTemporaryFile() as question:
        pickle.dump((edges, ends), question)
        question.flush()
        done = measure([sys.executable, __file__, "--worker", question.name, order], limit, MEMORY)
    if done.status == 0:
        value, seconds = map(float, done.output.split())
        return Answer(value, seconds, done.seconds)
    if not done.killed and "bad_alloc" not in done.errors and "MemoryError" not in done.errors:
        sys.exit(f"Graphillion ended with {done.status}: {done.errors}")
    return None


def run_oddsmith(path: Path, ends: Ends, limit: float) -> Answer:
    flags = f"--terminals={ends[0]},{ends[1]} --probability={PROBABILITY}"
    flags += " --set=sampling.fallback=false --json --quiet"
    done = measure([ODDSMITH, "reliability", path, *flags.split()], limit, MEMORY)
    if done.status != 0:
        sys.exit(f"oddsmith ended with {done.status} on {path.name}: {done.errors}")
    result = json.loads(done.output)
    return Answer(result["objective"], result["stats"]["seconds"], done.seconds)


def median_of(answers: list[Answer]) -> Answer:
    return Answer(*map(statistics.median, zip(*answers, strict=True)))


def time_graphillion(edges: Edges, ends: Ends, runs: int, limit: float) -> Answer | None:
    """In the order that is quickest in a first round."""
    edges = in_narrow_order(edges)
    best: tuple[Answer, str] | None = None
    for order in ORDERS:
        patience = min(limit, 2 * best[0].process_seconds) if best else limit
        answer = run_graphillion(edges, ends, order, patience)
        if answer and (not best or answer.seconds < best[0].seconds):
            best = answer, order
    if not best:
        return None
    more = (run_graphillion(edges, ends, best[1], limit) for _ in range(runs - 1))
    return median_of([best[0], *filter(None, more)])


def cell(answer: Answer | None) -> str:
    times = f"{1e3 * answer.seconds:.2f} ({1e3 * answer.process_seconds:.0f})" if answer else "none"
    return f"{times:>16}"


def compare(path: Path, runs: int, limit: float) -> bool:
    edges = read_edges(path)
    ends = terminals(edges)
    own = median_of([run_oddsmith(path, ends, limit) for _ in range(runs)])
    whole, small = (
        time_graphillion(network, ends, runs, limit) for network in (edges, shrunk(edges, ends))
    )
    errors = [abs(peer.value / own.value - 1) for peer in (whole, small) if peer]
    error = max(errors, default=math.inf)
    print(f"{path.stem:10}{cell(own)}{cell(whole)}{cell(small)}  {own.value:.12f}  {error:.0e}")
    return error <= 1e-9 and own.seconds < (whole.seconds if whole else limit)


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
    print("Median milliseconds, with those of the whole process in brackets")
    print(f"{'':10}{'oddsmith':>16}{'Graphillion':>16}{'on the copy':>16}  value{'':11}difference")
    met = [compare(path, arguments.runs, arguments.limit) for path in paths]
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
