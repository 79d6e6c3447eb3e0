"""Times the planner's features on real grids and social networks.

Build the CMake target `cascade`, and run it from the project's root, as

python3 bench/networks/planning.py proofs | large | importance | small-blocks
python3 bench/networks/planning.py blocks --greedy-replace PROGRAM

The peer is GreedyReplace, from INFORMSJoC/2024.0591.
"""

import argparse
import csv
import gzip
import json
import re
import subprocess
import sys
import tempfile
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

sys.path.insert(0, str(Path(__file__).resolve().parent.parent))

from process import DATA, ODDSMITH, ROOT, measure
from tables import print_head, print_row

LARGE = DATA / "data" / "large"
NETWORKS = DATA / "data" / "networks"
CASCADE = ROOT / "build" / "bench" / "networks" / "cascade"
FEATURES = ("nodes", "scenarios", "upgrades", "required")
STANDS, STANDS_REINFORCED = 0.98, 0.999
# By name: its chance, and that of a line's failing in it.
WEATHERS = {"calm": (0.8, 0.01), "wind": (0.15, 0.1), "storm": (0.05, 0.4)}
# By name: the cost, and what a line's chance of failing is divided by.
UPGRADES = {"trim": (1, 2), "rebuild": (2, 10), "bury": (4, 100)}


def run(*words: str | Path, limit: float = 30) -> tuple[dict[str, Any], float]:
    flags = ("--threads=2", "--memory-limit=2G", f"--time-limit={limit}", "--json", "--quiet")
    done = measure([ODDSMITH, *words, *flags], 120, 16 << 30)
    if not done.output:
        sys.exit(done.errors)
    return json.loads(done.output), done.seconds


def write_table(path: Path, rows: Iterable[Iterable[object]]) -> Path:
    with path.open("w", newline="") as file:
        csv.writer(file).writerows(rows)
    return path


@dataclass(frozen=True)
class GridProblem:
    loads: dict[int, float]
    plants: list[int]
    lines: list[tuple[int, int]]
    features: Sequence[str]
    budget: int
    folder: Path

    @staticmethod
    def read(path: Path, features: Sequence[str], budget: int, folder: Path) -> "GridProblem":
        data = gzip.decompress(path.read_bytes()) if path.suffix == ".gz" else path.read_bytes()
        text = re.sub("%.*", "", data.decode())

        def table(name: str) -> list[list[float]]:
            body = text.split(f"mpc.{name} = [")[1].split("]")[0]
            return [list(map(float, row.split())) for row in body.split(";") if row.split()]

        loads = {int(bus[0]): max(0.0, bus[2]) for bus in table("bus")}
        plants = sorted({int(row[0]) for row in table("gen") if row[7] > 0 and row[8] > 0})
        lines = [(int(row[0]), int(row[1])) for row in table("branch") if row[10] > 0]
        return GridProblem(loads, plants, lines, features, budget, folder)

    @property
    def weathers(self) -> dict[str, tuple[float, float]]:
        return WEATHERS if "scenarios" in self.features else {"usual": (1, 0.1)}

    @property
    def upgrades(self) -> dict[str, tuple[int, int]]:
        return UPGRADES if "upgrades" in self.features else {"rebuild": (1, 10)}

    def holds(self, divisor: int) -> list[float]:
        return [round(1 - fails / divisor, 12) for _, fails in self.weathers.values()]

    def command(self) -> list[str | Path]:
        """Without the budget and the requirements."""
        columns = [f"probability_{name}" for name in self.weathers]
        lines = [("from", "to", *columns), *((*line, *self.holds(1)) for line in self.lines)]
        buses = [(bus, load, int(bus in self.plants)) for bus, load in self.loads.items()]
        upgrades = [
            (*line, name, cost, *self.holds(divisor))
            for line in self.lines
            for name, (cost, divisor) in self.upgrades.items()
        ]
        words: list[str | Path] = [
            "reinforce",
            write_table(self.folder / "lines.csv", lines),
            "--nodes",
            write_table(self.folder / "buses.csv", [("id", "load", "plant"), *buses]),
            "--upgrades",
            write_table(
                self.folder / "upgrades.csv", [("from", "to", "name", "cost", *columns), *upgrades]
            ),
            *("--undirected", "--parallel=keep", "--sources=plant=1", "--weight=load"),
            "--probability=probability_{scenario}",
            *(f"--scenario={name}={chance}" for name, (chance, _) in self.weathers.items()),
        ]
        if "nodes" in self.features:
            words += [f"--node-probability={STANDS}", f"--node-reinforced={STANDS_REINFORCED}"]
        return words

    def levels(self) -> dict[int, float]:
        """The three largest loads that are no sources halve their chance of being cut off."""
        if "required" not in self.features:
            return {}
        buses = sorted(self.loads.keys() - self.plants, key=lambda bus: (-self.loads[bus], bus))[:3]
        levels = {}
        for bus in buses:
            result, _ = run(*self.command(), "--budget=0", f"--targets={bus}", limit=5)
            levels[bus] = float(f"{1 - result['loss'] / self.loads[bus] / 2:.12f}")
        return levels

    def solve(self, levels: dict[int, float], limit: float) -> tuple[dict[str, Any], float]:
        asked = [word for bus in levels for word in ("--require", str(bus), str(levels[bus]))]
        return run(*self.command(), f"--budget={self.budget}", *asked, limit=limit)

    def program(self, levels: dict[int, float]) -> Path:
        weathers = self.weathers.items()
        options = {"none": (0, 1)} | self.upgrades
        rules = [
            *(f"line({index}, {a}, {b})." for index, (a, b) in enumerate(self.lines)),
            *(f"load({bus}, {load})." for bus, load in self.loads.items()),
            *(f"plant({bus})." for bus in self.plants),
            *(f"option({name}, {cost}, {by})." for name, (cost, by) in options.items()),
            *(f"fails({name}, {fails})." for name, (_, fails) in weathers),
            "; ".join(f"{chance}::weather({name})" for name, (chance, _) in weathers) + ".",
            "; ".join(f"?::work(L, {name})" for name in options) + " :- line(L, _, _).",
            "P::holds(L) :- weather(W), fails(W, F), work(L, O), option(O, _, D), P is 1 - F / D.",
            "joins(A, B) :- (line(L, A, B) ; line(L, B, A)), holds(L).",
            "fed(B) :- plant(B), stands(B).",
            "fed(B) :- fed(A), joins(A, B), stands(B).",
            "#maximize { fed(B) => W :- load(B, W), \\+plant(B). }.",
            *(f"{level} {{ fed({bus}) => 1. }}." for bus, level in levels.items()),
        ]
        costs = "work(L, O) => C :- line(L, _, _), option(O, C, _)."
        if "nodes" in self.features:
            costs += " harden(B) => 1 :- load(B, _)."
            rules += [
                "?::harden(B) :- load(B, _).",
                f"{STANDS}::stands(B) :- load(B, _), \\+harden(B).",
                f"{STANDS_REINFORCED}::stands(B) :- harden(B).",
            ]
        else:
            rules.append("stands(B) :- load(B, _).")
        path = self.folder / "grid.pl"
        path.write_text("\n".join([*rules, f"{{ {costs} }} {self.budget}.\n"]))
        return path


