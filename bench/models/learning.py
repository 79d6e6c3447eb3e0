#!/usr/bin/env python3
"""Times `lfi` beside ProbLog's, on 10,000 partial examples of a small network.

Run it with a Python that has requirements.txt installed. It takes a few minutes.
"""

import itertools
import math
import random
import re
import sys
import tempfile
from pathlib import Path

sys.path.append(str(Path(__file__).resolve().parent.parent))

from tables import print_head, print_row
from timing import measure, ours

# By variable: its parents, and its chance for each case of theirs.
NETWORK = {
    "storm": ((), (0.3,)),
    "worn": ((), (0.4,)),
    "down": (("storm", "worn"), (0.05, 0.3, 0.5, 0.9)),
    "dark": (("down",), (0.1, 0.8)),
    "call": (("dark", "storm"), (0.1, 0.3, 0.7, 0.9)),
}
CLAUSES = [
    (name, dict(zip(parents, case, strict=True)))
    for name, (parents, _) in NETWORK.items()
    for case in itertools.product((False, True), repeat=len(parents))
]
ADDRESS_SPACE = 200 << 30  # Each SDD manager reserves much, and touches little.
World = dict[str, bool]


def worlds(chances: list[float]) -> list[tuple[World, float]]:
    """From a chance for each clause."""
    found = []
    for values in itertools.product((False, True), repeat=len(NETWORK)):
        world = dict(zip(NETWORK, values, strict=True))
        own = [
            (world[n], p)
            for (n, given), p in zip(CLAUSES, chances, strict=True)
            if given.items() <= world.items()
        ]
        found.append((world, math.prod(p if holds else 1 - p for holds, p in own)))
    return found


def log_likelihood(chances: list[float], examples: list[World]) -> float:
    table = worlds(chances)
    return sum(math.log(sum(p for w, p in table if e.items() <= w.items())) for e in examples)


def literals(world: World) -> list[str]:
    return [name if holds else f"\\+{name}" for name, holds in world.items()]


def main() -> int:
    rng = random.Random(1)
    cases, weights = zip(*worlds([p for _, own in NETWORK.values() for p in own]), strict=True)
    drawn = rng.choices(cases, weights, k=10_000)
    # In one order, so that ProbLog can tell which are alike.
    examples = [dict(sorted(rng.sample(list(world.items()), rng.randint(2, 4)))) for world in drawn]
    with tempfile.TemporaryDirectory() as folder:
        model, seen = Path(folder, "model.pl"), Path(folder, "examples.pl")
        rules = [
            f"{name} :- {', '.join(literals(given))}" if given else name for name, given in CLAUSES
        ]
        model.write_text("".join(f"t(0.5)::{rule}.\n" for rule in rules))
        facts = ["".join(f"evidence({each}).\n" for each in literals(e)) for e in examples]
        seen.write_text("---\n".join(facts))
        own = ours("lfi", model, seen)
        problog = Path(sys.executable).with_name("problog")
        command: list[str | Path] = [problog, "lfi", model, seen, "-k"]
        first = measure([*command, "sdd"], 120, ADDRESS_SPACE)
        runs = {"sdd": first, "ddnnf": measure([*command, "ddnnf"], first.seconds, ADDRESS_SPACE)}
    print_head("Learner", "Seconds", "Log-likelihood")
    best = log_likelihood(list(own.document["parameters"].values()), examples)
    print_row("oddsmith", own, f"{best:.4f}")
    for mode, run in runs.items():
        listed = re.search(r"\[([-+\d.e, ]+)\]", run.output)
        score = (
            log_likelihood([float(p) for p in listed[1].split(",")], examples)
            if listed
            else math.nan
        )
        print_row(
            f"ProbLog, -k {mode}",
            f"{'> ' * run.killed}{run.seconds:.1f}",
            f"{score:.4f}" if listed else "none",
        )
    return 0 if math.isclose(best, own.document["log_likelihood"]) else 1


if __name__ == "__main__":
    sys.exit(main())
