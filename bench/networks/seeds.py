"""Chooses seeds on the large social networks, and scores them with a plain simulator.

Build the CMake target `cascade`, and run it from the project's root, as

python3 bench/networks/seeds.py spreads | gaps
python3 bench/networks/seeds.py peers --subsim PROGRAM --pac-im PROGRAM

The peers are qtguo/subsim, which holds HIST too, and ucrparlay/Influence-Maximization.
"""

import argparse
import csv
import gzip
import json
import statistics
import struct
import subprocess
import sys
import tempfile
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import accumulate
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parent.parent))

from process import DATA, ODDSMITH, ROOT, Run, measure
from tables import print_head, print_row

LARGE = DATA / "data" / "large"
CASCADE = ROOT / "build" / "bench" / "networks" / "cascade"
PROBLEM = ("Network", "Probability", "Budget")
GAPS = (0.9, 0.5, 0.3, 0.15, 0.07, 0.04, 0.025, 0.015, 0.01, 0.005)


@dataclass(frozen=True)
class Outcome:
    output: str
    seconds: float
    megabytes: float

    @property
    def cells(self) -> tuple[str, str]:
        return f"{self.seconds:.2f}", f"{self.megabytes:.0f}"


def timed(command: Sequence[str | Path], repeats: int = 1) -> Outcome:
    """GNU time tells the memory, as that of a child of this script would start at the script's."""
    runs: list[Run] = []
    while len(runs) < repeats and sum(run.seconds for run in runs) < 2:
        runs.append(measure(["time", "-f", "%M", *command], 120, 16 << 30))
        if runs[-1].status != 0:
            raise ChildProcessError(runs[-1].errors)
    seconds = statistics.median(run.seconds for run in runs)
    return Outcome(runs[-1].output, seconds, int(runs[-1].errors.split()[-1]) / 1000)


@dataclass(frozen=True)
class Problem:
    name: str
    directed: bool
    probability: float | None  # None for the weighted cascade.
    budget: int
    best: float
    folder: Path

    @property
    def cells(self) -> tuple[object, ...]:
        return self.name, self.probability or "WC", self.budget

    @property
    def edges(self) -> Path:
        path = self.folder / f"{self.name}.txt"
        if not path.exists():
            path.write_bytes(gzip.decompress((LARGE / f"{self.name}.txt.gz").read_bytes()))
        return path

    def arcs(self) -> list[tuple[int, int]]:
        return arcs_of(self.edges, self.directed)

    def solve(self, *flags: str, repeats: int = 1) -> Outcome:
        words = (
            f"--{'' if self.directed else 'un'}directed --budget {self.budget} --memory-limit 2G "
            f"--probability {self.probability or 'weighted-cascade'} --quiet"
        )
        return timed([ODDSMITH, "spread", self.edges, *words.split(), *flags], repeats)

    def spread(self, seeds: Sequence[str], effort: float) -> tuple[float, float]:
        """The mean and its standard error. One effort gives the same worlds."""
        path = self.folder / f"{self.name}-{self.probability}.arcs"
        if not path.exists():
            into = Counter(head for _, head in self.arcs())
            path.write_text(
                "".join(f"{a} {b} {self.probability or 1 / into[b]}\n" for a, b in self.arcs())
            )
        worlds = int(effort / self.best / (len(self.arcs()) ** 0.5 / 100))
        answer = subprocess.check_output(
            [CASCADE, path, str(worlds)], input=" ".join(seeds).encode()
        )
        mean, error = map(float, answer.split())
        return mean, error

    def gap_target(self) -> float:
        if self.probability == 0.01:
            return 0.04 if self.budget == 50 else 0.1
        return 0.01 if self.probability is None and self.name != "facebook" else 0.03


@cache
def arcs_of(path: Path, directed: bool) -> list[tuple[int, int]]:
    rows = [(int(a), int(b)) for a, b in map(str.split, path.read_text().splitlines()) if a != b]
    return rows if directed else rows + [(b, a) for a, b in rows]


def problems(arguments: argparse.Namespace) -> Iterator[Problem]:
    rows = csv.DictReader((LARGE / "expected.tsv").read_text().splitlines(), delimiter="\t")
    with tempfile.TemporaryDirectory() as folder:
        for number, row in enumerate((row for row in rows if row["command"] == "spread"), 1):
            direction, _, probability, _, budget = row["arguments"].split()
            if not arguments.only or number in arguments.only:
                yield Problem(
                    row["file"].split(".")[0],
                    direction == "--directed",
                    None if probability == "weighted-cascade" else float(probability),
                    int(budget),
                    float(row["best_known"]),
                    Path(folder),
                )


def spreads(arguments: argparse.Namespace) -> bool:
    """With no further flags, 99.7% of the best known spread takes at most 5 s."""
    met = True
    print_head(*PROBLEM, "Spread", "Of the best known", "Gap", "Seconds", "MB")
    for problem in problems(arguments):
        done = problem.solve("--threads=2", "--json")
        result = json.loads(done.output)
        mean, error = problem.spread(result["strategy"], 4 * arguments.effort)
        met &= mean >= 0.997 * problem.best and done.seconds <= 5
        spread = f"{mean:.1f} ± {error:.1f}", f"{mean / problem.best:.2%}"
        print_row(*problem.cells, *spread, f"{result['gain_gap']:.1%}", *done.cells)
    return met