def proofs(arguments: argparse.Namespace) -> bool:
    """IEEE 118 is proved in 5 s with each feature, from the file and from a program."""
    met = True
    print_head("Feature", "Value", "From the file", "As a program")
    for feature in arguments.only or FEATURES:
        path = NETWORKS / "power" / "pglib_opf_case118_ieee.m"
        problem = GridProblem.read(path, feature.split("+"), 10, arguments.folder)
        levels = problem.levels()
        results = [problem.solve(levels, 10), run("solve", problem.program(levels), limit=10)]
        values = [result["objective"] or 0 for result, _ in results]
        met &= abs(values[0] - values[1]) <= 1e-9 * values[0]
        met &= all(result["status"] == "optimal" and seconds <= 5 for result, seconds in results)
        cells = (f"{each['status']} in {time:.2f} s" for each, time in results)
        print_row(feature, f"{values[0]:.4f}", *cells)
    return met


def large(arguments: argparse.Namespace) -> bool:
    """With all features at once, the gap on the gain is at most 5% in 30 s."""
    met = True
    print_head("Buses", "Gain", "Gap", "Seconds")
    for buses in arguments.only or (1354, 2869):
        path = LARGE / f"pglib_opf_case{buses}_pegase.m.gz"
        problem = GridProblem.read(path, FEATURES, 40, arguments.folder)
        result, seconds = problem.solve(problem.levels(), 30)
        gap = result.get("gain_gap", 1)
        met &= gap <= 0.05
        print_row(f"{int(buses):,}", f"{result.get('gain', 0):.1f}", f"{gap:.1%}", f"{seconds:.1f}")
    return met


def importance(arguments: argparse.Namespace) -> bool:
    """Scoring a plan with `--importance` takes at most three times as long as without."""
    met = True
    print_head("Grid", "Scoring (s)", "With `--importance` (s)")
    for path in (NETWORKS / "power" / "pglib_opf_case118_ieee.m", *sorted(LARGE.glob("*pegase*"))):
        command = GridProblem.read(path, FEATURES[:3], 10, arguments.folder).command()
        plan = arguments.folder / "plan.json"
        plan.write_text(json.dumps(run(*command, "--budget=10", limit=2)[0]))
        plain, ranked = (
            min(run(*command, "--strategy", plan, *flags)[1] for _ in range(3))
            for flags in ([], ["--importance"])
        )
        met &= ranked <= 3 * plain
        print_row(path.name.split("_")[2], f"{plain:.3f}", f"{ranked:.3f}")
    return met


