"""Times BDD construction in oddsmith and in CUDD on the same operations and variable order.

Every run has a process of its own, and the two sides alternate. The times are CPU seconds of the
operations, without reading the program or counting the nodes of the result.
"""

import argparse
import importlib
import statistics
import subprocess
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any, NamedTuple

from workloads import WORKLOADS, Program


class Run(NamedTuple):
    seconds: float
    nodes: int


def load_cudd() -> Any:
    try:
        return importlib.import_module("dd.cudd")
    except ImportError:
        sys.exit("This comparison needs a build of dd with CUDD: pip install dd==0.6.0")


def run_cudd(program: Program) -> Run:
    cudd = load_cudd()
    manager = cudd.BDD()
    manager.configure(reordering=False)
    names = [f"x{variable}" for variable in range(program.variables)]
    manager.declare(*names)
    registers = [manager.false] * program.registers
    outputs = []

    start = time.process_time()  # After the manager is made, which favours CUDD.
    position = 0
    while position < len(program.operations):
        name, (first, *rest) = program.operations[position]
        position += 1
        if name == "repeat":
            if registers[rest[0]] != registers[rest[1]]:
                position = first
        elif name == "output":
            outputs += [registers[number] for number in (first, *rest)]
        elif name == "var":
            registers[first] = manager.var(names[rest[0]])
        elif name == "exists":
            registers[first] = manager.exist([names[v] for v in rest[1:]], registers[rest[0]])
        else:
            registers[first] = manager.apply(name, *[registers[number] for number in rest])
    seconds = time.process_time() - start
    return Run(seconds, cudd.count_nodes(outputs) - 1)  # CUDD counts the terminal too.


def run_cudd_apart(program: Program) -> Run:
    with ProcessPoolExecutor(max_workers=1) as pool:
        return pool.submit(run_cudd, program).result()


def run_oddsmith(replay: Path, program: Program) -> Run:
    output = subprocess.check_output([replay.resolve()], input=program.text(), text=True)
    seconds, nodes = output.split()
    return Run(float(seconds), int(nodes))


def compare(replay: Path, name: str, repeats: int) -> float:
    """Prints one row, and returns the median ratio of our time to CUDD's."""
    program = WORKLOADS[name]()
    pairs = [(run_oddsmith(replay, program), run_cudd_apart(program)) for _ in range(repeats)]
    for ours, theirs in pairs:
        if ours.nodes != theirs.nodes:
            sys.exit(f"{name}: oddsmith has {ours.nodes} nodes, but CUDD has {theirs.nodes}")
    our_time = statistics.median(ours.seconds for ours, _ in pairs)
    their_time = statistics.median(theirs.seconds for _, theirs in pairs)
    ratio = statistics.median(ours.seconds / theirs.seconds for ours, theirs in pairs)
    nodes = pairs[0][0].nodes
    print(f"| {name} | {nodes:,} | {our_time:.3f} | {their_time:.3f} | {ratio:.2f} |", flush=True)
    return ratio


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("replay", type=Path, help="the built bdd_replay program")
    parser.add_argument("--repeats", type=int, default=5, help="pairs of runs (default: 5)")
    parser.add_argument("--only", nargs="+", choices=WORKLOADS, default=list(WORKLOADS))
    arguments = parser.parse_args()
    if not arguments.replay.is_file():
        parser.error(f"{arguments.replay} does not exist; build the CMake target bdd_replay")
    if arguments.repeats < 1:
        parser.error("--repeats must be at least 1")

    print(f"CUDD {load_cudd().__version__}, medians of {arguments.repeats} pairs\n")
    print("| Workload | Result nodes | oddsmith (s) | CUDD (s) | Ratio |")
    print("|---|--:|--:|--:|--:|", flush=True)
    ratios = [compare(arguments.replay, name, arguments.repeats) for name in arguments.only]
    print(f"\nGeometric mean of the ratios: {statistics.geometric_mean(ratios):.2f}")


if __name__ == "__main__":
    main()