def gaps(arguments: argparse.Namespace) -> bool:
    met = True
    print_head(*PROBLEM, "Gap", "Target", "Seconds", "MB")
    for problem in problems(arguments):
        done = problem.solve("--threads=2", "--time-limit=10", "--json")
        result = json.loads(done.output)
        met &= result["gain_gap"] <= problem.gap_target()
        reached = f"{result['gain_gap']:.2%}", f"{problem.gap_target():.0%}"
        print_row(*problem.cells, *reached, *done.cells)
    return met


def run_subsim(problem: Problem, program: Path, *flags: str) -> tuple[list[str], Outcome]:
    """It first turns the text into a file of its own, which counts as its loading."""
    arcs = problem.arcs()
    lines = [f"{max(map(max, arcs)) + 1} {len(arcs)}", *(f"{a} {b}" for a, b in arcs)]
    (problem.folder / "graph").write_text("\n".join(lines))
    common: list[str | Path] = [program, "-gname=graph", f"-dir={problem.folder}"]
    odds = f"-pdist=uniform -pedge={problem.probability}" if problem.probability else "-pdist=wc"
    load = timed([*common, "-func=format", *odds.split()], 3)
    with tempfile.TemporaryDirectory() as results:
        words = ("-func=im", f"-seedsize={problem.budget}", f"-outpath={results}", *flags)
        done = timed([*common, *words], 3)
        seeds = next((Path(results) / "seed").iterdir()).read_text().split()
    peak = max(load.megabytes, done.megabytes)
    return seeds, Outcome("", load.seconds + done.seconds, peak)


def run_pac_im(problem: Problem, program: Path) -> tuple[list[str], Outcome]:
    """It gets its own binary format for free, and `-t 0` leaves out its repeated runs."""
    arcs = sorted(problem.arcs())
    nodes = max(map(max, arcs)) + 1
    degrees = Counter(tail for tail, _ in arcs)
    starts = accumulate((degrees[node] for node in range(nodes)), initial=0)
    path = problem.folder / "graph_sym.bin"
    head = (nodes, len(arcs), 8 * (nodes + 4) + 4 * len(arcs))
    path.write_bytes(
        struct.pack(f"<{nodes + 4}Q{len(arcs)}I", *head, *starts, *(head for _, head in arcs))
    )
    words = f"-k {problem.budget} -R 256 -UIC {problem.probability} -t 0".split()
    done = timed(["env", "PARLAY_NUM_THREADS=1", program, path, *words], 3)
    return done.output.split("seeds:")[-1].split(), Outcome("", done.seconds, done.megabytes)


def peer_runs(
    problem: Problem, arguments: argparse.Namespace
) -> Iterator[tuple[str, tuple[list[str], Outcome]]]:
    for name, hist in (("SUBSIM", 0), ("HIST", 1)) if arguments.subsim else ():
        try:
            yield (
                name,
                run_subsim(problem, arguments.subsim, f"-hist={hist}", f"-eps={arguments.eps}"),
            )
        except ChildProcessError:
            print_row(*problem.cells, name, "fails", *[""] * 6)
    if arguments.pac_im and problem.probability and not problem.directed:
        yield "PaC-IM", run_pac_im(problem, arguments.pac_im)


def peers(arguments: argparse.Namespace) -> bool:
    """On one thread, each peer's spread takes no more than its time and twice its memory."""
    met = True
    print_head(
        *PROBLEM, "Peer", "Spread", "Seconds", "MB", "Our `--gap`", "Spread", "Seconds", "MB"
    )
    for problem in problems(arguments):
        own: dict[float, tuple[float, Outcome]] = {}
        for name, (seeds, theirs) in peer_runs(problem, arguments):
            wanted, _ = problem.spread(seeds, arguments.effort)
            for gap in GAPS:
                if gap not in own:
                    plan = problem.folder / "plan.csv"
                    flags = ("--threads=1", f"--gap={gap}", "--time-limit=20", f"--output={plan}")
                    done = problem.solve(*flags, repeats=3)
                    chosen = [
                        row["node"]
                        for row in csv.DictReader(plan.read_text("utf-8-sig").splitlines())
                    ]
                    own[gap] = problem.spread(chosen, arguments.effort)[0], done
                spread, ours = own[gap]
                if spread >= wanted:
                    break
            is_ahead = spread >= wanted and ours.seconds <= theirs.seconds
            met &= is_ahead and ours.megabytes <= 2 * theirs.megabytes
            peer = name, f"{wanted:.1f}", *theirs.cells
            print_row(*problem.cells, *peer, gap, f"{spread:.1f}", *ours.cells)
    return met


def main() -> int:
    checks = {check.__name__: check for check in (spreads, gaps, peers)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("check", choices=checks)
    parser.add_argument("--only", type=int, nargs="+", help="rows of the table, from 1")
    parser.add_argument("--effort", type=float, default=1e8, help="of the simulator")
    parser.add_argument("--subsim", type=Path)
    parser.add_argument("--pac-im", type=Path)
    parser.add_argument("--eps", type=float, default=0.1, help="of SUBSIM and HIST")
    arguments = parser.parse_args()
    return 0 if checks[arguments.check](arguments) else 1


if __name__ == "__main__":
    sys.exit(main())
