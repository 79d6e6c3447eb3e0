"""Times set operations on MDDs beside CUDD and OxiDD, which hold each value as its bits.

Every domain's size is a power of two, so no code is wasted. The times are CPU seconds of one call,
on one thread, with the operands built, in a process of its own for each run. The peers' tables are
sized beforehand and reordering is off. The numbers of tuples must agree.
"""

import argparse
import importlib
import math
import statistics
import struct
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any, NamedTuple

BITS = {"dense": 4, "binary": 1, "sums": 3, "tables": 2, "sparse": 4, "lopsided": 4}
OPERATIONS = ["intersection", "union", "difference"]

Layer = list[list[tuple[int, int]]]  # Each node's values and targets.
Timing = tuple[float, float]  # Seconds, tuples.


class Package(NamedTuple):
    false: Any
    true: Any
    node: Callable[[int, Any, Any], Any]  # Of a level, a high child and a low child.
    operations: list[Callable[[Any, Any], Any]]
    tuples: Callable[[Any], float]


def cudd(levels: int) -> Package:
    manager = importlib.import_module("dd.cudd").BDD(2**32, initial_cache_size=2**22)
    manager.configure(reordering=False)
    manager.declare(*(f"x{level}" for level in range(levels)))
    variables = [manager.var(f"x{level}") for level in range(levels)]
    return Package(
        manager.false,
        manager.true,
        lambda level, high, low: manager.ite(variables[level], high, low),
        [lambda a, b: a & b, lambda a, b: a | b, lambda a, b: a & ~b],
        lambda result: float(manager.count(result, levels)),
    )


def oxidd(levels: int) -> Package:
    manager = importlib.import_module("oxidd.bdd").BDDManager(2**26, 2**22, 1)
    variables = [manager.var(level) for level in manager.add_vars(levels)]
    return Package(
        manager.false(),
        manager.true(),
        lambda level, high, low: variables[level].ite(high, low),
        [lambda a, b: a & b, lambda a, b: a | b, lambda a, b: b.imp_strict(a)],
        lambda result: float(result.sat_count_float(levels)),
    )


def read_layers(path: Path) -> list[Layer]:
    """Reads a diagram of integers without names."""
    layers: list[Layer] = []
    with path.open("rb") as file:

        def number() -> int:
            return int.from_bytes(file.read(8), "little")

        file.seek(32)
        for position in range(number()):
            _name, _words, first_use = number(), number(), number()
            if first_use < position:
                layers.append(layers[first_use])
                continue
            first = [start for (start,) in struct.iter_unpack("<I", file.read(4 * number()))]
            arcs = list(struct.iter_unpack("<iI", file.read(8 * number())))
            layers.append([arcs[first[at] : first[at + 1]] for at in range(len(first) - 1)])
    return layers


def encode(package: Package, layers: list[Layer], bits: int) -> Any:
    below = [package.true]
    for position in reversed(range(len(layers))):
        nodes = []
        for arcs in layers[position]:
            children = {value: below[target] for value, target in arcs}
            for level in reversed(range(position * bits, (position + 1) * bits)):
                children = {
                    half: package.node(
                        level,
                        children.get(2 * half + 1, package.false),
                        children.get(2 * half, package.false),
                    )
                    for half in {value // 2 for value in children}
                }
            nodes.append(children[0])
        below = nodes
    return below[0]


def run_peer(make: Callable[[int], Package], folder: Path, bits: int) -> list[Timing]:
    operands = [read_layers(folder / name) for name in ("a.mdd", "b.mdd")]
    package = make(len(operands[0]) * bits)
    a, b = (encode(package, layers, bits) for layers in operands)
    times, results = [], []  # Kept, so that later operations may reuse their nodes.
    for operation in package.operations:
        start = time.process_time()
        results.append(operation(a, b))
        times.append(time.process_time() - start)
    return list(zip(times, map(package.tuples, results), strict=True))


def run_all(bench: Path, name: str) -> list[list[Timing]]:
    with tempfile.TemporaryDirectory() as folder:
        output = subprocess.check_output([bench.resolve(), "operations", name, folder], text=True)
        runs = [[(float(row[0]), float(row[1])) for row in map(str.split, output.splitlines())]]
        for make in (cudd, oxidd):
            with ProcessPoolExecutor(max_workers=1) as pool:
                runs.append(pool.submit(run_peer, make, Path(folder), BITS[name]).result())
    for timings in zip(*runs, strict=True):
        if not all(math.isclose(tuples, timings[0][1], rel_tol=1e-9) for _, tuples in timings):
            sys.exit(f"{name}: the numbers of tuples differ: {timings}")
    return runs


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("bench", type=Path, help="the built mdd_bench program")
    parser.add_argument("--repeats", type=int, default=3, help="runs of each (default: 3)")
    parser.add_argument("--only", nargs="+", choices=BITS, default=list(BITS))
    arguments = parser.parse_args()
    print("| Workload | Operation | oddsmith (ms) | CUDD | OxiDD |\n|---|---|--:|--:|--:|")
    for name in arguments.only:
        repeats = [run_all(arguments.bench, name) for _ in range(arguments.repeats)]
        for at, operation in enumerate(OPERATIONS):
            times = (statistics.median(runs[side][at][0] for runs in repeats) for side in range(3))
            cells = " | ".join(f"{1e3 * seconds:.2f}" for seconds in times)
            print(f"| {name} | {operation} | {cells} |", flush=True)


if __name__ == "__main__":
    main()
