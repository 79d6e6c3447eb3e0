#!/usr/bin/env python3
"""Times oddsmith beside ProbLog, in its faster mode, and aspmc on growing families of programs.

Run it with a Python that has comparison/requirements.txt installed. Each time is one run of a whole
process. A solver leaves a family after its first timeout or failure. The exit status is 1 if two
answers differ or oddsmith fails; a timeout only counts as such.
"""

import argparse
import math
import statistics
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from importlib.util import find_spec
from pathlib import Path

from comparison import solvers
from comparison.families import FAMILIES, Family
from comparison.solvers import Limits, Solver, Timing, Values
from process import ODDSMITH

PEERS = ("ProbLog", "aspmc")
TOLERANCE = 1e-7  # ProbLog prints eight digits.


@dataclass(frozen=True)
class Row:
    family: str
    size: int
    timings: dict[str, Timing]

    @property
    def name(self) -> str:
        return f"{self.family} {self.size}"

    @property
    def ours(self) -> Timing | None:
        return self.timings.get("oddsmith")

    def answers(self) -> dict[str, Values]:
        return {name: run.values for name, run in self.timings.items() if run.values is not None}

    def differs(self) -> bool:
        answers = list(self.answers().values())
        return not all(same(answers[0], other) for other in answers[1:])

    def speed_up(self) -> float | None:
        """Over ProbLog, with a timeout of either counted at the limit."""
        theirs = self.timings.get("ProbLog")
        if self.ours is None or theirs is None or self.ours.failure or theirs.failure:
            return None
        return theirs.seconds / self.ours.seconds

    def lost_to(self, peer: str) -> bool:
        if peer not in self.answers():
            return False
        if self.ours is None or self.ours.values is None:
            return True
        return self.ours.seconds > self.timings[peer].seconds


def same(one: Values, other: Values) -> bool:
    return one.keys() == other.keys() and all(
        math.isclose(one[name], other[name], rel_tol=TOLERANCE) for name in one
    )


def available_solvers(options: argparse.Namespace) -> dict[str, Solver]:
    found: dict[str, Solver] = {"oddsmith": partial(solvers.oddsmith, options.program)}
    if find_spec("problog") and find_spec("pysdd"):
        found["ProbLog"] = solvers.problog
    if find_spec("aspmc"):
        found["aspmc"] = partial(solvers.aspmc, options.aspmc_compiler)
    return found


def grow(family: Family, runners: dict[str, Solver], options: argparse.Namespace) -> Iterator[Row]:
    limits = Limits(options.time_limit, int(options.memory * 2**30))
    active = [name for name in runners if not (family.decides and name == "aspmc")]
    for size in family.sizes:
        model = family.model(size, options.seed)
        timings = {name: runners[name](model, family.decides, limits) for name in active}
        row = Row(family.name, size, timings)
        yield row
        active = list(row.answers())
        if not active:
            return


def cell(timing: Timing | None) -> str:
    if timing is None:
        return "-"
    if timing.failure:
        return "failed"
    return f"> {timing.seconds:g}" if timing.timed_out else f"{timing.seconds:.3f}"


def show(row: Row, solvers_run: list[str]) -> None:
    ratio = row.speed_up()
    speed_up = "-"
    if ratio is not None and "oddsmith" in row.answers():
        speed_up = f"{'> ' if row.timings['ProbLog'].timed_out else ''}{ratio:,.0f}"
    verdict = "DIFFER" if row.differs() else "agree" if len(row.answers()) > 1 else "-"
    times = [cell(row.timings.get(name)) for name in solvers_run]
    print(f"| {' | '.join([row.family, str(row.size), *times, speed_up, verdict])} |", flush=True)


def summarise(rows: list[Row]) -> None:
    for row in rows:
        for name, timing in row.timings.items():
            if timing.failure:
                print(f"- {name} failed on {row.name}: {timing.failure}")
        if row.differs():
            print(f"- The answers differ on {row.name}: {row.answers()}")
    slow = [
        (row, r) for row in rows if (r := row.speed_up()) and row.timings["ProbLog"].seconds > 1
    ]
    if slow:
        print(
            f"- Speed-up over ProbLog where it needs over a second: "
            f"{statistics.geometric_mean(ratio for _, ratio in slow):,.0f} "
            f"(geometric mean of {len(slow)}, with "
            f"{sum(row.timings['ProbLog'].timed_out for row, _ in slow)} timeouts at the limit)"
        )
    for peer in PEERS:
        if answered := sum(peer in row.answers() for row in rows):
            losses = ", ".join(row.name for row in rows if row.lost_to(peer))
            print(f"- Slower than {peer}, of the {answered} that it answered: {losses or 'never'}")


def write_programs(families: list[Family], seed: int, folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    for family in families:
        for size in family.sizes:
            (folder / f"{family.name}-{size}.pl").write_text(family.model(size, seed).text())


def main() -> int:
    names = [family.name for family in FAMILIES]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--family", action="append", choices=names, help="default: all")
    parser.add_argument("--time-limit", type=float, default=30, metavar="SECONDS")
    parser.add_argument("--memory", type=float, default=8, metavar="GB", help="of address space")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--program", type=Path, default=ODDSMITH)
    parser.add_argument("--aspmc-compiler", choices=("sharpsat-td", "d4"), default="sharpsat-td")
    parser.add_argument("--write", type=Path, metavar="FOLDER", help="only write the programs")
    options = parser.parse_args()
    families = [family for family in FAMILIES if family.name in (options.family or names)]
    if options.write:
        write_programs(families, options.seed, options.write)
        return 0
    if not options.program.is_file():
        sys.exit(f"{options.program} is missing: build it first")
    runners = available_solvers(options)
    print(f"| Family | Size | {' (s) | '.join(runners)} (s) | Speed-up | Answers |")
    print(f"|---|--:|{'--:|' * len(runners)}--:|---|")
    rows = []
    for family in families:
        for row in grow(family, runners, options):
            rows.append(row)
            show(row, list(runners))
    print()
    for peer in PEERS:
        if peer not in runners:
            print(f"{peer} was skipped: install bench/comparison/requirements.txt", file=sys.stderr)
    if "aspmc" in runners and any(family.decides for family in families):
        print("- aspmc was skipped on decisions: it needs c2d or miniC2D, which its package lacks")
    summarise(rows)
    return 1 if any(row.differs() or (row.ours and row.ours.failure) for row in rows) else 0


if __name__ == "__main__":
    sys.exit(main())
