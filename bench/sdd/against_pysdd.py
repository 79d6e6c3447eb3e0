"""Builds the same SDDs on the same vtrees in oddsmith and in PySDD, and fails unless sizes, node
counts and model counts are equal and oddsmith takes at most twice the time.

Every run has a process of its own, and the two sides alternate. The times are CPU seconds of the
operations alone. Both sides keep every result, and neither changes the vtree.
"""

import argparse
import importlib
import statistics
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any, NamedTuple

from circuits import SHAPES, WORKLOADS, Circuit, Joins, vtree


class Build(NamedTuple):
    seconds: float
    size: int
    nodes: int
    models: int


def vtree_file(variables: int, joins: Joins) -> str:
    """In the format of the SDD package, whose variables count from 1."""
    leaves = [f"L {leaf} {leaf + 1}" for leaf in range(variables)]
    inner = [f"I {variables + i} {left} {right}" for i, (left, right) in enumerate(joins)]
    return "\n".join([f"vtree {2 * variables - 1}", *leaves, *inner, ""])


def exact_count(root: Any, variables: int) -> int:
    """PySDD's own count has 64 bits."""
    known: dict[int, int] = {}

    def count(node: Any) -> int:
        if not node.is_decision():
            return 0 if node.is_false() else 1 << (variables - (0 if node.is_true() else 1))
        if node.id not in known:
            known[node.id] = sum(count(p) * count(s) for p, s in node.elements()) >> variables
        return known[node.id]

    return count(root)


def build_with_pysdd(circuit: Circuit, joins: Joins) -> Build:
    pysdd = importlib.import_module("pysdd.sdd")
    with tempfile.NamedTemporaryFile("w") as file:
        file.write(vtree_file(circuit.variables, joins))
        file.flush()
        manager = pysdd.SddManager.from_vtree(pysdd.Vtree.from_file(file.name.encode()))
    results: list[Any] = []
    start = time.process_time()
    for name, first, second in circuit.operations:
        if name == "v":
            results.append(manager.literal(first + 1))
        elif name == "~":
            results.append(~results[first])
        elif name == "&":
            results.append(results[first] & results[second])
        elif name == "|":
            results.append(results[first] | results[second])
        else:
            results.append(manager.condition((second + 1) * (2 * int(name) - 1), results[first]))
    seconds = time.process_time() - start
    last = results[-1]
    small = circuit.variables < 63
    models = last.global_model_count() if small else exact_count(last, circuit.variables)
    return Build(seconds, last.size(), last.count(), models)


def build_with_oddsmith(replay: Path, circuit: Circuit, joins: Joins) -> Build:
    rows: list[tuple[Any, ...]] = [(circuit.variables,), *joins, *circuit.operations]
    text = "\n".join(" ".join(map(str, row)) for row in rows)
    seconds, *counts = subprocess.check_output([replay.resolve()], input=text, text=True).split()
    return Build(float(seconds), *map(int, counts))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("replay", type=Path, help="the built sdd_replay program")
    parser.add_argument("--repeats", type=int, default=3, choices=range(1, 100), metavar="N")
    arguments = parser.parse_args()
    if not arguments.replay.is_file():
        parser.error(f"{arguments.replay} does not exist; build the CMake target sdd_replay")
    try:
        importlib.import_module("pysdd.sdd")
    except ImportError:
        parser.error("PySDD is missing: pip install -r bench/sdd/requirements.txt")

    print("| Workload | Vtree | Size | Models | oddsmith (s) | PySDD (s) | Ratio |")
    print("|---|---|--:|--:|--:|--:|--:|")
    worst = 0.0
    for name, make, shape in WORKLOADS:
        circuit = make()
        joins = vtree(circuit.variables, SHAPES[shape])
        ours, theirs = [], []
        for _ in range(arguments.repeats):
            ours.append(build_with_oddsmith(arguments.replay, circuit, joins))
            with ProcessPoolExecutor(max_workers=1) as pool:
                theirs.append(pool.submit(build_with_pysdd, circuit, joins).result())
        if len({build[1:] for build in ours + theirs}) != 1:
            sys.exit(f"{name}: oddsmith has {ours[0]}, but PySDD has {theirs[0]}")
        mine, peer = (statistics.median(each.seconds for each in side) for side in (ours, theirs))
        worst = max(worst, mine / peer)
        cells = f"{ours[0].size:,} | {ours[0].models:.4g} | {mine:.3f} | {peer:.3f}"
        print(f"| {name} | {shape} | {cells} | {mine / peer:.2f} |", flush=True)
    return 0 if worst <= 2 else 1


if __name__ == "__main__":
    sys.exit(main())