def small_blocks(_: argparse.Namespace) -> bool:
    """A proof, or a gap of 1% on the gain, takes at most 10 s."""
    met = True
    print_head("Network", "Sources", "Gap", "Seconds")
    for name, sources in (
        ("karate", "1,17,34"),
        ("karate", "2,9,25"),
        ("dolphins", "1,15,38"),
        ("dolphins", "2,30,52"),
    ):
        flags = ("--undirected", "--probability=0.2", "--budget=3", f"--sources={sources}")
        result, seconds = run("block", NETWORKS / "social" / f"{name}.mtx", *flags, limit=10)
        met &= result["gain_gap"] <= 0.01
        gap = "Proved" if result["status"] == "optimal" else f"{result['gain_gap']:.2%}"
        print_row(name, sources, gap, f"{seconds:.2f}")
    return met


def spread_left(arcs: list[tuple[int, int]], sources: list[str], gone: set[int], path: Path) -> str:
    into = Counter(head for _, head in arcs)
    path.write_text("".join(f"{a} {b} {0 if b in gone else 1 / into[b]}\n" for a, b in arcs))
    return subprocess.check_output([CASCADE, path, "1000000"], input=" ".join(sources), text=True)


def blocks(arguments: argparse.Namespace) -> bool:
    """The peer draws the sources, and tells its own spread and its time without the loading."""
    met = True
    for name in ("data", "results", "run"):
        (arguments.folder / name).mkdir(exist_ok=True)
    print_head(
        "Network",
        "Spread before",
        "After",
        "Bound",
        "Seconds",
        "GreedyReplace leaves",
        "Its seconds",
    )
    for name in arguments.only or ("facebook", "epinions"):
        text = gzip.decompress((LARGE / f"{name}.txt.gz").read_bytes()).decode()
        arcs = [(int(a), int(b)) for a, b in map(str.split, text.splitlines()) if a != b]
        arcs += [(b, a) for a, b in arcs if name == "facebook"]
        rows = "".join(f"{a} {b}\n" for a, b in arcs)
        (arguments.folder / "data" / name).write_text(
            f"{max(map(max, arcs)) + 1} {len(arcs)}\n{rows}"
        )
        answer = subprocess.check_output(
            ["timeout", "-s", "KILL", "3000", arguments.greedy_replace.resolve()],
            input=f"{name} 0 1 10 20",
            cwd=arguments.folder / "run",
            text=True,
        )
        sources = answer.split("source:")[1].splitlines()[0].split()
        _, theirs, their_seconds = (
            (arguments.folder / "results" / f"GR-IC-WC-{name}").read_text().split()
        )
        flags = ("--directed", "--probability=weighted-cascade", "--budget=20")
        done = measure(
            [
                ODDSMITH,
                "block",
                arguments.folder / "data" / name,
                *flags,
                "--sources",
                ",".join(sources),
                "--threads=1",
                "--json",
            ],
            120,
            16 << 30,
        )
        result = json.loads(done.output)
        gone = set(map(int, result["strategy"]))
        own, error = map(float, spread_left(arcs, sources, gone, arguments.folder / "arcs").split())
        # The peer's figure is the lower of two, each from a tenth of these worlds.
        met &= own <= float(theirs) + 10 * error and done.seconds <= float(their_seconds)
        spreads = f"{result['baseline']:.1f}", f"{own:.1f} ± {error:.2f}", f"{result['bound']:.1f}"
        peer = f"{float(theirs):.1f}", f"{float(their_seconds):.1f}"
        print_row(name, *spreads, f"{done.seconds:.1f}", *peer)
    return met


def main() -> int:
    checks = (proofs, large, importance, small_blocks, blocks)
    named = {check.__name__.replace("_", "-"): check for check in checks}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("check", choices=named)
    parser.add_argument("--only", nargs="+", help="features, numbers of buses, or networks")
    parser.add_argument("--greedy-replace", type=Path)
    parser.add_argument("--folder", type=Path, help="where to keep the inputs that it writes")
    arguments = parser.parse_args()
    if arguments.check == "blocks" and not arguments.greedy_replace:
        parser.error("blocks needs --greedy-replace")
    with tempfile.TemporaryDirectory() as folder:
        arguments.folder = arguments.folder or Path(folder)
        return 0 if named[arguments.check](arguments) else 1


if __name__ == "__main__":
    sys.exit(main())
