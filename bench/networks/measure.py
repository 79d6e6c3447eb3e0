"""Measures the network commands. Run it from the project's root, as

python3 bench/networks/measure.py optima | ieee300 | scale | coverage
"""

import argparse
import csv
import json
import random
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

sys.path.insert(0, str(Path(__file__).resolve().parent.parent))

from process import DATA, ODDSMITH, Run, measure

NETWORKS = DATA / "data" / "networks"
LARGE = {
    "cascade": "spread --budget 50 --probability weighted-cascade --directed",
    "threshold": "spread --budget 50 --probability weighted-cascade --directed --model lt",
    "giant": "spread --budget 50 --probability 0.1 --undirected",
    "reinforce": "reinforce --budget 50 --probability 0.05 --reinforced 0.9 --sources 0 --directed",
}


def run(*words: str | Path) -> tuple[dict[str, Any], Run]:
    done = measure([ODDSMITH, *words, "--json", "--quiet"], 300, 8 << 30)
    if done.status != 0:
        sys.exit(f"{' '.join(map(str, words))} ended with {done.status}: {done.errors}")
    return json.loads(done.output), done


def known_problems() -> Iterator[tuple[list[str | Path], float]]:
    for row in csv.DictReader((NETWORKS / "expected.tsv").read_text().splitlines(), delimiter="\t"):
        yield (
            [row["command"], NETWORKS / row["file"], *row["arguments"].split()],
            float(row["value"]),
        )


def optima(_: argparse.Namespace) -> bool:
    """Each known optimum is proved in 60 s. Also shows how near to it sampling comes."""
    met = True
    for words, value in known_problems():
        result, done = run(*words, "--time-limit", "60")
        met &= result["status"] == "optimal" and abs(result["objective"] / value - 1) < 1e-9
        sampled, _run = run(*words, "--method", "sampling")
        print(
            f"{words[0]:10}{Path(words[1]).name:26}{result['status']:9}{done.seconds:6.2f} s   "
            f"sampled {exact_value(words, sampled) / value:.4f}, "
            f"bound {sampled['bound'] / value:.3f}"
        )
    return met


def exact_value(words: list[str | Path], result: dict[str, Any]) -> float:
    with tempfile.NamedTemporaryFile("w") as plan:
        json.dump(result, plan)
        plan.flush()
        return float(run(*words, "--strategy", plan.name)[0]["objective"])


def ieee300(_: argparse.Namespace) -> bool:
    """Budgets of 10 and 30 on the IEEE 300-bus grid are proved in 60 s."""
    path = NETWORKS / "power/pglib_opf_case300_ieee.m"
    problem = "--sources generators --probability 0.4 --reinforced 0.875 --memory-limit 3G"
    met = True
    for budget, threads, seconds in (
        (10, 2, 60),
        (10, 1, 60),
        (10, 2, 10),
        (30, 2, 60),
        (30, 2, 10),
    ):
        flags = f"{problem} --budget {budget} --threads {threads} --time-limit {seconds}"
        result, done = run("reinforce", path, *flags.split())
        met &= result["status"] == "optimal" or (threads, seconds) != (2, 60)
        print(
            f"budget {budget}, {threads} threads: {result['objective']:.9f}, "
            f"gap {result['gap']:.2%}, {done.seconds:.1f} s, {done.peak_bytes >> 20} MB",
            flush=True,
        )
    return met


def write_network(path: Path, nodes: int) -> None:
    """Ten edges a node, whose degrees have a heavy tail at one end and a light one at the other."""
    draw = random.Random(1).random
    with path.open("w") as file:
        for _ in range(10 * nodes):
            file.write(f"{int(nodes * draw() ** 2)} {int(nodes * draw())}\n")


def scale(arguments: argparse.Namespace) -> bool:
    """Ten times the edges take at most 13 times the time and memory."""
    met = True
    smaller: dict[str, Run] = {}
    with tempfile.TemporaryDirectory() as scratch:
        for nodes in (100_000, 1_000_000):
            path = Path(arguments.keep or scratch) / f"network-{nodes}.txt"
            if not path.exists():
                write_network(path, nodes)
            for name in arguments.only or LARGE:
                command, *flags = f"{LARGE[name]} --parallel keep".split()
                result, done = run(command, path, *flags)
                first = smaller.setdefault(name, done)
                met &= max(done.seconds / first.seconds, done.peak_bytes / first.peak_bytes) <= 13
                print(
                    f"{name:10}{nodes:8} nodes {done.seconds:6.1f} s "
                    f"{done.peak_bytes / 1e6:6.0f} MB   gap {result['gain_gap']:.1%}",
                    flush=True,
                )
    return met


def coverage(arguments: argparse.Namespace) -> bool:
    """Over many seeds, at least 95% of the intervals and of the bounds hold."""
    met = True
    for words, best in known_problems():
        if Path(words[1]).stem not in ("Geant2012", "pglib_opf_case30_ieee"):
            continue
        held = bounded = 0
        for seed in range(arguments.seeds):
            flags = ("--method=sampling", "--set", "sampling.effort=0.03", f"--seed={seed}")
            result, _ = run(*words, *flags)
            held += result["interval"][0] <= exact_value(words, result) <= result["interval"][1]
            bounded += result["bound"] >= best
        met &= min(held, bounded) >= 0.95 * arguments.seeds
        print(f"{words[0]:10}{Path(words[1]).name:26}intervals {held}, bounds {bounded}")
    return met


def main() -> int:
    checks = {check.__name__: check for check in (optima, ieee300, scale, coverage)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("check", choices=checks)
    parser.add_argument("--seeds", type=int, default=1000)
    parser.add_argument("--only", nargs="+", choices=LARGE, help="of the large problems")
    parser.add_argument("--keep", help="a folder to keep the generated networks in")
    arguments = parser.parse_args()
    return 0 if checks[arguments.check](arguments) else 1


if __name__ == "__main__":
    sys.exit(main())
