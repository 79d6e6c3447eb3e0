"""Runs one peer on one model, on one thread, and prints its answer and its seconds as JSON.

The seconds include reading the model, but not starting Python or importing the peer.
"""

import itertools
import json
import math
import sys
import time
from collections.abc import Callable
from importlib import import_module
from pathlib import Path
from typing import Any

import cases


def posteriors(gum: Any, path: str, evidence: dict[str, str]) -> float:
    gum.setNumberOfThreads(1)
    network = gum.loadBN(path)
    engine = gum.LazyPropagation(network)
    engine.setEvidence({name: network[name].index(state) for name, state in evidence.items()})
    engine.makeInference()
    for name in network.names():
        engine.posterior(name)
    return float(engine.evidenceProbability())


def weighted_count(ganak: Any, path: str, evidence: dict[str, str]) -> float:
    """For binary variables: a coin for each row that is not certain."""
    network = cases.read_uai(Path(path).read_text())
    counter = ganak.WeightedCounter()
    coins = itertools.count(len(network.states) + 1)

    def literal(name: str, state: str) -> int:
        return (int(name) + 1) * (1 if state == "1" else -1)

    weights: dict[int, float] = {}
    for name, parents in network.parents.items():
        for case, row in zip(
            itertools.product("01", repeat=len(parents)), network.rows[name], strict=True
        ):
            unless = [-each for each in map(literal, parents, case)]
            if 0 in row:
                counter.add_clause([*unless, literal(name, "1" if row[1] else "0")])
                continue
            coin = next(coins)
            weights |= {coin: row[1] / sum(row), -coin: row[0] / sum(row)}
            counter.add_clause([*unless, -coin, literal(name, "1")])
            counter.add_clause([*unless, coin, literal(name, "0")])
    for name, state in evidence.items():
        counter.add_clause([literal(name, state)])
    for side, weight in weights.items():
        counter.set_lit_weight(side, weight)
    return float(counter.count())


def likeliest(toulbar: Any, path: str, evidence: dict[str, str]) -> float:
    problem = toulbar.CFN(resolution=9)
    problem.Read(path)  # It finds the evidence beside the file.
    values = problem.Solve()[0]
    words = iter(Path(path).read_text().split()[1:])

    def counted() -> list[str]:
        return list(itertools.islice(words, int(next(words))))

    sizes, total = counted(), 0.0
    for scope in [counted() for _ in range(int(next(words)))]:
        at = 0
        for name in scope:
            at = at * int(sizes[int(name)]) + values[int(name)]
        total += math.log10(float(counted()[at]))
    return total


def expected_utility(gum: Any, path: str, evidence: dict[str, str]) -> float:
    gum.setNumberOfThreads(1)
    engine = gum.ShaferShenoyLIMIDInference(gum.loadID(path))
    engine.makeInference()
    return float(engine.MEU()["mean"])


JOBS: dict[str, tuple[str, Callable[[Any, str, dict[str, str]], float]]] = {
    "posteriors": ("pyagrum", posteriors),
    "count": ("pyganak", weighted_count),
    "mpe": ("pytoulbar2", likeliest),
    "diagram": ("pyagrum", expected_utility),
}

if __name__ == "__main__":
    module, job = JOBS[sys.argv[1]]
    peer = import_module(module)
    start = time.perf_counter()
    value = job(peer, sys.argv[2], json.loads(sys.argv[3]))
    print("\n" + json.dumps({"value": value, "seconds": time.perf_counter() - start}))
