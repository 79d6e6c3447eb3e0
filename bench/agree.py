#!/usr/bin/env python3
"""Checks that oddsmith and ProbLog give the same answers on seeded random programs.

Run it with a Python that has comparison/requirements.txt installed. Programs on which ProbLog fails
are counted and skipped, though oddsmith must still answer them. The exit status is 1 if there is a
disagreement, or if nothing was compared.
"""

import argparse
import math
import sys
from collections import Counter
from pathlib import Path

from comparison.answers import INCONSISTENT, Answer, ask_oddsmith, ask_problog
from comparison.random_programs import Program, random_program
from comparison.solvers import Limits
from process import ODDSMITH

MEMORY_BYTES = 4 * 2**30


def differences(ours: Answer, theirs: Answer) -> list[str]:
    """An absent atom counts as 0: which impossible instances get listed depends on the grounder."""
    if ours.error != theirs.error:
        return [f"oddsmith {ours.error or ours.values}, ProbLog {theirs.error or theirs.values}"]
    return [
        f"{atom}: oddsmith {ours.values.get(atom)}, ProbLog {theirs.values.get(atom)}"
        for atom in sorted(ours.values.keys() | theirs.values.keys())
        if not math.isclose(
            ours.values.get(atom, 0), theirs.values.get(atom, 0), rel_tol=1e-9, abs_tol=1e-9
        )
    ]


def judge(program: Program, ours: Answer, theirs: Answer) -> tuple[str, list[str]]:
    """Returns the heading to count the program under, and its faults."""
    allowed = (None,) if program.decides else (None, INCONSISTENT)
    if ours.error not in allowed:
        return "FAILED in oddsmith", [f"oddsmith {ours.error}, ProbLog {theirs.error or 'answers'}"]
    if theirs.error not in allowed:
        return f"skipped, ProbLog fails: {theirs.error}", []
    if faults := differences(ours, theirs):
        return "DISAGREE", faults
    if ours.error:
        return "agree that the evidence is inconsistent", []
    return f"agree on {'the best score' if program.decides else 'the probabilities'}", []


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--count", type=int, default=3000)
    parser.add_argument("--first-seed", type=int, default=0)
    parser.add_argument("--time-limit", type=float, default=2, metavar="SECONDS")
    parser.add_argument("--program", type=Path, default=ODDSMITH)
    options = parser.parse_args()
    if not options.program.is_file():
        sys.exit(f"{options.program} is missing: build it first")
    limits = Limits(options.time_limit, MEMORY_BYTES)
    counts: Counter[str] = Counter()
    faulty = 0
    for seed in range(options.first_seed, options.first_seed + options.count):
        program = random_program(seed)
        ours = ask_oddsmith(options.program, program, limits)
        heading, faults = judge(program, ours, ask_problog(program, limits))
        counts[heading] += 1
        if faults:
            faulty += 1
            print(f"% Seed {seed}", *faults, sep="\n%   ")
            print(program.text, flush=True)
    for heading, count in counts.most_common():
        print(f"{count:6} {heading}")
    compared = any(heading.startswith("agree") for heading in counts)
    return 0 if compared and not faulty else 1


if __name__ == "__main__":
    sys.exit(main())
